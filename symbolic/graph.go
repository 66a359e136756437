package symbolic

import (
	"math/big"
	"slices"
)

// A graph holds expressions as operations on one or two operands, each distinct operation once.
type graph struct {
	nodes        map[operation]*node
	lowered      map[Key]signed
	replacements map[Key]*Expr
	pairs        map[[2]Key]int // how many products contain both factors
}

type operation struct {
	kind CodeKind
	name string
	args [2]*node
}

type node struct {
	operation
	constant *big.Rat
	label    string // the name that the author gave to this value

	// For the scheduler.
	uses     int
	variable *Code
}

func (n *node) operands() []*node {
	if i := slices.Index(n.args[:], nil); i >= 0 {
		return n.args[:i]
	}
	return n.args[:]
}

// isPlain reports whether n takes no work: it is a symbol or a constant of either sign.
func (n *node) isPlain() bool {
	return n.args[0] == nil || n.kind == CodeNegation && n.args[0].kind == CodeConstant
}

// A signed value carries its sign along until a subtraction absorbs it, so that
// x and −x share their work and negations cost nothing.
type signed struct {
	*node
	negative bool
}

func newGraph(roots []*Expr) *graph {
	all := parts(roots)
	g := &graph{
		nodes:        make(map[operation]*node, len(all)),
		lowered:      make(map[Key]signed, len(all)),
		replacements: cheaperCalls(all),
		pairs:        make(map[[2]Key]int, len(all)/2),
	}
	for _, e := range all {
		if e.op == OpProduct || e.op == OpScaled {
			g.countPairs(e)
		}
	}
	return g
}

// lower returns the node for e, converting it only once.
func (g *graph) lower(e *Expr) signed {
	v, ok := g.lowered[e.id]
	if !ok {
		v = g.convert(e)
		g.lowered[e.id] = v
	}
	return v
}

func (g *graph) node(kind CodeKind, name string, args ...*node) *node {
	op := operation{kind: kind, name: name}
	copy(op.args[:], args)
	if n := g.nodes[op]; n != nil {
		return n
	}
	if name == "+" || name == "*" {
		if n := g.nodes[operation{kind, name, [2]*node{op.args[1], op.args[0]}}]; n != nil {
			return n
		}
	}
	n := &node{operation: op}
	g.nodes[op] = n
	return n
}

func (g *graph) convert(e *Expr) signed {
	switch e.op {
	case OpNumber:
		magnitude := new(big.Rat).Abs(e.value)
		n := g.node(CodeConstant, magnitude.RatString())
		n.constant = magnitude
		return signed{n, e.isNegative()}
	case OpSymbol:
		return signed{node: g.node(CodeSymbol, e.name)}
	case OpNamed:
		v := g.lower(e.args[0])
		if !v.negative && v.label == "" {
			v.label = e.name
		}
		return v
	case OpGroup:
		return g.lower(e.args[0])
	case OpCall:
		if cheaper := g.replacements[e.id]; cheaper != nil {
			return g.lower(cheaper)
		}
		return signed{node: g.node(CodeCall, e.name, g.positive(g.lower(e.args[0])))}
	case OpPower:
		return g.power(e.args[0], e.exponent)
	case OpSum:
		return g.sum(e.args)
	}
	return g.product(e)
}

// positive applies the sign of v.
func (g *graph) positive(v signed) *node {
	switch {
	case !v.negative:
		return v.node
	case v.kind == CodeBinary && v.name == "*" && v.args[0].kind == CodeConstant:
		return g.node(CodeBinary, "*", g.node(CodeNegation, "", v.args[0]), v.args[1])
	}
	return g.node(CodeNegation, "", v.node)
}

func (g *graph) add(a, b signed) signed {
	switch {
	case a.node == nil:
		return b
	case a.negative == b.negative:
		return signed{g.node(CodeBinary, "+", a.node, b.node), a.negative}
	case a.negative:
		a, b = b, a
	}
	if n := g.nodes[operation{CodeBinary, "-", [2]*node{b.node, a.node}}]; n != nil {
		return signed{n, true}
	}
	return signed{node: g.node(CodeBinary, "-", a.node, b.node)}
}

func (g *graph) multiply(a, b signed) signed {
	if b.kind == CodeConstant {
		a, b = b, a
	}
	return signed{g.node(CodeBinary, "*", a.node, b.node), a.negative != b.negative}
}

func (g *graph) power(base *Expr, n int) signed {
	if n == -1 {
		v := g.lower(base)
		return signed{g.node(CodeBinary, "/", g.lower(Int(1)).node, v.node), v.negative}
	}
	return g.multiply(g.lower(Pow(base, n-n/2)), g.lower(Pow(base, n/2)))
}

// sum adds the terms, multiplying only once by a coefficient that several have.
func (g *graph) sum(terms []*Expr) signed {
	var total signed
	done := make([]bool, len(terms))
	for i, t := range terms {
		if done[i] {
			continue
		}
		var alike []int
		for j := i; j < len(terms) && t.magnitude() != nil; j++ {
			if m := terms[j].magnitude(); m != nil && m.Num().CmpAbs(t.value.Num()) == 0 && m.Denom().Cmp(t.value.Denom()) == 0 {
				alike = append(alike, j)
			}
		}
		if len(alike) < 2 {
			total = g.add(total, g.lower(t))
			continue
		}
		var part signed
		for _, j := range alike {
			v := g.lower(terms[j].args[0])
			v.negative = v.negative != terms[j].isNegative()
			part, done[j] = g.add(part, v), true
		}
		total = g.add(total, g.multiply(g.lower(t.multiplier()), part))
	}
	return total
}

// magnitude returns the coefficient of a scaled expression, or nil if that takes no multiplication.
func (e *Expr) magnitude() *big.Rat {
	if e.op != OpScaled || e.value.IsInt() && e.value.Num().BitLen() == 1 {
		return nil
	}
	return e.value
}

// multiplier returns the size of the coefficient of e, as an expression.
func (e *Expr) multiplier() *Expr { return number(new(big.Rat).Abs(e.value)) }

func pair(a, b *Expr) [2]Key {
	if slices.Compare(a.id[:], b.id[:]) > 0 {
		a, b = b, a
	}
	return [2]Key{a.id, b.id}
}

func (g *graph) countPairs(e *Expr) {
	factors := e.factors()
	if e.op == OpScaled {
		if e.magnitude() != nil {
			c := e.multiplier()
			for _, f := range factors {
				g.pairs[pair(c, f)]++
			}
		}
		return
	}
	for i, a := range factors {
		for _, b := range factors[:i] {
			g.pairs[pair(a, b)]++
		}
	}
}

// product multiplies out a product or a scaled expression. It starts with the
// two factors that most often meet elsewhere, so that their product is shared.
func (g *graph) product(e *Expr) signed {
	factors := slices.Clone(e.factors())
	if e.magnitude() != nil {
		factors = append(factors, e.multiplier())
	}
	if len(factors) > 2 {
		first, second, most := 0, 1, 0
		for j := range factors {
			for i := range j {
				if n := g.pairs[pair(factors[i], factors[j])]; n > most {
					first, second, most = i, j, n
				}
			}
		}
		factors[0], factors[first] = factors[first], factors[0]
		factors[1], factors[second] = factors[second], factors[1]
	}
	v := g.lower(factors[0])
	for _, f := range factors[1:] {
		v = g.multiply(v, g.lower(f))
	}
	v.negative = v.negative != e.isNegative()
	return v
}
