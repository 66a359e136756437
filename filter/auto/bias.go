package auto

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The sensors' biases are regressors beside the state, as in de Jong's
// augmented filter ("The diffuse Kalman filter", 1991): the same gains carry a
// unit bias of each sensor, which gives the evidence as a quadratic in all of
// them. A lone sensor with no bias pays nothing.
type biases struct {
	// columns[j][k] is what a unit bias of sensor j adds to node k's innovation,
	// and pulls[j] what it adds to the last state.
	columns [][]float64
	pulls   []vec
	// The log-evidence at the biases b is scoreᵀb − ½bᵀ·information·b, and a constant.
	score, information []float64

	// cases are the posteriors with no sensor at fault, with each in turn, and
	// with all. mixed is their mixture.
	cases []biasPosterior
	mixed biasPosterior
	lever []float64 // scratch
}

// A biasPosterior is a Gaussian over the biases.
type biasPosterior struct {
	mean, cov []float64
	logWeight float64
}

const (
	// Two sensors can disagree, but it takes so many to tell which is at fault.
	leastToOutvote = 3
	// A faulty sensor's bias has a deviation of 10°. The prior odds of that are
	// faultOdds, for each sensor alone and for all at once.
	faultVariance, faultOdds = (10 * math.Pi / 180) * (10 * math.Pi / 180), 0.01
	// A case with lower posterior odds has no place in a 95 % interval.
	leastCaseOdds = 0.05
)

// biased reports whether the fit has biases to find.
func (f *fitter) biased() bool { return f.prior.biasVariance > 0 || len(f.noise) > 1 }

// fitBiases follows the forward filter, which took the biases to be h's. It
// integrates them out of h's evidence, and moves the innovations to their mean.
func (f *fitter) fitBiases(h *hypothesis) {
	b, m := &f.biases, len(f.noise)
	f.effort += m * len(f.nodes) / 4
	f.carryUnitBiases()
	for j := range m {
		// The innovations are those at h's biases; the quadratic is about none.
		shift := floats.Dot(b.information[j*m:][:m], h.bias)
		h.evidence -= h.bias[j] * (b.score[j] + shift/2)
		b.score[j] += shift
	}
	b.weighCases(f.prior.biasVariance)
	h.evidence += b.mixed.logWeight
	for j, column := range b.columns {
		step := b.mixed.mean[j] - h.bias[j]
		for k, v := range column {
			f.work[k].innovation -= v * step
		}
	}
	h.biasCov, h.faults = b.spread(b.pulls), faults{}
	for j := 1; j < len(b.cases); j++ {
		probability := math.Exp(b.cases[j].logWeight - b.mixed.logWeight)
		if h.faults.any += probability; j <= m && probability > h.faults.one {
			h.faults.sensor, h.faults.one = j-1, probability
		}
	}
}

// carryUnitBiases fills in the columns, the pulls and the quadratic.
func (f *fitter) carryUnitBiases() {
	b, m := &f.biases, len(f.noise)
	b.columns, b.pulls = resize(b.columns, m), resize(b.pulls, m)
	b.score, b.information = resize(b.score, m), resize(b.information, m*m)
	b.lever = resize(b.lever, max(m, len(f.work)))
	for j := range m {
		column := resize(b.columns[j], len(f.work))
		b.columns[j] = column
		var pull, outward vec
		var score float64
		for k := range column {
			s := &f.work[k]
			pull = pull.advanced(s.dt).plus(outward.dot(pull), s.stretch)
			v := -s.gradient.dot(pull)
			if f.nodes[k].sensor == j && !s.rejected() {
				v++
			}
			pull, outward = pull.plus(v, s.gain), s.outward
			column[k], b.lever[k] = v, v*s.inverse
			score += v * s.inverse * s.innovation
		}
		b.pulls[j], b.score[j] = pull, score
		for i := range j + 1 {
			b.information[i*m+j] = floats.Dot(b.columns[i], b.lever[:len(column)])
			b.information[j*m+i] = b.information[i*m+j]
		}
	}
}

// spread returns the covariance that the biases add to a state on which they
// have the given pulls.
func (b *biases) spread(pulls []vec) (cov sym) {
	for i, pull := range pulls {
		var sum vec
		for j, other := range pulls {
			sum = sum.plus(b.mixed.cov[i*len(pulls)+j]/2, other)
		}
		cov.addProduct(pull, sum)
	}
	return cov
}

// resize returns s at the given length, with whatever it held.
func resize[T any](s []T, length int) []T { return slices.Grow(s[:0], length)[:length] }
