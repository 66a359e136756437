package auto

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// A fitter finds a hypothesis's path by Gauss-Newton steps. Each step is a
// Kalman smoother, linearised about the path so far, so it costs time in
// proportion to the nodes and yields the evidence as a by-product.
//
// It works in Cartesian coordinates, where the directions that bearings leave
// open are straight lines, so that long steps are good ones.
type fitter struct {
	nodes []node
	noise float64 // of a bearing that does not state its own
	prior prior

	work    []stage
	refund  float64   // to the evidence, for the bearings that the pass dismissed
	squares []float64 // for reviews
	// effort counts the nodes visited.
	effort int
	// filtered, if set, is told each node's state given the nodes up to it.
	filtered func(k int, offset vec, cov *sym)
}

// prior is what is assumed of the target at the first node.
type prior struct{ logRange, logRangeVariance, speedVariance float64 }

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
	variance            float64 // of the measurement, after any discount
	innovation, inverse float64 // inverse is 1 over the innovation's variance
	surprise            float64 // the innovation's square in its own variances, before any discount
	spurned             bool    // the residual caused a discount
	influence           float64 // the smoothed residual over variance
	adjoint             vec     // the evidence's gradient with respect to the predicted state
	correction          vec
}

const (
	// Beyond so many standard deviations, the speed's Gaussian is given Huber's tail.
	speedTail = 2.5
	// leastVariance keeps the covariance within what a float64 can resolve.
	leastVariance = 4e-12

	// A fit has converged when a step moves no point by more than this share
	// of its range, since the error left is of the order of its square.
	closeEnough = 0.03
	mostSteps   = 12
)

// A passMode says how far a pass may rely on the path that it starts from.
type passMode uint8

const (
	// fitted: the path obeys the hypothesis.
	fitted passMode = iota
	// borrowed: it may wander more than the hypothesis allows.
	borrowed
	// probing: as borrowed, and it is the last pass's path, so each bearing
	// keeps its residual and its discount.
	probing
)

// fit improves h's path, starting in the given mode, and reports whether it
// converged.
func (f *fitter) fit(h *hypothesis, q float64, mode passMode) bool {
	var lastChange float64
	damping := 1.0
	for range mostSteps {
		if !f.pass(h, q, mode) {
			return false
		}
		size, share := f.measureStep()
		end := &f.work[len(f.work)-1]
		change := end.outward.dot(end.correction)
		if change*lastChange < -0.5*lastChange*lastChange {
			damping = max(damping/2, 0.25) // It overshot.
		}
		lastChange = change
		share = min(share, damping)
		if size < closeEnough {
			share = 1
		}
		for k := range h.path {
			h.path[k] = h.path[k].plus(share, f.work[k].correction)
		}
		if size < closeEnough && mode == fitted {
			return true
		}
		if share == 1 {
			mode = fitted
		}
	}
	return false
}

// measureStep returns the largest correction as a share of its range, and how
// much of the step can be taken before a range changes severalfold.
func (f *fitter) measureStep() (size, share float64) {
	const mostShrink, mostGrowth = 0.7, 3
	var size2, shrink float64
	for k := range f.work {
		s := &f.work[k]
		if moved := r2.Norm2(s.correction.position()) * r2.Norm2(s.outward.position()); moved > size2 {
			size2 = moved
		}
		if inward := -s.outward.dot(s.correction); inward > shrink {
			shrink = inward
		}
		if s.spurned && s.gradient.dot(s.correction)/s.residual > 0.25 && size2 < closeEnough*closeEnough {
			size2 = 1.01 * closeEnough * closeEnough // A discounted bearing is winning its way back.
		}
	}
	size = math.Sqrt(size2)
	return size, min(1, mostShrink/shrink, mostGrowth/size)
}

// pass runs the smoother once, leaving the step in f.work and the evidence and
// last covariance in h. It reports whether the arithmetic held.
func (f *fitter) pass(h *hypothesis, q float64, mode passMode) bool {
	f.effort += len(f.nodes)
	f.work = slices.Grow(f.work[:0], len(f.nodes))[:len(f.nodes)]
	if mode != probing {
		f.sight(h.path)
	}
	offset, cov := f.prior.linearise(h.path[0], f.nodes[0].ownship)
	if !f.forward(h, q, mode, offset, cov) {
		return false
	}
	f.backward()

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
	return !math.IsNaN(correction.dot(correction) + h.evidence)
}

// sight linearises each node about the path.
func (f *fitter) sight(path []vec) {
	tame, lastTame := 0, 0
	for k := range f.nodes {
		n, s := &f.nodes[k], &f.work[k]
		s.residual, s.gradient = n.linearise(path[k])
		s.outward = outwardAt(path[k], n.ownship)
		s.variance = n.variance(f.noise) + n.position*r2.Norm2(s.outward.position()) + leastVariance
		if !s.beyond(bearingTail) {
			tame, lastTame = tame+1, k
		}
	}
	if f.refund = 0; tame < len(f.nodes) {
		f.dismiss(tame, lastTame)
	}
}

// linearise returns the prior as an offset from the given state, and its
// covariance. It is log-normal in range, vague in bearing, and centred on a
// still target.
func (p prior) linearise(state vec, ownship r2.Vec) (offset vec, cov sym) {
	sight := r2.Sub(state.position(), ownship)
	short := p.logRange - math.Log(r2.Norm2(sight))/2
	// A guess is never taken to be surer than it has turned out to be.
	cov.addSquare(max(p.logRangeVariance, short*short), vec{x: sight.X, y: sight.Y})
	cov.addSquare(1, vec{x: sight.Y, y: -sight.X})
	excess := max(math.Sqrt(r2.Norm2(state.velocity())/p.speedVariance)/speedTail, 1)
	cov.uu, cov.vv = excess*p.speedVariance, excess*p.speedVariance
	return vecOf(r2.Scale(short, sight), r2.Scale(-1, state.velocity())), cov
}

// forward is the Kalman filter.
func (f *fitter) forward(h *hypothesis, q float64, mode passMode, offset vec, cov sym) bool {
	misfit, logVolume, volume := 0.0, 0.0, 1.0
	for k := range f.nodes {
		n, s, state := &f.nodes[k], &f.work[k], h.path[k]
		s.intensity = q
		if k > 0 {
			s.dt = n.time - f.nodes[k-1].time
			s.slip, s.stretch = state.minus(h.path[k-1].advanced(s.dt)), vec{}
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
		predicted, innovation := s.gradient.dot(lever), s.residual-s.gradient.dot(offset)
		if mode != probing {
			// The target also wanders within the node.
			length := n.last - n.first
			s.variance += s.intensity * length * length * length * r2.Norm2(s.outward.position()) * (1.0 / 320)
			s.discount(innovation, predicted)
		}
		total := predicted + s.variance
		if !(total > s.variance/2) {
			return false
		}
		s.innovation, s.inverse = innovation, 1/total
		s.gain = lever.times(s.inverse)
		offset = offset.plus(innovation, s.gain)
		cov.addSquare(-s.inverse, lever)
		if f.filtered != nil {
			f.filtered(k, offset, &cov)
		}

		misfit += innovation * innovation * s.inverse
		if volume *= total; volume < 1e-200 || volume > 1e200 {
			logVolume, volume = logVolume+math.Log(volume), 1
		}
	}
	h.evidence, h.cov = f.refund-(misfit+logVolume+math.Log(volume))/2, cov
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
