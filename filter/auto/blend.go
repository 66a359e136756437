package auto

import (
	"math"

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

// blend returns the Gaussian with a mixture's mean and covariance.
func blend(parts []filter.Gaussian, weights []float64) filter.Gaussian {
	offsetFrom := func(part *filter.Gaussian, centre *[4]float64) (d [4]float64) {
		for i := range d {
			d[i] = part.Mean[i] - centre[i]
		}
		d[0] = filter.WrapAngle(d[0])
		return d
	}
	g := filter.Gaussian{Mean: parts[0].Mean}
	for k := range parts {
		for i, d := range offsetFrom(&parts[k], &parts[0].Mean) {
			g.Mean[i] += weights[k] * d
		}
	}
	g.Mean[0] = filter.WrapAngle(g.Mean[0])
	for k := range parts {
		d := offsetFrom(&parts[k], &g.Mean)
		for i := range d {
			for j := range d {
				g.Cov[i][j] += weights[k] * (parts[k].Cov[i][j] + d[i]*d[j])
			}
		}
	}
	return g
}
