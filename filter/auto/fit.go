package auto

import (
	"math"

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
	noise []float64 // of each sensor, for a bearing that does not state its own
	prior prior

	work        []stage
	biases      biases
	curvature   sym     // for sweep
	outlierOdds float64 // what the places of the outliers add to the evidence
	// effort counts the nodes visited.
	effort int
	// filtered, if set, is told each node's state given the nodes up to it.
	filtered func(k int, offset vec, cov *sym)
}

const (
	// A fit has converged when a step moves no point by more than this share
	// of its range, since the error left is of the order of its square.
	closeEnough = 0.03
	mostSteps   = 12
)

// fit improves h's path, starting in the given mode, and reports whether it
// converged.
func (f *fitter) fit(h *hypothesis, mode passMode) bool {
	for range mostSteps {
		if !f.pass(h, mode) {
			return false
		}
		size, share := f.measureStep()
		for k := range h.path {
			h.path[k] = h.path[k].plus(share, f.work[k].correction)
		}
		converged := size < closeEnough && mode == fitted && f.weightsSettled(h)
		for j, mean := range f.biases.mixed.mean {
			h.bias[j] += share * (mean - h.bias[j])
		}
		if converged {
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
	}
	size = math.Sqrt(size2)
	return size, min(1, mostShrink/shrink, mostGrowth/size)
}
