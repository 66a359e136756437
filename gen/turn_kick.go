package gen

import (
	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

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
func kickAt(angle *sym.Expr) algebra.Complex {
	return algebra.Complex{Re: naming.DV(0), Im: naming.DV(1)}.Times(algebra.Complex{Re: sym.Cos(angle), Im: sym.Sin(angle)})
}

// shiftedMean returns the mean of xₖ under the weight r⁻ᵐ, in LPC.
func shiftedMean(k, m int) *sym.Expr {
	name := naming.Subscripted("nu", k, m)
	if k == bearing {
		name = naming.Subscripted("phi", m)
	}
	return sym.Named(name, sym.Sub(naming.Mu(k), sym.Mul(algebra.Integer(m), naming.Sigma(distance, k))))
}

// meanAmplitude returns the modulus of E[e^(iβ)/r] in LPC.
func meanAmplitude() *sym.Expr {
	spread := sym.Mul(sym.Rat(1, 2), sym.Sub(naming.Sigma(distance, distance), naming.Sigma(bearing, bearing)))
	return sym.Named("amp1", sym.Exp(sym.Sub(spread, naming.Mu(distance))))
}

// meanKick returns E[f₁ + if₂] in LPC (Theorem 1), with its parts named by the stem.
func meanKick(stem string) algebra.Complex {
	return named(naming.Subscripted(stem, 1, 0), naming.Subscripted(stem, 0, 1), kickAt(shiftedMean(bearing, 1)).Scaled(meanAmplitude()))
}

func named(re, im string, z algebra.Complex) algebra.Complex {
	return algebra.Complex{Re: sym.Named(re, z.Re), Im: sym.Named(im, z.Im)}
}

// attenuation returns λ = E[cos δ], where δ is the bearing's deviation from its mean.
func attenuation() *sym.Expr {
	return sym.Named("lam", sym.Exp(sym.Mul(sym.Rat(-1, 2), naming.Sigma(bearing, bearing))))
}

// shortfall returns 1 − λⁿ, without the subtraction.
func shortfall(n int) *sym.Expr {
	return sym.Named("eps", sym.Neg(sym.Expm1(sym.Mul(sym.Rat(int64(-n), 2), naming.Sigma(bearing, bearing)))))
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
