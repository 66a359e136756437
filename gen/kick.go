package gen

import sym "github.com/logpolar-go/logpolar/symbolic"

// A turn subtracts the kick (f₁, f₂) from the two rates, where
//
//	f₁ + if₂ = (Δvx + iΔvy)·e^(iβ)/r.
//
// A term is the joint moment or cumulant of the pre-turn variables in p, a
// copies of f₁ and b copies of f₂.
type term struct {
	p    Order
	a, b int
}

// with returns the quantities that differ from t only in their copies of the kick.
func (t term) with(of func(term) *sym.Expr) pairTensor {
	return func(a, b int) *sym.Expr { return of(term{t.p, a, b}) }
}

// afterTurn expands a post-turn moment or cumulant into terms by the binomial
// theorem, as in Proposition 4.
func afterTurn(q Order, of func(term) *sym.Expr) *sym.Expr {
	var terms []*sym.Expr
	for kicks := range (Order{0, q[bearingRate], q[rangeRate], 0}).parts() {
		t := term{q.minus(kicks), kicks[bearingRate], kicks[rangeRate]}
		terms = append(terms, sym.Mul(alternate(kicks.Total()), q.choose(kicks), of(t)))
	}
	return sym.Add(terms...)
}

// kickAt returns (Δvx + iΔvy)·e^(i·angle).
func kickAt(angle *sym.Expr) cplx {
	return cplx{dv(0), dv(1)}.times(cplx{sym.Cos(angle), sym.Sin(angle)})
}

// shiftedMean returns the mean of xₖ under the weight r⁻ᵐ, in LPC.
func shiftedMean(k, m int) *sym.Expr {
	name := subscripted("nu", k, m)
	if k == bearing {
		name = subscripted("phi", m)
	}
	return sym.Named(name, sym.Sub(mu(k), sym.Mul(integer(m), sigma(distance, k))))
}

// meanAmplitude returns the modulus of E[e^(iβ)/r] in LPC.
func meanAmplitude() *sym.Expr {
	spread := sym.Mul(sym.Rat(1, 2), sym.Sub(sigma(distance, distance), sigma(bearing, bearing)))
	return sym.Named("amp1", sym.Exp(sym.Sub(spread, mu(distance))))
}

// meanKick returns E[f₁ + if₂] in LPC (Theorem 1), with its parts named by the stem.
func meanKick(stem string) cplx {
	return named(subscripted(stem, 1, 0), subscripted(stem, 0, 1), kickAt(shiftedMean(bearing, 1)).scaled(meanAmplitude()))
}

func named(re, im string, z cplx) cplx { return cplx{sym.Named(re, z.re), sym.Named(im, z.im)} }

// attenuation returns λ = E[cos δ], where δ is the bearing's deviation from its mean.
func attenuation() *sym.Expr {
	return sym.Named("lam", sym.Exp(sym.Mul(sym.Rat(-1, 2), sigma(bearing, bearing))))
}

// shortfall returns 1 − λⁿ, without the subtraction.
func shortfall(n int) *sym.Expr {
	return sym.Named("eps", sym.Neg(sym.Expm1(sym.Mul(sym.Rat(int64(-n), 2), sigma(bearing, bearing)))))
}

// deMoivre returns E[cosᶜδ·sinᵈδ] as a polynomial in λ. De Moivre's formula
// turns the powers into a sum of e^(inδ), whose expectations are λ^(n²).
func deMoivre(c, d int) *sym.Expr {
	if d%2 == 1 {
		return sym.Int(0)
	}
	var terms []*sym.Expr
	powers := Order{c, d}
	for conjugates := range powers.parts() {
		n := c + d - 2*conjugates.Total()
		terms = append(terms, sym.Mul(alternate(conjugates[1]+d/2), powers.choose(conjugates), sym.Pow(attenuation(), n*n)))
	}
	return sym.Mul(sym.Pow(sym.Int(2), -c-d), sym.Add(terms...))
}
