package auto_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
)

func TestAnOutlierAtTheStartCostsLittle(t *testing.T) {
	t.Parallel()
	var clean, spoilt float64
	for i, r := range trials(t, "moderate", 50, nil) {
		r.Observations[0].Bearing += float64(20+6*i) * degree
		clean, spoilt = math.Hypot(clean, r.miss(r.estimates[r.last()])), math.Hypot(spoilt, r.miss(track(t, r.Run)[r.last()]))
	}
	if spoilt > 1.3*clean {
		t.Errorf("the error grew %.2f times", spoilt/clean)
	}
}

// With neither noise given, the search is free to explain outliers away:
// as loud noise, as wander, or as a target that began alongside.
func TestOutliersCostLittleWhenNothingIsGiven(t *testing.T) {
	shift := func(observations []filter.Observation, by float64) {
		for i := range observations {
			observations[i].Bearing += by
		}
	}
	between := func(rng *rand.Rand, lo, hi float64) float64 { return (lo + (hi-lo)*rng.Float64()) * degree }
	for name, spoil := range map[string]func(*rand.Rand, []filter.Observation){
		"the first":       func(rng *rand.Rand, o []filter.Observation) { shift(o[:1], between(rng, 20, 340)) },
		"the first three": func(rng *rand.Rand, o []filter.Observation) { shift(o[:3], between(rng, 20, 340)) },
		"five in a row": func(rng *rand.Rand, o []filter.Observation) {
			shift(o[8+rng.IntN(len(o)-20):][:5], between(rng, 20, 90))
		},
		"one in five": func(rng *rand.Rand, o []filter.Observation) {
			for i := rng.IntN(5); i < len(o); i += 3 + rng.IntN(5) {
				shift(o[i:i+1], between(rng, 20, 340))
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			rng := rand.New(rand.NewPCG(3, 0))
			var clean, spoilt, alerted float64
			for _, r := range trials(t, "random", 100, func(s *scenario.Scenario) {
				s.Prior.WithholdBearingNoise, s.Prior.WithholdProcessNoise = true, true
			}) {
				spoil(rng, r.Observations)
				clean = math.Hypot(clean, r.miss(r.estimates[r.last()]))
				r.estimates = track(t, r.Run)
				spoilt, alerted = math.Hypot(spoilt, r.miss(r.estimates[r.last()])), alerted+scoreOf([]trial{r}, 0).alerted/100
			}
			t.Logf("the RMS error grew %.2f times, and %.0f runs reported a manoeuvre", spoilt/clean, alerted)
			if alerted > 4 {
				t.Error("that is too many")
			}
			if most := cmp.Or(map[string]float64{"the first three": 1.5}[name], 1.15); spoilt > most*clean {
				t.Errorf("that is over %g", most)
			}
		})
	}
}
