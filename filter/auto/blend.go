package auto

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/fixed"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// weights returns the posterior probabilities of the kept hypotheses.
func (s *search) weights() []float64 {
	weights, sum := make([]float64, len(s.kept)), 0.0
	for i, h := range s.kept {
		weights[i] = math.Exp(h.score - s.kept[0].score)
		sum += weights[i]
	}
	for i := range weights {
		weights[i] /= sum
	}
	return weights
}

// conclusion returns the state at the last node and the mean process noise.
//
// On a steady bearing a fit may end in a near collision, since a target so
// close could have made any bearing. Its Gaussian reaches past the ownship and
// means little, so such fits are heard only when there are no others.
func (s *search) conclusion(weights []float64, ownship filter.Cartesian) (state filter.Gaussian, processNoise float64) {
	mostVariance := s.prior.logRangeVariance + 1
	parts, shares := make([]filter.Gaussian, 0, mostKept), make([]float64, 0, mostKept)
	for i, h := range s.kept {
		processNoise += weights[i] * s.levels[h.level]
		if part := toLPC(h.end(), vec{}, &h.cov, ownship); part.Cov[logRange][logRange] <= mostVariance {
			parts, shares = append(parts, part), append(shares, weights[i])
		}
	}
	if len(parts) == 0 {
		h := s.kept[0]
		return toLPC(keepClear(h.end(), &h.cov, ownship.Position, mostVariance), vec{}, &h.cov, ownship), processNoise
	}
	return blend(parts, shares, s.allowance(weights)), processNoise
}

// keepClear slides a state away from the ownship, along its own uncertainty,
// until its log-range variance has come down to the given one.
func keepClear(state vec, cov *sym, ownship r2.Vec, wanted float64) vec {
	outward := outwardAt(state, ownship)
	lever := cov.apply(outward)
	variance := outward.dot(lever)
	return state.plus((math.Sqrt(variance/wanted)-1)/variance, lever)
}

// allowance returns the factor by which to widen the covariance: 1, rising as
// the bearings rule out a steady target. A ship's accelerations last for
// minutes, so it strays further than white noise would that leaves the same
// mark on the bearings.
func (s *search) allowance(weights []float64) float64 {
	const persistence = 0.8
	var steady float64
	for i, h := range s.kept {
		if h.level < steadyLevels && len(h.alterations) == 0 {
			steady += weights[i]
		}
	}
	priorShare := min(steadyLevels/float64(len(s.levels)), 1)
	return 1 + persistence*max(1-steady/priorShare, 0)
}

// toLPC converts a Gaussian whose mean is at an offset from the given state of
// the target, linearising at that state.
func toLPC(target, offset vec, cov *sym, ownship filter.Cartesian) filter.Gaussian {
	relative := target.cartesian().Sub(ownship)
	jacobian, matrix := polar.PerCartesian(relative.Position, relative.Velocity), cov.matrix()
	g := filter.Gaussian{Mean: relative.LPC().Vector(), Cov: fixed.Sandwich(&jacobian, &matrix)}
	for i, shift := range fixed.Apply(&jacobian, &fixed.Vector{offset.x, offset.y, offset.vx, offset.vy}) {
		g.Mean[i] += shift
	}
	return g
}

// blend returns one Gaussian for a mixture. Its centre leans on the parts that
// know the range and its rate best, since a vague part's mean says little. Its
// covariance is the whole mixture's about that centre, times the allowance.
func blend(parts []filter.Gaussian, weights []float64, allowance float64) filter.Gaussian {
	var shift [4]float64
	var sum, total float64
	for k := range parts {
		total += weights[k]
		pull := weights[k] / math.Sqrt(parts[k].Cov[logRange][logRange]*parts[k].Cov[logRangeRate][logRangeRate])
		sum += pull
		for i, d := range polar.Difference(parts[k].Mean, parts[0].Mean) {
			shift[i] += pull * d
		}
	}
	var g filter.Gaussian
	for i := range shift {
		g.Mean[i] = parts[0].Mean[i] + shift[i]/sum
	}
	g.Mean[0] = filter.WrapAngle(g.Mean[0])
	for k := range parts {
		d := polar.Difference(parts[k].Mean, g.Mean)
		for i := range d {
			for j := range d {
				g.Cov[i][j] += allowance * weights[k] / total * (parts[k].Cov[i][j] + d[i]*d[j])
			}
		}
	}
	return g
}
