package auto

import (
	"math"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/fixed"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// conclusion returns the state at the last node given the biases, the
// covariance that they add, and the mean process noise.
func (s *search) conclusion(weights []float64, ownship filter.Cartesian) (state filter.Gaussian, biasCov fixed.Matrix, processNoise float64) {
	parts := make([]filter.Gaussian, 0, mostKept)
	for i, h := range s.kept {
		processNoise += weights[i] * s.prior.levels[h.level]
		parts = append(parts, toLPC(h.end(), vec{}, &h.cov, ownship))
		if s.biased() {
			added := toLPC(h.end(), vec{}, &h.biasCov, ownship)
			fixed.AddScaled(&biasCov, weights[i], &added.Cov)
		}
	}
	return blend(parts, weights, s.allowance(weights)), biasCov, processNoise
}

// allowance returns the factor by which to widen the covariance: 1, rising as
// the bearings rule out a steady target. A ship's accelerations last for
// minutes, so it strays further than white noise would that leaves the same
// mark on the bearings.
func (s *search) allowance(weights []float64) float64 {
	const persistence = 0.8
	var steady float64
	for i, h := range s.kept {
		if h.level < steadyLevels && len(h.manoeuvres) == 0 {
			steady += weights[i]
		}
	}
	priorShare := min(steadyLevels/float64(len(s.prior.levels)), 1)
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
