package rbpf

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/belief"
	"github.com/logpolar-go/logpolar/filter/internal/fixed"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// A cloud is the filter's belief.
type cloud struct {
	config filter.Config
	random *rand.Rand

	// A particle is a drawn β and ρ, and the mean of the rates given them.
	particles []fixed.Vector
	weights   []float64 // they add up to 1
	// velocityVariance is that of each component of the velocity, given a
	// particle's path. It is the same for every path, so one number serves:
	// at range r the rates have the covariance I·velocityVariance/r².
	velocityVariance float64

	centre  filter.LPC // near the mean
	vantage vantage
	// priorVariance is that of the first guess at the log-range.
	priorVariance float64
	// stranded is set if the latest bearing lay beyond every particle.
	stranded bool

	// Scratch space, as long as particles.
	spare          []fixed.Vector
	misfits, trial []float64
}

func newCloud(c filter.Config, size int, seed uint64) *cloud {
	// A second word keeps the stream apart from a simulation's of the same seed.
	const stream = 0x72627066
	return &cloud{
		config:    c,
		random:    rand.New(rand.NewPCG(seed, stream)),
		particles: make([]fixed.Vector, size),
		weights:   make([]float64, size),
		spare:     make([]fixed.Vector, size),
		misfits:   make([]float64, size),
		trial:     make([]float64, size),
	}
}

// Start spreads the particles evenly over the quantiles of the range. Their
// rates are not drawn: the whole prior on the velocity is in velocityVariance.
func (c *cloud) Start(first filter.Observation) {
	prior, noise := c.config.Start(first), c.config.Noise(first)
	c.centre, c.priorVariance = filter.LPCOf(prior.Mean), prior.Cov[polar.LogRange][polar.LogRange]
	logRange := distuv.Normal{Mu: c.centre.LogRange, Sigma: math.Sqrt(c.priorVariance)}
	share := 1 / float64(len(c.particles))
	for i := range c.particles {
		c.weights[i] = share
		c.particles[i] = fixed.Vector{
			polar.Bearing:  filter.WrapAngle(c.centre.Bearing + noise*c.random.NormFloat64()),
			polar.LogRange: logRange.Quantile((float64(i) + 0.5) * share),
		}
	}
	c.velocityVariance, c.stranded = c.config.MaxSpeed*c.config.MaxSpeed, false
	c.vantage = vantage{}
	c.vantage.observe(noise)
}

// Predict draws each particle's next position, and conditions its rates on it.
// Given the position, a turn only shifts the rates (Proposition 2), so this is
// exact through any manoeuvre.
func (c *cloud) Predict(m filter.Manoeuvre) (bearing, variance float64) {
	c.stranded = false
	c.vantage.follow(m, c.centre.LogRange, c.config.ProcessNoise)
	spread, gain := c.advanceVelocity(m.Duration)
	c.centre = c.centre.Move(m)

	// Draws are made along and across the line of sight, so that the result
	// does not depend on which way is north.
	sin, cos := math.Sincos(c.centre.Bearing)
	var mean, square float64
	for i, x := range c.particles {
		own := m
		if spread > 0 {
			along, across := spread*c.random.NormFloat64(), spread*c.random.NormFloat64()
			// To move the target is to move the ownship the other way.
			stray := r2.Vec{X: along*sin + across*cos, Y: along*cos - across*sin}
			own.Displacement = r2.Sub(m.Displacement, stray)
			own.VelocityChange = r2.Sub(m.VelocityChange, r2.Scale(gain, stray))
		}
		next := filter.LPCOf(x).Move(own)
		c.particles[i] = next.Vector()
		offset := filter.WrapAngle(next.Bearing - c.centre.Bearing)
		mean += c.weights[i] * offset
		square += c.weights[i] * offset * offset
	}
	return c.centre.Bearing + mean, max(square-mean*mean, 0)
}

// advanceVelocity is the Kalman step that all particles share. Over the time t
// the target strays from where its mean velocity would take it, by spread on
// each axis. Its mean velocity then changes by gain times that distance, and
// the variance left is the Schur complement.
func (c *cloud) advanceVelocity(t float64) (spread, gain float64) {
	const instant = 1e-12 // s; the gain of a shorter step could overflow
	p, added := c.velocityVariance, c.config.ProcessNoise*t
	if t < instant || p+added == 0 {
		return 0, 0
	}
	averaged := p + added/3 // the variance of the step's mean velocity
	c.velocityVariance = added * (p/3 + added/12) / averaged
	return t * math.Sqrt(averaged), (p + added/2) / averaged / t
}

func (c *cloud) Gaussian() filter.Gaussian {
	g := c.moments(c.particles, c.centre.Vector())
	c.centre = filter.LPCOf(g.Mean)
	// E[1/r²], for a log-normal range.
	nearness := math.Exp(2 * (g.Cov[polar.LogRange][polar.LogRange] - c.centre.LogRange))
	g.Cov[polar.BearingRate][polar.BearingRate] += nearness * c.velocityVariance
	g.Cov[polar.LogRangeRate][polar.LogRangeRate] += nearness * c.velocityVariance
	return g
}

// moments returns the mean and covariance of states under the cloud's weights.
func (c *cloud) moments(states []fixed.Vector, origin fixed.Vector) filter.Gaussian {
	sums := belief.Moments{Origin: origin}
	for i := range states {
		sums.Add(c.weights[i], &states[i])
	}
	return sums.Gaussian()
}

func (*cloud) Skip() {}

func (c *cloud) Fault() filter.Reason {
	if c.stranded {
		return filter.ReasonDiverged
	}
	return ""
}
