package symbolic

import (
	"math/big"
	"slices"
)

// Factor pulls common factors and coefficients out of the terms of e, and out
// of what remains, which gives Horner's form in several variables. It takes the
// factors in first before any other, and then always the most frequent.
func Factor(e *Expr, first ...*Expr) *Expr {
	terms := e.terms()
	if len(terms) < 2 {
		return e
	}
	common := commonFactor(terms)
	if common.op == OpNumber && isOne(common.value) {
		return nest(terms, first)
	}
	inverse := Pow(common, -1)
	rest := Add(mapArgs(e, func(t *Expr) *Expr { return Mul(t, inverse) })...)
	return Mul(common, Group(nest(rest.terms(), first)))
}

// nest factors a sum whose terms have nothing in common to all.
func nest(terms, first []*Expr) *Expr {
	var parts []*Expr
	for {
		pivot := choosePivot(terms, first)
		if pivot == nil {
			return Add(append(parts, terms...)...)
		}
		var with, without []*Expr
		for _, t := range terms {
			if t.degreeIn(pivot) > 0 {
				with = append(with, t)
			} else {
				without = append(without, t)
			}
		}
		parts, terms = append(parts, Factor(Add(with...), first...)), without
	}
}

// choosePivot returns the factor to pull out next, or nil if no two terms share one.
func choosePivot(terms, first []*Expr) *Expr {
	count := map[Key]int{}
	var best *Expr
	for _, t := range terms {
		for _, f := range t.factors() {
			if f.degree() < 0 {
				continue
			}
			base := f.base()
			count[base.id]++
			if best == nil || count[base.id] > count[best.id] {
				best = base
			}
		}
	}
	if i := slices.IndexFunc(first, func(f *Expr) bool { return count[f.id] > 0 }); i >= 0 {
		return first[i]
	}
	if best == nil || count[best.id] < 2 {
		return nil
	}
	return best
}

// commonFactor returns the greatest monomial that divides all the terms.
func commonFactor(terms []*Expr) *Expr {
	content := new(big.Rat)
	for _, t := range terms {
		content = ratGCD(content, t.Value())
	}
	factors := []*Expr{number(content)}
	for _, f := range terms[0].factors() {
		n := f.degree()
		for _, t := range terms[1:] {
			n = min(n, t.degreeIn(f.base()))
		}
		factors = append(factors, Pow(f.base(), max(n, 0)))
	}
	return Mul(factors...)
}

// degreeIn returns the power of base among the factors of e.
func (e *Expr) degreeIn(base *Expr) int {
	for _, f := range e.factors() {
		if f.base().Equal(base) {
			return f.degree()
		}
	}
	return 0
}

// Deflate expands e, divides each polynomial in x that it contains by 1 − xⁿ as
// often as that goes, and writes gap for those factors. With a gap that is
// computed accurately, the result does not cancel as x approaches 1. It panics
// unless n is positive.
func Deflate(e, x *Expr, n int, gap *Expr) *Expr {
	if n < 1 {
		panic("symbolic: Deflate needs a positive power")
	}
	type series struct {
		rest         *Expr // the other factors
		coefficients []*big.Rat
	}
	all := map[Key]*series{}
	var terms []*Expr
	for _, t := range Expand(e).terms() {
		k := t.degreeIn(x)
		if k < 0 {
			terms = append(terms, t)
			continue
		}
		rest := Div(Mul(t.factors()...), Pow(x, k))
		if all[rest.id] == nil {
			all[rest.id] = &series{rest: rest}
		}
		s := all[rest.id]
		for len(s.coefficients) <= k {
			s.coefficients = append(s.coefficients, new(big.Rat))
		}
		s.coefficients[k] = t.Value()
	}
	for _, s := range all {
		for q := divide(s.coefficients, n); q != nil; q = divide(q, n) {
			s.coefficients, s.rest = q, Mul(s.rest, gap)
		}
		for k, c := range s.coefficients {
			if c.Sign() != 0 {
				terms = append(terms, Mul(number(c), s.rest, Pow(x, k)))
			}
		}
	}
	return Add(terms...)
}

// divide returns the coefficients of p(x)/(1 − xⁿ), or nil if that leaves a remainder.
func divide(p []*big.Rat, n int) []*big.Rat {
	q := slices.Clone(p)
	for k := n; k < len(q); k++ {
		q[k] = new(big.Rat).Add(q[k], q[k-n])
	}
	end := len(q) - n
	if end <= 0 || slices.ContainsFunc(q[end:], func(c *big.Rat) bool { return c.Sign() != 0 }) {
		return nil
	}
	return q[:end]
}
