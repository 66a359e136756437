package auto

import "math"

// sweep goes back over the last pass with the evidence's curvature, as in de
// Jong and Penzer, "Diagnosing shocks in time series" (1998). For each node it
// gives visit the precision of its residual from the fit of all the others, and
// the curvature with respect to its predicted state.
func (f *fitter) sweep(visit func(k int, precision float64, curvature *sym)) {
	f.effort += len(f.nodes)
	curvature := &f.curvature
	*curvature = sym{}
	for k := len(f.work) - 1; k >= 0; k-- {
		s := &f.work[k]
		lever := curvature.apply(s.gain)
		precision := s.inverse + s.gain.dot(lever)
		curvature.addProduct(s.gradient, s.gradient.times(precision/2).minus(lever))
		if visit(k, precision, curvature); k > 0 {
			outward := f.work[k-1].outward
			lever = curvature.apply(s.stretch)
			curvature.retrace(s.dt)
			curvature.addProduct(outward, lever.retraced(s.dt).plus(s.stretch.dot(lever)/2, outward))
		}
	}
}

// likeliestManoeuvre tests the last pass, which was over h, for a further
// manoeuvre at every step at once. It returns the best, and the log of the
// factor by which that would raise the evidence.
func (f *fitter) likeliestManoeuvre(h *hypothesis) (best manoeuvre, gain float64) {
	const shortest = 120 // about how long a ship takes to turn
	var leeway float64   // the integral over time of the factor, over the best's
	gain = math.Inf(-1)
	f.sweep(func(k int, _ float64, curvature *sym) {
		s := &f.work[k]
		if k == 0 || s.dt == 0 {
			return
		}
		variance := f.prior.manoeuvreVariance(h.path[k-1].velocity())
		switch g := shockGain(s.adjoint, *curvature, s.dt/2, variance); {
		case g > gain:
			leeway = leeway*math.Exp(gain-g) + s.dt
			middle, reach := f.nodes[k].time-s.dt/2, max(s.dt, shortest)/2
			best, gain = manoeuvre{from: middle - reach, to: middle + reach, variance: variance}, g
		case g > gain-hopeless:
			leeway += s.dt * math.Exp(g-gain)
		}
	})
	best.leeway, best.logOdds = leeway, math.Log(min(f.prior.manoeuvreRate*leeway, 1))
	return best, gain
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
