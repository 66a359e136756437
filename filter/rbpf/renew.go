package rbpf

import (
	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/fixed"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// renew resamples the cloud, and parts the copies by a random move. Without
// the move a target with no process noise would leave them together for ever.
// It reports whether the cloud still had a spread to move by.
func (c *cloud) renew() bool {
	for i, x := range c.particles {
		c.spare[i] = filter.LPCOf(x).Move(c.vantage.back).Vector()
	}
	present := c.moments(c.particles, c.centre.Vector())
	past := c.moments(c.spare, c.centre.Move(c.vantage.back).Vector())
	// A vantage that the target may have passed close to is worse than none.
	var forth filter.Manoeuvre
	seen := present
	if blur(&past) < blur(&present) {
		seen, forth = past, c.vantage.forth()
	} else {
		copy(c.spare, c.particles)
	}
	k, ok := newKernel(c.spare, c.weights, &seen, c.priorVariance)
	if !ok {
		return false
	}

	// Systematic resampling.
	share := 1 / float64(len(c.particles))
	parent, reached, offset := 0, c.weights[0], c.random.Float64()
	for i := range c.particles {
		for reached < (float64(i)+offset)*share && parent < len(c.spare)-1 {
			parent++
			reached += c.weights[parent]
		}
		draw := fixed.Vector{c.random.NormFloat64(), c.random.NormFloat64(), c.random.NormFloat64(), c.random.NormFloat64()}
		c.particles[i] = filter.LPCOf(k.move(&c.spare[parent], &draw)).Move(forth).Vector()
	}
	for i := range c.weights {
		c.weights[i] = share
	}
	return true
}

// blur returns the variance of the position, in units of the range.
func blur(g *filter.Gaussian) float64 {
	return g.Cov[polar.Bearing][polar.Bearing] + g.Cov[polar.LogRange][polar.LogRange]
}
