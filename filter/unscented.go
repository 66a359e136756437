package filter

import (
	"math"
	"math/cmplx"

	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// The unscented transform here uses eight points of equal weight, two standard
// deviations either side of the mean along each column of a Cholesky factor.
// No weight is negative, so no covariance can be.
//
// The factor takes the two rates first. Its last two columns then move only β
// and ρ, which a straight leg carries through unchanged.

// A point is a sigma point, or the difference of two, with w = ρ + iβ. Its w is measured
// from the old mean, which keeps small differences exact and bearings clear of the wrap.
type point struct{ w, rates complex128 }

func (p point) plus(q point) point    { return point{p.w + q.w, p.rates + q.rates} }
func (p point) minus(q point) point   { return point{p.w - q.w, p.rates - q.rates} }
func (p point) times(f float64) point { return point{scale(f, p.w), scale(f, p.rates)} }

// root is that factor. Its first two columns are each a direction times the root of a variance.
type root struct {
	directions [2]point
	variances  [2]float64
	// What the rates leave unexplained of the covariance of β and ρ.
	bearing, cross, logRange float64
}

// leastPivot is the share of a variance that is kept, however well the other
// coordinates seem to explain it. It holds rounding errors short of making the
// covariance singular.
const leastPivot = 1e-13

func (g *Gaussian) factor(r *root) {
	p := &g.Cov
	inverse := 1 / p[1][1]
	s0, s2, s3 := p[0][1]*inverse, p[1][2]*inverse, p[1][3]*inverse
	pivot := atLeast(p[2][2]-s2*p[1][2], leastPivot*p[2][2])
	c0, c3 := p[0][2]-s0*p[1][2], p[2][3]-s3*p[1][2]
	inverse = 1 / pivot
	t0, t3 := c0*inverse, c3*inverse

	r.directions[0], r.variances[0] = point{complex(s3, s0), complex(s2, 1)}, p[1][1]
	r.directions[1], r.variances[1] = point{complex(t3, t0), 1}, pivot
	r.bearing = atLeast(p[0][0]-s0*p[0][1]-t0*c0, leastPivot*p[0][0])
	r.cross = p[0][3] - s0*p[1][3] - t0*c3
	r.logRange = atLeast(p[3][3]-s3*p[1][3]-t3*c3, leastPivot*p[3][3])
	if most := (1 - leastPivot) * r.bearing * r.logRange; r.cross*r.cross > most {
		r.cross = math.Copysign(math.Sqrt(most), r.cross)
	}
}

// atLeast is max without its costly care for NaN and negative zero.
func atLeast(x, floor float64) float64 {
	if x < floor {
		return floor
	}
	return x
}

// transform carries g through the general manoeuvre equations.
func (g *Gaussian) transform(m *Manoeuvre) {
	var r root
	g.factor(&r)
	deviation := math.Sqrt(r.bearing)
	slope := r.cross / deviation
	columns := [4]point{
		r.directions[0].times(math.Sqrt(r.variances[0])),
		r.directions[1].times(math.Sqrt(r.variances[1])),
		{w: complex(slope, deviation)},
		{w: complex(math.Sqrt(atLeast(r.logRange-slope*slope, 0)), 0)},
	}

	// A pair of points multiply and divide the mean's exp(−w) by one factor.
	before := LPCOf(g.Mean)
	perPosition, rates := before.MPC().perPosition(), before.rates()
	var points [8]point
	var sum point
	for i := range columns {
		offset := columns[i].times(2)
		factor := LPC{Bearing: imag(offset.w), LogRange: real(offset.w)}.MPC().perPosition()
		inverse := scale(1/(real(factor)*real(factor)+imag(factor)*imag(factor)), cmplx.Conj(factor))
		shift, moved := m.step(perPosition*factor, rates+offset.rates)
		points[2*i] = point{shift + offset.w, moved}
		shift, moved = m.step(perPosition*inverse, rates-offset.rates)
		points[2*i+1] = point{shift - offset.w, moved}
		sum = sum.plus(points[2*i]).plus(points[2*i+1])
	}

	const weight = 1.0 / 8
	mean := sum.times(weight)
	for i := range points {
		points[i] = points[i].minus(mean)
	}
	g.setMean(mean)
	g.Cov = [4][4]float64{}
	g.addScatter((*[4]point)(points[:4]), four{weight, weight, weight, weight})
	g.addScatter((*[4]point)(points[4:]), four{weight, weight, weight, weight})
}

// transformStraight is transform for a straight leg, in closed form. The four
// points that do not differ in their rates move as the mean does. Each other
// pair ends at centre + even ± odd, so the covariance is a sum of four squares.
func (g *Gaussian) transformStraight(duration float64) {
	var r root
	g.factor(&r)
	rates := complex(g.Mean[logRangeRate], g.Mean[bearingRate])
	shift, perD := step(scale(duration, rates), 1)

	var parts [4]point
	for i := range 2 {
		parts[i], parts[2+i] = straightPair(r.directions[i], r.variances[i], duration, perD)
	}
	mean := parts[2].plus(parts[3]).times(1.0 / 4)
	parts[2], parts[3] = mean, parts[2].minus(parts[3])

	g.setMean(mean.plus(point{shift, rates * perD}))
	p := &g.Cov
	*p = [4][4]float64{}
	p[bearing][bearing], p[bearing][logRange], p[logRange][logRange] = r.bearing, r.cross, r.logRange
	g.addScatter(&parts, four{r.variances[0], r.variances[1], 1, 1.0 / 8})
}

// straightPair moves the two points at ±2σ along a direction, given 1/D for the
// mean. It returns half their difference, over 2σ, and their mean less the centre.
//
// An offset s in the rates multiplies D by 1 + ε, where ε = sΔt/D. So it adds
// log(1 + ε) to w, and s/(D²(1 + ε)) to the new rates.
func straightPair(direction point, variance, duration float64, perD complex128) (odd, even point) {
	// Up to this |ε|, the first term left out of each series is under 2e-17.
	const limit = 1.0 / 128
	turned := direction.rates * perD
	unit := scale(duration, turned) // ε/2σ
	odd.rates = turned * perD
	if 4*variance*(real(unit)*real(unit)+imag(unit)*imag(unit)) <= limit*limit {
		z := scale(4*variance, unit*unit) // ε²
		z2 := z * z
		z3 := z2 * z
		odd.w = unit + unit*(scale(1.0/3, z)+scale(1.0/5, z2)+scale(1.0/7, z3))
		even.w = scale(-1.0/2, z) - scale(1.0/4, z2) - scale(1.0/6, z3)
		odd.rates += odd.rates * (z + z2 + z3)
	} else {
		reach := 2 * math.Sqrt(variance)
		logPlus, perPlus := step(scale(reach, unit), 1)
		logMinus, perMinus := step(scale(-reach, unit), 1)
		odd.w, even.w = scale(0.5/reach, logPlus-logMinus), scale(0.5, logPlus+logMinus)
		odd.rates *= perPlus * perMinus
	}
	odd.w += direction.w
	even.rates = scale(-4*variance, unit) * odd.rates
	return odd, even
}

func (g *Gaussian) setMean(p point) {
	g.Mean[bearing] = polar.Wrap(g.Mean[bearing] + imag(p.w))
	g.Mean[bearingRate], g.Mean[logRangeRate] = imag(p.rates), real(p.rates)
	g.Mean[logRange] += real(p.w)
}

// A four is one number for each of four points. Unlike an array, it stays in registers.
type four struct{ a, b, c, d float64 }

func (x four) times(y four) four  { return four{x.a * y.a, x.b * y.b, x.c * y.c, x.d * y.d} }
func (x four) dot(y four) float64 { return (x.a*y.a + x.b*y.b) + (x.c*y.c + x.d*y.d) }

// addScatter adds the weighted squares of the points to the covariance.
func (g *Gaussian) addScatter(q *[4]point, weights four) {
	x0 := four{imag(q[0].w), imag(q[1].w), imag(q[2].w), imag(q[3].w)}
	x1 := four{imag(q[0].rates), imag(q[1].rates), imag(q[2].rates), imag(q[3].rates)}
	x2 := four{real(q[0].rates), real(q[1].rates), real(q[2].rates), real(q[3].rates)}
	x3 := four{real(q[0].w), real(q[1].w), real(q[2].w), real(q[3].w)}
	y0, y1, y2, y3 := x0.times(weights), x1.times(weights), x2.times(weights), x3.times(weights)
	p := &g.Cov
	p[0][0], p[0][1], p[0][2], p[0][3] = p[0][0]+y0.dot(x0), p[0][1]+y0.dot(x1), p[0][2]+y0.dot(x2), p[0][3]+y0.dot(x3)
	p[1][1], p[1][2], p[1][3] = p[1][1]+y1.dot(x1), p[1][2]+y1.dot(x2), p[1][3]+y1.dot(x3)
	p[2][2], p[2][3], p[3][3] = p[2][2]+y2.dot(x2), p[2][3]+y2.dot(x3), p[3][3]+y3.dot(x3)
	g.mirror()
}
