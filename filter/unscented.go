package filter

import (
	"math"
	"math/cmplx"
)

// The unscented transform here uses eight points of equal weight, two standard
// deviations either side of the mean along each column of a Cholesky factor.
// No weight is negative, so no covariance can be.
//
// The factor takes the two rates first. Its last two columns then move only β
// and ρ, which a straight leg carries through unchanged.

// root is that factor. Each column is in the order of the state vector.
type root struct {
	first, second [4]float64
	// What the rates leave unexplained of the covariance of β and ρ.
	bearing, cross, logRange float64
}

// leastPivot is the share of a variance that is kept, however well the other
// coordinates seem to explain it. It holds rounding errors short of making the
// covariance singular.
const leastPivot = 1e-13

func (g *Gaussian) factor(r *root) {
	p := &g.Cov
	// Regression slopes first, so that the square roots can run side by side.
	inverse := 1 / p[1][1]
	s0, s2, s3 := p[0][1]*inverse, p[1][2]*inverse, p[1][3]*inverse
	pivot := atLeast(p[2][2]-s2*p[1][2], leastPivot*p[2][2])
	c0, c3 := p[0][2]-s0*p[1][2], p[2][3]-s3*p[1][2]
	inverse = 1 / pivot
	t0, t3 := c0*inverse, c3*inverse

	a, b := math.Sqrt(p[1][1]), math.Sqrt(pivot)
	r.first[0], r.first[1], r.first[2], r.first[3] = a*s0, a, a*s2, a*s3
	r.second[0], r.second[1], r.second[2], r.second[3] = b*t0, 0, b, b*t3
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

// A point is a sigma point after a step. Its w is measured from the old mean,
// which keeps small differences exact and bearings clear of the wrap.
type point struct{ w, rates complex128 }

// transform carries g through the general manoeuvre equations.
func (g *Gaussian) transform(m *Manoeuvre) {
	var r root
	g.factor(&r)
	deviation := math.Sqrt(r.bearing)
	slope := r.cross / deviation
	columns := [4][4]float64{
		r.first,
		r.second,
		{bearing: deviation, logRange: slope},
		{logRange: math.Sqrt(atLeast(r.logRange-slope*slope, 0))},
	}

	// A pair of points multiply and divide the mean's exp(−w) by one factor.
	mean := LPCOf(g.Mean)
	perPosition, rates := mean.MPC().perPosition(), mean.rates()
	var points [8]point
	for i := range columns {
		c := &columns[i]
		offset := LPC{2 * c[0], 2 * c[1], 2 * c[2], 2 * c[3]}
		w, factor := complex(offset.LogRange, offset.Bearing), offset.MPC().perPosition()
		inverse := scale(1/(real(factor)*real(factor)+imag(factor)*imag(factor)), cmplx.Conj(factor))
		shift, moved := m.step(perPosition*factor, rates+offset.rates())
		points[2*i] = point{shift + w, moved}
		shift, moved = m.step(perPosition*inverse, rates-offset.rates())
		points[2*i+1] = point{shift - w, moved}
	}
	g.gather(points[:], point{}, 0)
}

// transformStraight is transform for a straight leg. The four points that do
// not differ in their rates all move as the mean does, so five steps serve.
func (g *Gaussian) transformStraight(duration float64) {
	var r root
	g.factor(&r)
	rates := complex(g.Mean[logRangeRate], g.Mean[bearingRate])

	var points [4]point
	for i, c := range [2]*[4]float64{&r.first, &r.second} {
		w, spread := complex(2*c[logRange], 2*c[bearing]), complex(2*c[logRangeRate], 2*c[bearingRate])
		shift, moved := step(scale(duration, rates+spread), rates+spread)
		points[2*i] = point{shift + w, moved}
		shift, moved = step(scale(duration, rates-spread), rates-spread)
		points[2*i+1] = point{shift - w, moved}
	}
	var centre point
	centre.w, centre.rates = step(scale(duration, rates), rates)
	g.gather(points[:], centre, 4)

	g.Cov[bearing][bearing] += r.bearing
	g.Cov[bearing][logRange] += r.cross
	g.Cov[logRange][bearing] += r.cross
	g.Cov[logRange][logRange] += r.logRange
}

// gather sets g to the mean and covariance of eight points: those listed, and
// as many copies of centre as make up the number.
func (g *Gaussian) gather(points []point, centre point, copies float64) {
	const weight = 1.0 / 8
	w, rates := scale(copies, centre.w), scale(copies, centre.rates)
	for i := range points {
		w += points[i].w
		rates += points[i].rates
	}
	w, rates = scale(weight, w), scale(weight, rates)

	d0, d1, d2, d3 := imag(centre.w-w), imag(centre.rates-rates), real(centre.rates-rates), real(centre.w-w)
	e0, e1, e2, e3 := copies*d0, copies*d1, copies*d2, copies*d3
	p00, p01, p02, p03 := e0*d0, e0*d1, e0*d2, e0*d3
	p11, p12, p13, p22, p23, p33 := e1*d1, e1*d2, e1*d3, e2*d2, e2*d3, e3*d3
	for i := range points {
		dw, dr := points[i].w-w, points[i].rates-rates
		d0, d1, d2, d3 = imag(dw), imag(dr), real(dr), real(dw)
		p00, p01, p02, p03 = p00+d0*d0, p01+d0*d1, p02+d0*d2, p03+d0*d3
		p11, p12, p13 = p11+d1*d1, p12+d1*d2, p13+d1*d3
		p22, p23, p33 = p22+d2*d2, p23+d2*d3, p33+d3*d3
	}

	g.Mean[bearing] = WrapAngle(g.Mean[bearing] + imag(w))
	g.Mean[bearingRate], g.Mean[logRangeRate] = imag(rates), real(rates)
	g.Mean[logRange] += real(w)
	p := &g.Cov
	p[0][0], p[0][1], p[0][2], p[0][3] = weight*p00, weight*p01, weight*p02, weight*p03
	p[1][1], p[1][2], p[1][3] = weight*p11, weight*p12, weight*p13
	p[2][2], p[2][3], p[3][3] = weight*p22, weight*p23, weight*p33
	g.mirror()
}
