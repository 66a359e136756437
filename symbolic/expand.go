package symbolic

import (
	"encoding/binary"
	"math/big"
)

// Expand multiplies out the sums, products, powers and groups in e. The result
// is a sum of monomials in symbols, named expressions, calls and reciprocals.
func Expand(e *Expr) *Expr {
	var r ring
	return r.expr(r.polynomial(e))
}

// A polynomial maps monomials to their coefficients, some of which may be zero.
type polynomial map[monomial]*big.Rat

// A monomial lists the exponent of each of a ring's atoms in four bytes, without trailing zeros.
type monomial string

const exponentBytes = 4

func (m monomial) exponent(atom int) int {
	if at := atom * exponentBytes; at < len(m) {
		return int(binary.LittleEndian.Uint32([]byte(m[at : at+exponentBytes])))
	}
	return 0
}

// appendProduct appends the monomial a·b to buffer.
func appendProduct(buffer []byte, a, b monomial) []byte {
	for atom := range max(len(a), len(b)) / exponentBytes {
		buffer = binary.LittleEndian.AppendUint32(buffer, uint32(a.exponent(atom)+b.exponent(atom)))
	}
	return buffer
}

// add adds c·m to p. It may keep c, and change it later.
func (p polynomial) add(m monomial, c *big.Rat) {
	switch sum, ok := p[m]; {
	case !ok:
		p[m] = c
	case sum.IsInt() && c.IsInt():
		sum.Num().Add(sum.Num(), c.Num())
	default:
		sum.Add(sum, c)
	}
}

func (p polynomial) times(q polynomial) polynomial {
	product := make(polynomial, max(len(p), len(q)))
	var buffer []byte
	for a, c := range p {
		for b, d := range q {
			buffer = appendProduct(buffer[:0], a, b)
			product.add(monomial(buffer), times(c, d))
		}
	}
	return product
}

// A ring numbers the atoms of some polynomials: the parts that cannot be multiplied out.
type ring struct {
	atoms []*Expr
	index map[Key]int
}

func (r *ring) atom(e *Expr) polynomial {
	i, ok := r.index[e.id]
	if !ok {
		if r.index == nil {
			r.index = map[Key]int{}
		}
		i = len(r.atoms)
		r.index[e.id], r.atoms = i, append(r.atoms, e)
	}
	m := binary.LittleEndian.AppendUint32(make([]byte, i*exponentBytes), 1)
	return polynomial{monomial(m): big.NewRat(1, 1)}
}

func (r *ring) polynomial(e *Expr) polynomial {
	return memoise(func(e *Expr, convert func(*Expr) polynomial) polynomial {
		switch e.op {
		case OpSymbol, OpNamed:
			return r.atom(e)
		case OpCall:
			if tidy := call(e.name, Expand(e.args[0])); !tidy.Equal(e) {
				return convert(tidy)
			}
			return r.atom(e)
		case OpPower:
			return r.power(e, convert)
		case OpSum:
			sum := polynomial{}
			for _, term := range e.args {
				for m, c := range convert(term) {
					sum.add(m, new(big.Rat).Set(c))
				}
			}
			return sum
		}
		product := polynomial{"": e.Value()}
		for _, factor := range e.args {
			product = product.times(convert(factor))
		}
		return product
	})(e)
}

func (r *ring) power(e *Expr, convert func(*Expr) polynomial) polynomial {
	base, n := e.args[0], e.exponent
	if n != -1 {
		return convert(Pow(base, n/2)).times(convert(Pow(base, n-n/2)))
	}
	if tidy := Pow(Expand(base), -1); !tidy.Equal(e) {
		return convert(tidy)
	}
	return r.atom(e)
}

func (r *ring) expr(p polynomial) *Expr {
	powers := map[[2]int]*Expr{}
	terms := make([]*Expr, 0, len(p))
	for m, c := range p {
		if c.Sign() == 0 {
			continue
		}
		var factors []*Expr
		for i, atom := range r.atoms {
			key := [2]int{i, m.exponent(i)}
			if key[1] == 0 {
				continue
			}
			if powers[key] == nil {
				powers[key] = Pow(atom, key[1])
			}
			factors = append(factors, powers[key])
		}
		terms = append(terms, scale(c, Mul(factors...)))
	}
	return Add(terms...)
}
