package gsf

import (
	"cmp"
	"math"
	"slices"

	"github.com/logpolar-go/logpolar/filter/internal/belief"
	"github.com/logpolar-go/logpolar/filter/internal/fixed"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

const (
	// leastLogWeight is that of a point six deviations from a Gaussian's mean.
	leastLogWeight = -18
	// alike is the Bhattacharyya distance within which two heavy components
	// are merged. Equal ones 0.4 deviations apart are this close.
	alike = 0.02
	// unrelated is a distance beyond which dropping is better than merging.
	unrelated = 100
)

// reduce prunes and merges until the mixture is within its capacity.
func (m *mixture) reduce() {
	slices.SortFunc(m.components, func(a, b component) int { return cmp.Compare(b.logWeight, a.logWeight) })
	heaviest := m.components[0].logWeight
	for i := range m.components {
		c := &m.components[i]
		if c.logWeight -= heaviest; c.logWeight < leastLogWeight {
			m.components = m.components[:i]
			break
		}
	}
	if len(m.components) == 1 {
		return
	}

	for i := range m.components {
		m.components[i].measure()
	}
	m.merge(alike)
	for tolerance := 2 * alike; len(m.components) > m.capacity && tolerance < unrelated; tolerance *= 2 {
		m.merge(tolerance)
	}
	m.components = m.components[:min(len(m.components), m.capacity)]
}

// merge lets each component, from the heaviest down, join the nearest heavier
// one that is within the tolerance. A light one may go further to do so.
func (m *mixture) merge(tolerance float64) {
	kept := m.components[:1]
	for i := 1; i < len(m.components); i++ {
		c := &m.components[i]
		var nearest *component
		least := tolerance / c.importance()
		for k := range kept {
			if other := &kept[k]; c.mayBeWithin(least, other) {
				if d := c.distance(other); d < least {
					nearest, least = other, d
				}
			}
		}
		if nearest != nil {
			nearest.absorb(c)
		} else {
			kept = append(kept, *c)
		}
	}
	m.components = kept
}

// absorb gives c the weight, mean and covariance of the pair.
func (c *component) absorb(other *component) {
	ratio := math.Exp(other.logWeight - c.logWeight)
	sums := belief.Moments{Origin: c.Mean}
	sums.AddGaussian(1, &c.Gaussian)
	sums.AddGaussian(ratio, &other.Gaussian)
	c.Gaussian, c.logWeight = sums.Gaussian(), c.logWeight+math.Log1p(ratio)
	c.measure()
}

func (c *component) measure() {
	root, _ := fixed.Cholesky(&c.Cov) // A singular one has no volume, and so never merges.
	c.logVolume = logDiagonal(&root)
}

func logDiagonal(l *fixed.Matrix) float64 { return math.Log(l[0][0] * l[1][1] * l[2][2] * l[3][3]) }

// mayBeWithin is a quick test that rules out most pairs: the gap in any one
// coordinate puts a floor under the distance.
func (c *component) mayBeWithin(distance float64, other *component) bool {
	for _, i := range [...]int{polar.LogRange, polar.LogRangeRate, polar.BearingRate} {
		if gap := c.Mean[i] - other.Mean[i]; gap*gap > 4*distance*(c.Cov[i][i]+other.Cov[i][i]) {
			return false
		}
	}
	return true
}

// distance returns the Bhattacharyya distance between two measured components.
// It ignores their weights, so a light one that differs is not swallowed.
func (c *component) distance(other *component) float64 {
	var average fixed.Matrix
	for i := range average {
		for j := range i + 1 {
			average[i][j] = (c.Cov[i][j] + other.Cov[i][j]) / 2
		}
	}
	root, ok := fixed.Cholesky(&average)
	if !ok {
		return math.Inf(1)
	}
	gap := polar.Difference(c.Mean, other.Mean)
	scaled := fixed.Solve(&root, gap)
	return fixed.Dot(&gap, &scaled)/8 + logDiagonal(&root) - (c.logVolume+other.logVolume)/2
}
