package gen

import (
	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// lpcKick derives the cumulants of the kick in log-polar coordinates.
//
// The kick is its mean times Z = P + iQ, a complex log-normal variable with mean
// 1. P lies along the mean kick and Q across it. Their cumulants are
// polynomials in their covariance (p, q, t). Real variables are used, not Z and
// its conjugate, because Q is often thousands of times smaller than P.
type lpcKick struct {
	p, q, t *sym.Expr
	d, h    *sym.Expr // q − p, and 1 − d without the subtraction

	cumulants algebra.Memo[[2]int, *sym.Expr]
	changes   algebra.Memo[Order, algebra.Complex]
	weights   algebra.Memo[Order, algebra.Complex]
	units     algebra.Memo[[2]int, *sym.Expr]
	rotations algebra.Memo[[2]int, *sym.Expr]
}

// maxDeflated is the highest order whose cumulants are rewritten to hold for
// any variance of the bearing. Each further order would triple their length.
const maxDeflated = 6

// bearingVarianceLimit returns how large σββ may be for a cumulant of n > maxDeflated
// kicks. Its terms cancel by a factor of about exp(σββ·n·(n − 2)/2).
func bearingVarianceLimit(n int) float64 { return 27 / float64(n*(n-2)) }

// newLPCKick writes E[Z²] − 1 and E[|Z|²] − 1 so that no small quantity is a difference of large ones.
func newLPCKick() *lpcKick {
	one, half := sym.Int(1), sym.Rat(1, 2)
	u := sym.Named("u", sym.Expm1(naming.Sigma(distance, distance)))
	v := sym.Named("v", sym.Expm1(naming.Sigma(bearing, bearing)))
	w := sym.Named("w", sym.Div(sym.Add(one, u), sym.Add(one, v)))
	sin, cos := sym.Sin(naming.Sigma(distance, bearing)), sym.Cos(naming.Sigma(distance, bearing))
	halfSquare, versine := sym.Mul(half, sym.Pow(v, 2)), sym.Mul(sym.Int(2), sym.Pow(sin, 2))
	return &lpcKick{
		p: sym.Named("p", sym.Add(u, sym.Mul(w, sym.Sub(halfSquare, sym.Pow(sin, 2))))),
		q: sym.Named("q", sym.Mul(w, sym.Add(v, halfSquare, sym.Pow(sin, 2)))),
		d: sym.Named("d", sym.Sub(sym.Mul(w, sym.Add(v, versine)), u)),
		h: sym.Named("h", sym.Mul(w, sym.Sub(one, versine))),
		t: sym.Named("t", sym.Neg(sym.Mul(w, sin, cos))),
	}
}

// kick is the field of that name in [cumulants].
func (l *lpcKick) kick(a, b, n int) *sym.Expr {
	return underRangeShift(a+b, n, l.rotations.Get([2]int{a, b}, func() *sym.Expr {
		return sym.Named(naming.Subscripted("k", a, b), pairTensor(l.unit).rotated(meanKick("k"), a, b))
	}))
}

// underRangeShift returns the n-th derivative with respect to μρ of a cumulant
// e of m kicks, which is proportional to exp(−mμρ).
func underRangeShift(m, n int, e *sym.Expr) *sym.Expr {
	return sym.Mul(sym.Pow(algebra.Integer(-m), n), e)
}

// unit returns the joint cumulant of a copies of P and b of Q.
func (l *lpcKick) unit(a, b int) *sym.Expr {
	return l.units.Get([2]int{a, b}, func() *sym.Expr {
		e := l.cumulant(a, b)
		if a+b <= 2 {
			return e
		}
		if a+b <= maxDeflated {
			// For a vague bearing, p and q are both huge and differ by almost exactly 1, so their high powers would cancel.
			e = sym.Deflate(sym.Substitute(e, l.p, sym.Sub(l.q, l.d)), l.d, 1, l.h)
			e = sym.Factor(e, l.q, l.t) // This order takes the fewest operations.
		}
		return sym.Named(naming.Subscripted("z", a, b), e)
	})
}

// cumulant steps from one order to the next. The derivatives of the cumulant
// generating function K are the mean of Z under an exponential weight. A weight
// of Z only shifts the Gaussian's mean, which maps P and Q linearly, so
//
//	∂K/∂θP + i·∂K/∂θQ = exp(K after the map − K).
func (l *lpcKick) cumulant(a, b int) *sym.Expr {
	return l.cumulants.Get([2]int{a, b}, func() *sym.Expr {
		if b > 0 {
			return l.weight(Order{a, b - 1}).Im
		}
		return l.weight(Order{a - 1, b}).Re
	})
}

// weight returns a derivative of the exponential above.
func (l *lpcKick) weight(q Order) algebra.Complex {
	return l.weights.Get(q, func() algebra.Complex { return momentFromCumulants(q, l.change, l.weight) })
}

// change returns a derivative of its exponent. The map takes P to cP − sQ and
// Q to sP + cQ, with c = 1 + p + it and s = t + iq. The 1 is cancelled here, exactly.
func (l *lpcKick) change(q Order) algebra.Complex {
	return l.changes.Get(q, func() algebra.Complex {
		excess := algebra.Complex{Re: l.p, Im: l.t}
		c, s := algebra.Total(algebra.Real(sym.Int(1)), excess), algebra.Complex{Re: l.t, Im: l.q}
		m := q.Total()
		powerLess1 := excess
		for range m - 1 {
			powerLess1 = algebra.Total(powerLess1.Times(c), excess)
		}
		coefficients := pairTensor(l.cumulant).rotation(q[0], q[1])
		terms := []algebra.Complex{powerLess1.Scaled(coefficients[0])}
		for j := 1; j <= m; j++ {
			terms = append(terms, monomial(c, m-j, s, j).Scaled(coefficients[j]))
		}
		return algebra.Total(terms...)
	})
}
