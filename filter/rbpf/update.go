package rbpf

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

const (
	// The cloud is renewed once its effective size falls to renewalShare of
	// the particles, and no weighting may take it below leastShare.
	renewalShare, leastShare = 1.0 / 2, 1.0 / 3
	// mostStages bounds the cost of one bearing. Each stage narrows the
	// bearing about threefold, so only a cloud that is lost runs out.
	mostStages = 40
	// reach is how many deviations of the noise a bearing may lie beyond the
	// outermost particle.
	reach = 5
)

// Update weights the particles by a bearing. One that would leave too few of
// them is tempered: its likelihood is applied in fractional powers that add up
// to one, and the cloud is renewed after each.
func (c *cloud) Update(bearing, noise float64) bool {
	c.vantage.observe(noise)
	remaining := 1.0
	for range mostStages {
		c.stranded = c.measure(bearing, noise) > reach || c.stranded
		power := remaining
		share := c.weigh(power)
		for share < leastShare {
			power /= 2
			share = c.weigh(power)
		}
		if math.IsNaN(share) {
			return false
		}
		c.weights, c.trial = c.trial, c.weights
		remaining -= power
		if (remaining > 0 || share < renewalShare) && !c.renew() {
			return false
		}
		if remaining == 0 {
			return true
		}
	}
	return false
}

// measure sets each particle's misfit: its negative log-likelihood, less the
// best one's. It returns how far the bearing lies outside the cloud, in
// deviations of the noise.
func (c *cloud) measure(bearing, noise float64) (outside float64) {
	var left, right bool
	for i := range c.particles {
		residual := filter.WrapAngle(bearing-c.particles[i][polar.Bearing]) / noise
		c.misfits[i] = residual * residual / 2
		left, right = left || residual < 0, right || residual > 0
	}
	least := floats.Min(c.misfits)
	floats.AddConst(-least, c.misfits)
	if left && right {
		return 0
	}
	return math.Sqrt(2 * least)
}

// weigh sets trial to the weights after the given power of the likelihood, and
// returns their effective size as a share of the particles.
func (c *cloud) weigh(power float64) float64 {
	for i, misfit := range c.misfits {
		c.trial[i] = c.weights[i] * math.Exp(-power*misfit)
	}
	floats.Scale(1/floats.Sum(c.trial), c.trial)
	return 1 / (floats.Dot(c.trial, c.trial) * float64(len(c.trial)))
}
