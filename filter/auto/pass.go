package auto

import (
	"math"
)

// A stage is what a pass over the nodes keeps for one of them. Offsets are
// from the path about which the pass linearised.
type stage struct {
	// The step that leads to this node.
	dt, intensity float64
	slip          vec // the path's departure from steady motion
	stretch       vec // the part of slip that grows with the range
	// The gradient of the log-range at this node.
	outward vec

	residual            float64 // of the bearing from the path
	gradient, gain      vec
	variance            float64 // of the measurement, over its robust weight
	outlier             bool
	innovation, inverse float64 // inverse is 1 over the innovation's variance
	influence           float64 // the smoothed residual over variance
	adjoint             vec     // the evidence's gradient with respect to the predicted state
	correction          vec
}

// A passMode says how far a pass may rely on the path that it starts from.
type passMode uint8

const (
	// fitted: the path obeys the hypothesis.
	fitted passMode = iota
	// borrowed: it may wander more than the hypothesis allows.
	borrowed
	// probing: as borrowed, and it is the last pass's path, so each bearing
	// keeps its residual and its weight.
	probing
)

// pass runs the smoother once, leaving the step in f.work and the evidence and
// last covariance in h. It reports whether the arithmetic held.
func (f *fitter) pass(h *hypothesis, mode passMode) bool {
	f.effort += len(f.nodes)
	f.work = resize(f.work, len(f.nodes))
	if mode != probing {
		f.linearise(h)
		f.reweigh()
	}
	offset, cov := f.prior.linearise(h.path[0], f.nodes[0].ownship)
	if !f.forward(h, mode, offset, cov) {
		return false
	}
	if f.biased() {
		f.fitBiases(h)
	}
	f.backward()
	end := f.correct(offset, &cov)
	return !math.IsNaN(end.dot(end) + h.evidence)
}

// linearise sets each node's residual from the path, its gradient and its variance.
func (f *fitter) linearise(h *hypothesis) {
	const leastVariance = 4e-12 // keeps the covariance within what a float64 can resolve
	for k := range f.nodes {
		n, s := &f.nodes[k], &f.work[k]
		s.residual, s.gradient = n.linearise(h.path[k])
		s.residual -= h.bias[n.sensor]
		s.outward = outwardAt(h.path[k], n.ownship)
		s.variance = n.variance(f.noise[n.sensor]) + leastVariance
	}
}

// forward is the Kalman filter.
func (f *fitter) forward(h *hypothesis, mode passMode, offset vec, cov sym) bool {
	q := f.prior.levels[h.level]
	misfit, logVolume, volume := 0.0, 0.0, 1.0
	for k := range f.nodes {
		n, s := &f.nodes[k], &f.work[k]
		s.intensity = q
		if k > 0 {
			s.dt = n.time - f.nodes[k-1].time
			s.slip, s.stretch = h.path[k].minus(h.path[k-1].advanced(s.dt)), vec{}
			if burst := h.burst(f.nodes[k-1].time, n.time); burst > 0 {
				s.intensity += burst
			} else if mode == fitted {
				// A near target needs less acceleration than a far one to
				// wiggle through the same bearings, so the likeliest path is
				// nearer than the likeliest range. Letting the wander scale
				// with the range, as it does in LPC, removes that bias.
				s.stretch = s.slip
			}
			outward := f.work[k-1].outward
			lever := cov.apply(outward)
			cov.advance(s.intensity, s.dt)
			cov.addProduct(s.stretch, lever.advanced(s.dt).plus(outward.dot(lever)/2, s.stretch))
			offset = offset.advanced(s.dt).plus(outward.dot(offset), s.stretch).minus(s.slip)
		}

		lever := cov.apply(s.gradient)
		total := s.gradient.dot(lever) + s.variance
		if !(total > s.variance/2) {
			return false
		}
		s.innovation, s.inverse = s.residual-s.gradient.dot(offset), 1/total
		s.gain = lever.times(s.inverse)
		offset = offset.plus(s.innovation, s.gain)
		cov.addSquare(-s.inverse, lever)
		if f.filtered != nil {
			f.filtered(k, offset, &cov)
		}

		misfit += s.innovation * s.innovation * s.inverse
		if volume *= total; volume < 1e-200 || volume > 1e200 {
			logVolume, volume = logVolume+math.Log(volume), 1
		}
	}
	h.evidence, h.cov = f.outlierOdds-(misfit+logVolume+math.Log(volume))/2, cov
	return true
}

// backward carries the evidence's gradient from the last node to the first.
func (f *fitter) backward() {
	var adjoint vec
	for k := len(f.work) - 1; k >= 0; k-- {
		s := &f.work[k]
		s.influence = s.innovation*s.inverse - s.gain.dot(adjoint)
		s.adjoint = adjoint.plus(s.influence, s.gradient)
		if k > 0 {
			adjoint = s.adjoint.retraced(s.dt).plus(s.stretch.dot(s.adjoint), f.work[k-1].outward)
		}
	}
}

// correct turns those gradients into each node's correction, given the prior
// on the first. It returns the last.
func (f *fitter) correct(offset vec, cov *sym) vec {
	correction := offset.plus(1, cov.apply(f.work[0].adjoint))
	f.work[0].correction = correction
	for k := 1; k < len(f.work); k++ {
		s := &f.work[k]
		position, cross, velocity := wander(s.intensity, s.dt)
		a := s.adjoint
		push := vec{position*a.x + cross*a.vx, position*a.y + cross*a.vy, cross*a.x + velocity*a.vx, cross*a.y + velocity*a.vy}
		correction = correction.advanced(s.dt).plus(f.work[k-1].outward.dot(correction), s.stretch).plus(1, push.minus(s.slip))
		s.correction = correction
	}
	return correction
}
