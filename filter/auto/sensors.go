package auto

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/fixed"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// A sensor is what a track has learnt of one source of bearings.
type sensor struct {
	number  int     // as its observations give it
	bias    float64 // as of the last search
	scatter scatter
}

// place returns the index in t.sensors of the sensor with the given number,
// which it adds if it is new. Nodes and hypotheses know sensors by that index.
func (t *tracker) place(number int) int {
	for i := range t.sensors {
		if t.sensors[i].number == number {
			return i
		}
	}
	t.sensors, t.search.noise = append(t.sensors, sensor{number: number}), append(t.search.noise, t.guessedNoise(len(t.sensors)+1))
	return len(t.sensors) - 1
}

// guessedNoise stands for the noise of one of so many sensors, until its bearings show it. A lone sensor's
// do so long before they give a range. Those of several give one at once, so their guess errs high.
func (t *tracker) guessedNoise(sensors int) float64 {
	const rough = 5 * math.Pi / 180 // as of a sonobuoy
	if sensors > 1 && t.options.EstimateBearingNoise {
		return max(t.config.BearingNoise, rough)
	}
	return t.config.BearingNoise
}

// estimateNoises revises each sensor's noise. If found is set, the search's
// last pass was over its best hypothesis; if not, it may have failed for the
// noises that it assumed.
func (t *tracker) estimateNoises(found bool) {
	s, sums := &t.search, make([]residualSum, len(t.sensors))
	if found {
		s.sumResiduals(sums)
	}
	for i := range t.sensors {
		s.noise[i] = t.sensors[i].scatter.estimate(s.noise[i], t.guessedNoise(len(t.sensors)), sums[i])
	}
}

// concludeBiases takes the sensors' biases, and any suspect, from a search.
func (t *tracker) concludeBiases(weights []float64) {
	e, kept := &t.latest, t.search.kept
	for j := range t.sensors {
		t.sensors[j].bias = 0
		for i, h := range kept {
			t.sensors[j].bias += weights[i] * h.bias[j]
		}
	}
	suspect, discord := blame(kept, weights)
	if e.Suspect, e.SuspectBias, t.discord = 0, 0, discord && suspect < 0; suspect >= 0 {
		e.Suspect, e.SuspectBias = t.sensors[suspect].number, t.sensors[suspect].bias
	}
}

// transfer returns a state that is relative to one observer as it is, the given
// time later, relative to another, and the derivative of the one by the other.
func transfer(g *filter.Gaussian, from, to filter.Cartesian, elapsed float64) (filter.Gaussian, fixed.Matrix) {
	before := filter.LPCOf(g.Mean).Cartesian()
	target := before.Add(from)
	target.Position = r2.Add(target.Position, r2.Scale(elapsed, target.Velocity))
	after := target.Sub(to)
	jacobian := polar.Transition(before.Position, before.Velocity, after.Position, after.Velocity, elapsed)
	return filter.Gaussian{Mean: after.LPC().Vector(), Cov: fixed.Sandwich(&jacobian, &g.Cov)}, jacobian
}
