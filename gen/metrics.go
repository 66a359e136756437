package gen

import (
	"math/big"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// metrics derives the four measures of non-Gaussianity in LPC.
//
// None of them changes when the plane of the two rates is rotated, so they are
// found with the mean kick along the first axis. There the kick is size·(P, Q),
// its cumulants need no rotating, and its large and small parts stay apart.
type metrics struct {
	kick    *lpcKick
	speed2  *sym.Expr // |Δv|²
	size    *sym.Expr // of the mean kick
	heading cplx      // of the mean kick, with modulus 1
}

func newMetrics() metrics {
	speed2 := sym.Group(sym.Add(sym.Pow(dv(0), 2), sym.Pow(dv(1), 2)))
	speed := sym.Named("speed", sym.Sqrt(speed2))
	return metrics{
		kick:    newLPCKick(),
		speed2:  speed2,
		size:    sym.Named("size", sym.Mul(speed, meanAmplitude())),
		heading: named("hx", "hy", kickAt(shiftedMean(bearing, 1)).scaled(sym.Pow(speed, -1))),
	}
}

// A covariance gives an element of a covariance matrix.
type covariance func(j, k int) *sym.Expr

// rotated returns cov in the frame of the mean kick.
func (m metrics) rotated(cov covariance) covariance {
	rotate := func(k int, column func(int) *sym.Expr) *sym.Expr {
		if k == bearing || k == distance {
			return column(k)
		}
		z := cplx{column(bearingRate), column(rangeRate)}.times(cplx{m.heading.re, sym.Neg(m.heading.im)})
		if k == bearingRate {
			return z.re
		}
		return z.im
	}
	return func(j, k int) *sym.Expr {
		return rotate(min(j, k), func(a int) *sym.Expr {
			return rotate(max(j, k), func(b int) *sym.Expr { return cov(a, b) })
		})
	}
}

// norms returns M3 and M4, the Frobenius norms of the third and fourth cumulant tensors.
func (m metrics) norms() (m3, m4 *sym.Expr) {
	// One factor of size stays outside the squares, which would underflow for a tiny turn.
	c := cumulants{cov: m.rotated(sigma), kick: func(a, b, n int) *sym.Expr {
		return underRangeShift(a+b, n, sym.Group(sym.Mul(sym.Pow(m.size, a+b-1), m.kick.unit(a, b))))
	}}
	norm := func(n int) *sym.Expr {
		var squares []*sym.Expr
		for _, q := range ordersBetween(n, n) {
			squares = append(squares, sym.Mul(permutations(q), sym.Pow(sym.Group(c.cumulant(q)), 2)))
		}
		return sym.Mul(m.size, sym.Sqrt(sym.Add(squares...)))
	}
	return norm(3), norm(4)
}

// mardia returns Mardia's skewness and excess kurtosis: the squared norm of the
// third cumulant tensor and the trace of the fourth, for uncorrelated variables of unit variance.
//
// The post-turn covariance is nearly singular, since the kick follows the range.
// It is never formed. The part of the rates that β and ρ explain is removed
// exactly instead, which leaves ε − size·R. Here ε is the Gaussian residual
// of the rates before the turn, and R is what remains of Z beyond its linear part.
func (m metrics) mardia() (skewness, kurtosis *sym.Expr) {
	bb, br, rr := sigma(bearing, bearing), sigma(bearing, distance), sigma(distance, distance)
	givenBearing := condition(sigma, bearing)
	residual := condition(givenBearing, distance)

	// Each variable's covariance with β and ρ. The rates are in units of size.
	with := [4]map[int]*sym.Expr{
		bearing:     {bearing: bb, distance: br},
		bearingRate: {bearing: sym.Neg(br), distance: sym.Neg(rr)},
		rangeRate:   {bearing: bb, distance: br},
		distance:    {bearing: sym.Int(0), distance: givenBearing(distance, distance)},
	}
	c := cumulants{
		cov:  func(j, k int) *sym.Expr { return with[j][k] },
		kick: func(a, b, n int) *sym.Expr { return underRangeShift(a+b, n, m.kick.unit(a, b)) },
	}

	size2 := sym.Pow(m.size, 2)
	beyondLinear := func(j, k int) *sym.Expr {
		return sym.Mul(size2, sym.Group([...]*sym.Expr{sym.Sub(m.kick.p, rr), sym.Add(m.kick.t, br), sym.Sub(m.kick.q, bb)}[j+k-2*bearingRate]))
	}
	turned := m.rotated(residual)
	rates := func(j, k int) *sym.Expr { return sym.Group(sym.Add(turned(j, k), beyondLinear(j, k))) }
	det := sym.Group(sym.Add(mixedDeterminant(residual, residual), sym.Mul(sym.Int(2), mixedDeterminant(turned, beyondLinear)), mixedDeterminant(beyondLinear, beyondLinear)))
	precision := [4]*sym.Expr{
		bearing:     sym.Pow(bb, -1),
		bearingRate: sym.Div(size2, rates(bearingRate, bearingRate)),
		rangeRate:   sym.Div(sym.Mul(size2, rates(bearingRate, bearingRate)), det),
		distance:    sym.Pow(givenBearing(distance, distance), -1),
	}

	// Last, the second rate loses the part that the first explains.
	shear := sym.Group(sym.Neg(sym.Div(rates(bearingRate, rangeRate), rates(bearingRate, bearingRate))))
	cumulant := func(q Order) *sym.Expr {
		sum, n := sym.Int(0), q[rangeRate]
		for k := n; k >= 0; k-- {
			moved := sym.Group(c.cumulant(q.plus(rangeRate, -k).plus(bearingRate, k)))
			sum = sym.Group(sym.Add(sym.Mul(shear, sum), sym.Mul(binomial(n, k), moved)))
		}
		return sum
	}
	weighted := func(n int, of func(Order) *sym.Expr) *sym.Expr {
		var terms []*sym.Expr
		var weights []*sym.Expr
		for _, p := range precision {
			weights = append(weights, sym.Group(p))
		}
		for _, q := range ordersBetween(n, n) {
			factors := []*sym.Expr{permutations(q), of(q)}
			for _, k := range q.variables() {
				factors = append(factors, weights[k])
			}
			terms = append(terms, sym.Mul(factors...))
		}
		return sym.Factor(sym.Add(terms...), weights...)
	}
	skewness = weighted(3, func(q Order) *sym.Expr { return sym.Pow(cumulant(q), 2) })
	kurtosis = weighted(2, func(q Order) *sym.Expr { return cumulant(Order{2 * q[0], 2 * q[1], 2 * q[2], 2 * q[3]}) })
	return skewness, kurtosis
}

// condition returns the covariance that is left once variable i is known.
func condition(cov covariance, i int) covariance {
	return func(j, k int) *sym.Expr {
		gain := sym.Group(sym.Div(cov(min(j, k), i), cov(i, i)))
		return sym.Group(sym.Sub(cov(j, k), sym.Mul(gain, cov(max(j, k), i))))
	}
}

// permutations returns how many elements of a symmetric tensor have order q.
func permutations(q Order) *sym.Expr {
	count := new(big.Int).MulRange(1, int64(q.Total()))
	for _, n := range q {
		count.Quo(count, new(big.Int).MulRange(1, int64(n)))
	}
	return sym.Number(new(big.Rat).SetInt(count))
}

func mixedDeterminant(a, b covariance) *sym.Expr {
	const i, j = bearingRate, rangeRate
	diagonal := sym.Add(sym.Mul(a(i, i), b(j, j)), sym.Mul(a(j, j), b(i, i)))
	return sym.Group(sym.Sub(sym.Mul(sym.Rat(1, 2), diagonal), sym.Mul(a(i, j), b(i, j))))
}
