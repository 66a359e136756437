package auto

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// A review is what the residuals of a pass have to say.
type review struct {
	// The likeliest further alteration, and the log of the factor by which it
	// would raise the evidence.
	alteration alteration
	gain       float64

	// For the nodes that state no noise: the square of each one's residual
	// from the fit of the others, in its assumed variance, and the degrees of
	// freedom in those. The next review overwrites squares.
	squares []float64
	freedom float64
}

const (
	// So few nodes cannot tell an alteration from a wild bearing.
	earlyNodes = 5
	// shortestAlteration is about how long a ship takes to turn.
	shortestAlteration = 120
	// An alteration changes each component of the velocity by about this
	// share of the speed, as a turn of 60° does.
	alterationShare2 = 0.5
	// A slow target may still speed up, by this share of Config.MaxSpeed.
	leastSpeedShare2 = 0.1
)

// review examines the last pass, which was over h. One backward sweep of the
// evidence's curvature tests for an alteration at every step at once, as in
// de Jong and Penzer, "Diagnosing shocks in time series" (1998).
func (f *fitter) review(h *hypothesis) review {
	f.effort += len(f.nodes)
	r := review{gain: math.Inf(-1), squares: f.squares[:0]}
	var curvature sym
	var leeway float64 // the integral over time of exp(gain − r.gain)
	for k := len(f.work) - 1; k >= 0; k-- {
		s, n := &f.work[k], &f.nodes[k]
		lever := curvature.apply(s.gain)
		precision := s.inverse + s.gain.dot(lever)
		curvature.addProduct(s.gradient, s.gradient.times(precision/2).minus(lever))
		if n.stated == 0 {
			square := s.surprise
			if square < bearingTail*bearingTail {
				square = s.influence * s.influence / precision
			}
			r.squares = append(r.squares, square)
			r.freedom += precision * s.variance
		}
		if k == 0 {
			break
		}

		speed2 := min(max(r2.Norm2(h.path[k-1].velocity()), leastSpeedShare2*f.prior.speedVariance), 2*f.prior.speedVariance)
		variance := alterationShare2 * speed2
		switch gain := shockGain(s.adjoint, curvature, s.dt/2, variance); {
		case s.dt == 0, k < earlyNodes:
		case gain > r.gain:
			leeway = leeway*math.Exp(r.gain-gain) + s.dt
			middle, reach := n.time-s.dt/2, max(s.dt, shortestAlteration)/2
			r.gain, r.alteration = gain, alteration{from: middle - reach, to: middle + reach, variance: variance}
		case gain > r.gain-10:
			leeway += s.dt * math.Exp(gain-r.gain)
		}

		outward := f.work[k-1].outward
		lever = curvature.apply(s.stretch)
		curvature.retrace(s.dt)
		curvature.addProduct(outward, lever.retraced(s.dt).plus(s.stretch.dot(lever)/2, outward))
	}
	r.alteration.leeway, f.squares = leeway, r.squares
	return r
}

// shockGain returns the log of the factor by which the evidence rises if the
// velocity took a kick of the given variance, at the time dt before a state
// where the evidence has the given gradient and curvature.
func shockGain(gradient vec, curvature sym, dt, variance float64) float64 {
	gradient = gradient.retraced(dt)
	curvature.retrace(dt)
	a, b, c := 1+variance*curvature.uu, variance*curvature.uv, 1+variance*curvature.vv
	u, v, determinant := gradient.vx, gradient.vy, a*c-b*b
	return (variance*(c*u*u-2*b*u*v+a*v*v)/determinant - math.Log(determinant)) / 2
}
