package vector

import (
	"fmt"
	"math"
	"slices"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// An opcode is an instruction's name, which is the same for every target.
type opcode string

const (
	add      opcode = "VADDPD"
	subtract opcode = "VSUBPD"
	multiply opcode = "VMULPD"
	divide   opcode = "VDIVPD"
	root     opcode = "VSQRTPD"

	mulAdd opcode = "VFMADD"  // ab + c
	mulSub opcode = "VFMSUB"  // ab − c
	subMul opcode = "VFNMADD" // c − ab

	// These take a number's bits as an integer.
	and     opcode = "VANDPD"
	xor     opcode = "VXORPD"
	shift   opcode = "VPSLLQ" // to the left, by the immediate
	subBits opcode = "VPSUBQ"

	constant opcode = "constant" // whose bits are the immediate
	load     opcode = "load"     // from the column that the immediate numbers
	store    opcode = "store"    // likewise
	check    opcode = "check"    // leaves the lanes in which a is not below b
)

func (op opcode) commutes() bool { return op == add || op == multiply || op == and || op == xor }

// A value is one operation on all the lanes.
type value struct {
	op        opcode
	args      [3]*value
	immediate uint64
}

func (v *value) operands() []*value {
	if i := slices.Index(v.args[:], nil); i >= 0 {
		return v.args[:i]
	}
	return v.args[:]
}

// A builder makes each distinct value once, so a sine and a cosine share their work.
type builder struct {
	values map[value]*value
	named  map[string]*value
	bounds []bound
	err    error
}

// A bound holds the values that must be smaller in size than its limit.
type bound struct {
	limit  float64
	values []*value
}

// lower returns the values that have an effect: the stores, and then the check.
func lower(k Kernel) ([]*value, error) {
	b := builder{values: map[value]*value{}, named: map[string]*value{}}
	for i, name := range k.Inputs {
		b.named[name] = b.with(load, i)
	}
	var roots []*value
	for _, step := range k.Program.Steps {
		switch v := b.code(step.Value); {
		case step.Variable != "":
			b.named[step.Variable] = v
		case step.Result < len(k.Outputs):
			roots = append(roots, b.with(store, len(k.Inputs)+step.Result, v))
		default:
			b.require(v, 1)
		}
	}
	return append(roots, b.do(check, b.excess(), b.number(1))), b.err
}

func (b *builder) code(c *sym.Code) *value {
	args := make([]*value, len(c.Args))
	for i, arg := range c.Args {
		args[i] = b.code(arg)
	}
	switch c.Kind {
	case sym.CodeConstant:
		x, _ := c.Constant.Float64()
		return b.number(x)
	case sym.CodeNegation:
		if args[0].op == constant {
			return b.bits(args[0].immediate ^ signBit)
		}
		return b.do(xor, args[0], b.bits(signBit))
	case sym.CodeBinary:
		return b.do(map[string]opcode{"+": add, "-": subtract, "*": multiply, "/": divide}[c.Name], args...)
	case sym.CodeCall:
		if v := b.call(c.Name, args[0]); v != nil {
			return v
		}
	default:
		if v := b.named[c.Name]; v != nil {
			return v
		}
	}
	b.err = fmt.Errorf("%s has no vector form", c)
	return b.number(0)
}

func (b *builder) require(v *value, limit float64) {
	i := slices.IndexFunc(b.bounds, func(b bound) bool { return b.limit == limit })
	if i < 0 {
		i, b.bounds = len(b.bounds), append(b.bounds, bound{limit: limit})
	}
	if !slices.Contains(b.bounds[i].values, v) {
		b.bounds[i].values = append(b.bounds[i].values, v)
	}
}

// excess returns the sum of (value/limit)² over the bounds. It is below 1 only
// if all are met and none is NaN, and costs one instruction for each.
func (b *builder) excess() *value {
	total := b.number(0)
	for _, bound := range b.bounds {
		squares := b.do(multiply, bound.values[0], bound.values[0])
		for _, v := range bound.values[1:] {
			squares = b.do(mulAdd, v, v, squares)
		}
		total = b.do(mulAdd, squares, b.number(1/(bound.limit*bound.limit)), total)
	}
	return total
}

const signBit = 1 << 63

func (b *builder) number(x float64) *value { return b.bits(math.Float64bits(x)) }

func (b *builder) bits(x uint64) *value { return b.intern(value{op: constant, immediate: x}) }

func (b *builder) do(op opcode, args ...*value) *value { return b.with(op, 0, args...) }

func (b *builder) with(op opcode, immediate int, args ...*value) *value {
	v := value{op: op, immediate: uint64(immediate)}
	copy(v.args[:], args)
	return b.intern(v)
}

func (b *builder) intern(v value) *value {
	if b.values[v] == nil {
		b.values[v] = &v
	}
	return b.values[v]
}
