package gen

import sym "github.com/logpolar-go/logpolar/symbolic"

// mpcKick derives the cumulants of the kick in modified polar coordinates.
//
// About the mean bearing, the kick is a rotation of P + iQ = s·e^(iδ). The
// moments of P and Q are polynomials in μs, σss, σβs and λ. So are their
// cumulants, which are found in exact arithmetic, where they cancel.
type mpcKick struct {
	moments   memo[term, *sym.Expr]
	cumulants memo[Order, *sym.Expr]
	slopes    memo[slope, *sym.Expr]
	rotations memo[[3]int, *sym.Expr]
	units     memo[[3]int, *sym.Expr]
}

// kick is the field of that name in [cumulants].
func (k *mpcKick) kick(a, b, n int) *sym.Expr {
	return k.rotations.get([3]int{a, b, n}, func() *sym.Expr {
		unit := pairTensor(func(a, b int) *sym.Expr { return k.unit(a, b, n) })
		return sym.Named(subscripted("k", a, b, n), unit.rotated(named("c0", "s0", kickAt(mu(bearing))), a, b))
	})
}

// unit returns the n-th derivative by μs of the joint cumulant of a copies of P and b of Q.
func (k *mpcKick) unit(a, b, n int) *sym.Expr {
	return k.units.get([3]int{a, b, n}, func() *sym.Expr {
		const period = 2 // The powers of λ that occur together differ by multiples of this.
		e := sym.Deflate(k.slope(slope{term{a: a, b: b}, n}), attenuation(), period, shortfall(period))
		return sym.Named(subscripted("z", a, b, n), sym.Factor(e, mu(distance), sigma(distance, distance), sigma(distance, bearing)))
	})
}

func (k *mpcKick) slope(s slope) *sym.Expr {
	return k.slopes.get(s, func() *sym.Expr {
		if s.n == 0 {
			return k.cumulant(Order{s.a, s.b})
		}
		return sym.Derivative(k.slope(slope{s.term, s.n - 1}), mu(distance))
	})
}

// cumulant solves the relation between moments and cumulants for the highest cumulant.
func (k *mpcKick) cumulant(q Order) *sym.Expr {
	return k.cumulants.get(q, func() *sym.Expr {
		moment := func(p Order) cplx { return fromReal(k.moment(term{Order{distance: p.Total()}, p[0], p[1]})) }
		lower := func(p Order) cplx {
			if p == q {
				return fromReal(sym.Int(0))
			}
			return fromReal(k.cumulant(p))
		}
		return sym.Expand(sym.Sub(moment(q).re, momentFromCumulants(q, lower, moment).re))
	})
}

// moment returns E[sᵖ·cosᵃδ·sinᵇδ].
func (k *mpcKick) moment(t term) *sym.Expr {
	return k.moments.get(t, func() *sym.Expr {
		if t.p.Total() == 0 {
			return deMoivre(t.a, t.b)
		}
		return sym.Expand(lemma(t, 0, k.moment))
	})
}
