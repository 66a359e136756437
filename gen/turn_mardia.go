package gen

import (
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// mardia derives Mardia's skewness and excess kurtosis: the squared norm of the
// third cumulant tensor and the trace of the fourth, for uncorrelated variables
// of unit variance.
//
// The post-turn covariance is nearly singular, since the kick follows the range,
// so it is never formed. The part of the rates that β and ρ explain is removed
// exactly instead. That leaves ε − size·R, where ε is the Gaussian residual of
// the rates before the turn, and R is what Z has beyond its linear part.
type mardia struct {
	kickFrame

	logRange    *sym.Expr  // the variance of ρ, given β
	residual    covariance // of ε, in the original frame
	rates       covariance // of ε − size·R
	determinant *sym.Expr  // of rates
	cumulants   cumulants  // of β, R and ρ given β
}

func newMardia(frame kickFrame) *mardia {
	bb, br, rr := naming.Sigma(bearing, bearing), naming.Sigma(bearing, distance), naming.Sigma(distance, distance)
	givenBearing := covariance(naming.Sigma).given(bearing)
	m := &mardia{kickFrame: frame, logRange: givenBearing(distance, distance), residual: givenBearing.given(distance)}

	residual := m.rotated(m.residual)
	curved := func(j, k int) *sym.Expr {
		parts := [...]*sym.Expr{sym.Sub(m.kick.p, rr), sym.Add(m.kick.t, br), sym.Sub(m.kick.q, bb)}
		return sym.Mul(sym.Pow(m.size, 2), sym.Group(parts[j+k-2*bearingRate]))
	}
	m.rates = func(j, k int) *sym.Expr { return sym.Group(sym.Add(residual(j, k), curved(j, k))) }
	// Each part is taken in the frame where it does not cancel, however unequal its two variances are.
	m.determinant = sym.Group(sym.Add(m.residual.determinant(), residual.mixed(curved), covariance(curved).determinant()))

	// Of each variable's Gaussian part, only its covariances with β and ρ matter.
	linear := [4]map[int]*sym.Expr{
		bearing:     {bearing: bb, distance: br},
		bearingRate: {bearing: sym.Neg(br), distance: sym.Neg(rr)},
		rangeRate:   {bearing: bb, distance: br},
		distance:    {bearing: sym.Int(0), distance: m.logRange},
	}
	m.cumulants = cumulants{
		cov:  func(j, k int) *sym.Expr { return linear[j][k] },
		kick: func(a, b, n int) *sym.Expr { return underRangeShift(a+b, n, m.kick.unit(a, b)) },
	}
	return m
}

func (m *mardia) skewness() *sym.Expr {
	return m.contract(3, func(q Order) *sym.Expr { return sym.Pow(m.uncorrelated(q), 2) })
}

func (m *mardia) kurtosis() *sym.Expr {
	return m.contract(2, func(q Order) *sym.Expr { return m.uncorrelated(Order{2 * q[0], 2 * q[1], 2 * q[2], 2 * q[3]}) })
}

// uncorrelated returns a cumulant after the second rate has lost the part that the first explains.
func (m *mardia) uncorrelated(q Order) *sym.Expr {
	shear := sym.Group(sym.Neg(sym.Div(m.rates(bearingRate, rangeRate), m.rates(bearingRate, bearingRate))))
	sum, n := sym.Int(0), q[rangeRate]
	for k := n; k >= 0; k-- {
		moved := sym.Group(m.cumulants.cumulant(q.plus(rangeRate, -k).plus(bearingRate, k)))
		sum = sym.Group(sym.Add(sym.Mul(shear, sum), sym.Mul(binomial(n, k), moved)))
	}
	return sum
}

// contract sums a symmetric tensor of some rank, dividing by the variance at each of its indices.
func (m *mardia) contract(rank int, element func(Order) *sym.Expr) *sym.Expr {
	size2, first := sym.Pow(m.size, 2), m.rates(bearingRate, bearingRate)
	weights := []*sym.Expr{
		bearing:     sym.Group(sym.Pow(naming.Sigma(bearing, bearing), -1)),
		bearingRate: sym.Group(sym.Div(size2, first)),
		rangeRate:   sym.Group(sym.Mul(first, sym.Group(sym.Div(size2, m.determinant)))),
		distance:    sym.Group(sym.Pow(m.logRange, -1)),
	}
	var terms []*sym.Expr
	for _, q := range ordersBetween(rank, rank) {
		term := sym.Mul(permutations(q), element(q))
		for _, k := range q.variables() {
			term = sym.Mul(term, weights[k])
		}
		terms = append(terms, term)
	}
	return sym.Factor(sym.Add(terms...), weights...)
}

// loss returns a number that stays below 1 while cancellation magnifies
// rounding errors by less than 10⁸.
//
// Removing variance magnifies errors by the ratio of what there was to what is
// left. With that ratio L for the kick, its cumulants also leave an absolute
// error of L·(1 + L)·(p + q), to be compared with the size of the metrics.
func (m *mardia) loss() *sym.Expr {
	against := func(before0, before1 *sym.Expr, after covariance) *sym.Expr {
		return sym.Group(sym.Add(sym.Mul(before0, after(rangeRate, rangeRate)), sym.Mul(before1, after(bearingRate, bearingRate))))
	}
	spread := sym.Group(sym.Add(m.kick.p, m.kick.q))
	l := sym.Group(sym.Mul(against(spread, m.kick.q, m.rates), sym.Group(sym.Div(sym.Pow(m.size, 2), m.determinant))))
	var squares []*sym.Expr
	for _, factor := range []*sym.Expr{
		sym.Div(naming.Sigma(distance, distance), m.logRange),
		sym.Div(against(naming.Sigma(bearingRate, bearingRate), naming.Sigma(rangeRate, rangeRate), m.residual), m.residual.determinant()),
		l,
		sym.Div(sym.Mul(l, sym.Add(sym.Int(1), l), spread), m.skewness()),
	} {
		squares = append(squares, sym.Pow(sym.Group(factor), 2))
	}
	return sym.Div(sym.Group(sym.Add(squares...)), sym.Pow(sym.Int(1e8), 2))
}
