package modelmoments

import (
	"maps"
	"math"
	"slices"

	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// A polynomial maps monomials to their coefficients, none of which is zero. The
// coefficients are never multiplied out, so each is rounded as it was written.
type polynomial map[exponents]algebra.Complex

func constant(e *sym.Expr) polynomial {
	if e.IsZero() {
		return nil
	}
	return polynomial{"": algebra.Real(sym.Group(e))}
}

// value returns the real part of the constant term.
func (p polynomial) value() *sym.Expr {
	if c, ok := p[""]; ok {
		return c.Re
	}
	return sym.Int(0)
}

// part returns the real or the imaginary parts of the coefficients.
func (p polynomial) part(imaginary bool) polynomial {
	parts := polynomial{}
	for m, c := range p {
		if imaginary {
			c.Re = c.Im
		}
		if !c.Re.IsZero() {
			parts[m] = algebra.Real(c.Re)
		}
	}
	return parts
}

func (p polynomial) monomials() []exponents { return slices.Sorted(maps.Keys(p)) }

// A depth is how many derivatives of a polynomial are wanted at the mean. Flatter monomials are left out.
type depth int

const (
	atMean depth = 0 // only its value, which is then a constant
	whole  depth = math.MaxInt16
)

// A sum collects the terms of a polynomial.
type sum struct {
	*budget
	terms map[exponents][]algebra.Complex
	depth depth
	wants func(exponents) bool // others are left out before any work is spent on them
}

func (b *budget) sum() sum { return b.sumTo(whole) }

func (b *budget) sumTo(d depth) sum {
	return sum{b, map[exponents][]algebra.Complex{}, d, func(m exponents) bool { return d == whole || flatness(m) <= d }}
}

// add adds n·c·m.
func (s sum) add(n int, c algebra.Complex, m exponents) {
	if c.IsZero() || !s.wants(m) {
		return
	}
	if s.spend(1); n != 1 && !s.countsOnly {
		c = c.Scaled(algebra.Integer(n))
	}
	if s.depth == atMean {
		m = ""
	}
	s.terms[m] = append(s.terms[m], c)
}

// addProduct adds n·p·q.
func (s sum) addProduct(n int, p, q polynomial) {
	if len(p)*len(q) > s.limit { // Unwanted terms are not counted, but take time too.
		panic(ErrTooLarge)
	}
	for a, c := range p {
		for b, d := range q {
			if m := a.add(b, 1); s.wants(m) {
				s.add(n, s.times(c, d), m)
			}
		}
	}
}

func (s sum) addAll(p polynomial) {
	for m, c := range p {
		s.add(1, c, m)
	}
}

func (s sum) polynomial() polynomial {
	p := polynomial{}
	for m, terms := range s.terms {
		if c := s.total(terms); !c.IsZero() {
			p[m] = c
		}
	}
	return p
}

func (b *budget) product(p, q polynomial) polynomial {
	s := b.sum()
	s.addProduct(1, p, q)
	return s.polynomial()
}

// moment returns the moment of order q, given the cumulants up to that order and the
// moments below it. Equally, it is a derivative of an exponential, given those of its exponent.
func (b *budget) moment(q exponents, d depth, cumulant, moment func(exponents) polynomial) polynomial {
	if q == "" {
		return constant(sym.Int(1))
	}
	s, k := b.sumTo(d), len(q)-1
	rest := q.plus(k, -1)
	for p, ways := range rest.parts() {
		b.spend(1)
		s.addProduct(ways, cumulant(p.plus(k, 1)), moment(rest.add(p, -1)))
	}
	return s.polynomial()
}
