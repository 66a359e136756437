package gen

import (
	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// mpcKick derives the cumulants of the kick in modified polar coordinates.
//
// About the mean bearing, the kick is a rotation of P + iQ = s·e^(iδ). The
// moments of P and Q are polynomials in μs, σss, σβs and λ. So are their
// cumulants, which are found in exact arithmetic, where they cancel.
type mpcKick struct {
	moments   algebra.Memo[term, *sym.Expr]
	cumulants algebra.Memo[Order, *sym.Expr]
	slopes    algebra.Memo[slope, *sym.Expr]
	rotations algebra.Memo[[3]int, *sym.Expr]
	units     algebra.Memo[[3]int, *sym.Expr]
}

// kick is the field of that name in [cumulants].
func (k *mpcKick) kick(a, b, n int) *sym.Expr {
	return k.rotations.Get([3]int{a, b, n}, func() *sym.Expr {
		unit := pairTensor(func(a, b int) *sym.Expr { return k.unit(a, b, n) })
		return sym.Named(naming.Subscripted("k", a, b, n), unit.rotated(named("c0", "s0", kickAt(naming.Mu(bearing))), a, b))
	})
}

// unit returns the n-th derivative by μs of the joint cumulant of a copies of P and b of Q.
func (k *mpcKick) unit(a, b, n int) *sym.Expr {
	return k.units.Get([3]int{a, b, n}, func() *sym.Expr {
		const period = 2 // The powers of λ that occur together differ by multiples of this.
		e := sym.Deflate(k.slope(slope{term{a: a, b: b}, n}), attenuation(), period, shortfall(period))
		return sym.Named(naming.Subscripted("z", a, b, n), sym.Factor(e, naming.Mu(distance), naming.Sigma(distance, distance), naming.Sigma(distance, bearing)))
	})
}

func (k *mpcKick) slope(s slope) *sym.Expr {
	return k.slopes.Get(s, func() *sym.Expr {
		if s.n == 0 {
			return k.cumulant(Order{s.a, s.b})
		}
		return sym.Derivative(k.slope(slope{s.term, s.n - 1}), naming.Mu(distance))
	})
}

// cumulant solves the relation between moments and cumulants for the highest cumulant.
func (k *mpcKick) cumulant(q Order) *sym.Expr {
	return k.cumulants.Get(q, func() *sym.Expr {
		moment := func(p Order) algebra.Complex {
			return algebra.Real(k.moment(term{Order{distance: p.Total()}, p[0], p[1]}))
		}
		lower := func(p Order) algebra.Complex {
			if p == q {
				return algebra.Real(sym.Int(0))
			}
			return algebra.Real(k.cumulant(p))
		}
		return sym.Expand(sym.Sub(moment(q).Re, momentFromCumulants(q, lower, moment).Re))
	})
}

// moment returns E[sᵖ·cosᵃδ·sinᵇδ].
func (k *mpcKick) moment(t term) *sym.Expr {
	return k.moments.Get(t, func() *sym.Expr {
		if t.p.Total() == 0 {
			return deMoivre(t.a, t.b)
		}
		return sym.Expand(lemma(t, 0, k.moment))
	})
}
