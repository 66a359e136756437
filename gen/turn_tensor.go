package gen

import (
	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// monomial returns zʲ·wᵏ.
func monomial(z algebra.Complex, j int, w algebra.Complex, k int) algebra.Complex {
	power := func(z algebra.Complex, n int) algebra.Complex {
		if z.Im.IsZero() {
			return algebra.Real(sym.Pow(z.Re, n))
		}
		product := algebra.Real(sym.Int(1))
		for range n {
			product = product.Times(z)
		}
		return product
	}
	return power(z, j).Times(power(w, k))
}

// A pairTensor gives the joint moment, or the joint cumulant, of a copies of
// one variable U and b copies of another, V. Both are linear in each copy.
type pairTensor func(a, b int) *sym.Expr

// rotation returns the same quantity for cU − sV and sU + cV, by the binomial
// theorem, as the coefficients of cᵐ⁻ʲsʲ for j from 0 to m = a + b.
func (t pairTensor) rotation(a, b int) []*sym.Expr {
	coefficients := make([]*sym.Expr, a+b+1)
	for j := range coefficients {
		var terms []*sym.Expr
		for i := max(0, j-b); i <= min(a, j); i++ { // i copies of U become V, and j − i of V become U.
			terms = append(terms, sym.Mul(alternate(i), binomial(a, i), binomial(b, j-i), t(a+j-2*i, b-j+2*i)))
		}
		coefficients[j] = sym.Group(sym.Add(terms...))
	}
	return coefficients
}

// rotated returns the same quantity for the real and imaginary parts of w·(U + iV).
func (t pairTensor) rotated(w algebra.Complex, a, b int) *sym.Expr {
	terms := t.rotation(a, b)
	for j := range terms {
		terms[j] = sym.Mul(terms[j], sym.Group(sym.Mul(sym.Pow(w.Re, a+b-j), sym.Pow(w.Im, j))))
	}
	return sym.Add(terms...)
}

// turning returns the rate at which the quantity changes as U + iV turns
// through an angle. For the kick that angle is the bearing, so this is the real
// form of multiplying each e^(inβ) by in.
func (t pairTensor) turning(a, b int) *sym.Expr {
	rate := sym.Int(0)
	if a > 0 {
		rate = sym.Mul(algebra.Integer(-a), t(a-1, b+1))
	}
	if b > 0 {
		rate = sym.Add(rate, sym.Mul(algebra.Integer(b), t(a+1, b-1)))
	}
	return sym.Group(rate)
}

// momentFromCumulants returns the moment of order q, given the cumulants up to
// that order and the moments below it.
func momentFromCumulants(q Order, cumulant, moment func(Order) algebra.Complex) algebra.Complex {
	if q.Total() == 0 {
		return algebra.Real(sym.Int(1))
	}
	k := q.rarest()
	rest := q.plus(k, -1)
	var terms []algebra.Complex
	for p := range rest.parts() {
		terms = append(terms, cumulant(p.plus(k, 1)).Times(moment(rest.minus(p))).Scaled(rest.choose(p)))
	}
	return algebra.Total(terms...)
}
