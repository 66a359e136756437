package gsf

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/belief"
	"github.com/logpolar-go/logpolar/filter/internal/fixed"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// A component is one Gaussian of the mixture.
type component struct {
	filter.Gaussian
	// logWeight is measured from that of the heaviest at the last bearing.
	logWeight float64

	urgency   float64 // while splitting: above 1 if it should be split
	logVolume float64 // while merging: half the log-determinant of Cov
}

// importance is how much an error in c matters. It falls more slowly than the
// weight, because later bearings may yet favour a light component.
func (c *component) importance() float64 { return math.Exp(c.logWeight / 2) }

// addOuter adds scale·vvᵀ to the covariance.
func (c *component) addOuter(scale float64, v *fixed.Vector) {
	for i := range v {
		for j := range v {
			c.Cov[i][j] += scale * (v[i] * v[j])
		}
	}
}

// A mixture is the filter's belief.
type mixture struct {
	config     filter.Config
	capacity   int
	components []component // the heaviest is at or near the front

	// turned is the ownship's change of velocity within the components'
	// memory. Measuring a turn by it treats a gradual one as a whole, at any
	// sampling rate, while jitter cancels.
	turned r2.Vec
	// overwhelmed is the size of a turn for which there was no room to split
	// enough, or zero.
	overwhelmed float64
}

// Start lays a bank over the log-range that has the prior's mean and variance.
// MaxSpeed is a speed, so each component's rates are scaled to its own range.
func (m *mixture) Start(first filter.Observation) {
	const (
		width   = 0.3         // of a component, in log-range
		spacing = 1.5 * width // close enough for a smooth sum
		reach   = 4           // in standard deviations
	)
	m.components, m.turned, m.overwhelmed = m.components[:0], r2.Vec{}, 0
	prior := m.config.Start(first)
	variance := prior.Cov[polar.LogRange][polar.LogRange]
	between := max(variance-width*width, 0)

	m.components = append(m.components, component{Gaussian: prior})
	total, square := 1.0, 0.0
	for step := spacing; step <= reach*math.Sqrt(between); step += spacing {
		for _, offset := range [...]float64{-step, step} {
			c := component{Gaussian: prior, logWeight: -offset * offset / (2 * between)}
			c.Mean[polar.LogRange] += offset
			c.Cov[polar.BearingRate][polar.BearingRate] *= math.Exp(-2 * offset)
			c.Cov[polar.LogRangeRate][polar.LogRangeRate] *= math.Exp(-2 * offset)
			m.components = append(m.components, c)
			total += math.Exp(c.logWeight)
			square += math.Exp(c.logWeight) * offset * offset
		}
	}
	for i := range m.components {
		m.components[i].Cov[polar.LogRange][polar.LogRange] = variance - square/total
	}
}

// Predict is the time update of Algorithm 1 for each component, with a chance
// to split before each of its three parts.
func (m *mixture) Predict(step filter.Manoeuvre) (bearing, variance float64) {
	m.turned = r2.Scale(math.Exp(-step.Duration/memory(&m.components[0].Gaussian)), m.turned)
	before, after := step.Split()
	m.run(before)
	m.turn(step.VelocityChange)
	m.run(after)

	m.components = slices.DeleteFunc(m.components, func(c component) bool { return !c.Plausible() })
	if len(m.components) == 0 {
		return math.NaN(), math.NaN()
	}
	g := m.Gaussian()
	return g.Mean[polar.Bearing], g.Cov[polar.Bearing][polar.Bearing]
}

// A leg or a turn below these is a rounding error, which must not decide
// whether components are split.
const leastDuration, leastChange = 1e-6, 1e-9

func (m *mixture) run(leg filter.Manoeuvre) {
	if leg.Duration > leastDuration {
		refine(m, legStep{leg.Duration}, 2*m.capacity)
	}
	m.predict(leg)
}

func (m *mixture) turn(change r2.Vec) {
	if r2.Norm(change) < leastChange {
		return
	}
	m.turned = r2.Add(m.turned, change)
	turn := turnStep{m.turned, m.config.Thresholds}
	if size := r2.Norm(m.turned); !refine(m, turn, 4*m.capacity) && m.mostlyExceeds(turn) {
		m.overwhelmed = max(m.overwhelmed, size)
	} else if size >= m.overwhelmed/2 { // A token turn proves nothing.
		m.overwhelmed = 0
	}
	m.predict(filter.Manoeuvre{VelocityChange: change})
}

// mostlyExceeds reports whether most of the weight lies in components that the
// turn takes past the thresholds at which one Gaussian is trusted.
func (m *mixture) mostlyExceeds(h turnStep) bool {
	var balance float64
	for i := range m.components {
		c := &m.components[i]
		if metrics, err := h.metrics(&c.Gaussian); err != nil || metrics.Exceeds(h.thresholds) {
			balance += math.Exp(c.logWeight)
		} else {
			balance -= math.Exp(c.logWeight)
		}
	}
	return balance > 0
}

func (m *mixture) predict(part filter.Manoeuvre) {
	if part == (filter.Manoeuvre{}) {
		return
	}
	for i := range m.components {
		c := &m.components[i]
		missed := twist(&c.Gaussian, part.Duration)
		c.Gaussian = c.Predict(part, m.config.ProcessNoise)
		c.addOuter(1, &missed)
	}
}

// Skip keeps a run of unused bearings from leaving the mixture over capacity.
func (m *mixture) Skip() { m.reduce() }

func (m *mixture) Update(bearing, noise float64) bool {
	for i := range m.components {
		c := &m.components[i]
		residual, spread := c.Residual(bearing, noise)
		c.logWeight -= residual*residual/(2*spread*spread) + math.Log(spread)
		c.Gaussian = c.Update(bearing, noise)
	}
	m.reduce()
	return true
}

func (m *mixture) Gaussian() filter.Gaussian {
	if len(m.components) == 1 {
		return m.components[0].Gaussian
	}
	sums := belief.Moments{Origin: m.components[0].Mean}
	for i := range m.components {
		c := &m.components[i]
		sums.AddGaussian(math.Exp(c.logWeight), &c.Gaussian)
	}
	return sums.Gaussian()
}

func (m *mixture) Fault() filter.Reason {
	if m.overwhelmed > 0 {
		return filter.ReasonNonGaussian
	}
	return ""
}
