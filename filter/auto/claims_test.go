package auto_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
)

// A score sums up some trials, in percentages. Each trial counts alike.
type score struct {
	miss    float64 // the mean final error over the range, each at most a half
	ok      float64 // of the rows
	covered float64 // of the ok rows
	alerted float64 // of the trials, that reported a manoeuvre of the target
}

// scoreOf leaves the rows before the given time out of ok and covered.
func scoreOf(all []trial, from float64) (s score) {
	each := 100 / float64(len(all))
	for _, r := range all {
		s.miss += each * min(r.miss(r.estimates[r.last()]), 0.5)
		if slices.ContainsFunc(r.estimates, func(e filter.Estimate) bool { return e.Status == filter.TargetManoeuvre }) {
			s.alerted += each
		}
		first := slices.IndexFunc(r.estimates, func(e filter.Estimate) bool { return e.Time >= from })
		for i, e := range r.estimates[first:] {
			if share := each / float64(len(r.estimates)-first); e.Status == filter.OK {
				if s.ok += share; r.covers(first + i) {
					s.covered += share
				}
			}
		}
	}
	s.covered *= 100 / s.ok
	return s
}

// check holds s to a limit: no more miss or alerted, and no less ok or covered.
func (s score) check(t *testing.T, limit score) {
	t.Helper()
	t.Logf("%.2f", s)
	if !(s.miss <= limit.miss && s.ok >= limit.ok && s.covered >= limit.covered && s.alerted <= limit.alerted) {
		t.Errorf("the score is %.2f, and its limit %.2f", s, limit)
	}
}

type dice struct{ *rand.Rand }

func (d dice) between(low, high float64) float64 { return low + (high-low)*d.Float64() }
func (d dice) sign() float64                     { return float64(2*d.IntN(2) - 1) }

func withhold(_ dice, s *scenario.Scenario) {
	s.Prior.WithholdBearingNoise, s.Prior.WithholdProcessNoise = true, true
}

// turnTogether makes the target turn or slow while the ownship turns.
func turnTogether(d dice, s *scenario.Scenario) {
	withhold(d, s)
	leg := s.Target.Legs[0]
	leg.Start, leg.TurnTime = s.Ownship.Legs[1+d.IntN(len(s.Ownship.Legs)-1)].Start+d.between(-120, 60), d.between(60, 300)
	if d.IntN(2) == 0 {
		leg.Speed *= d.between(0.3, 0.8)
	} else {
		leg.Course += d.sign() * d.between(15, 70) * degree
	}
	s.Target.Legs = []scenario.Leg{s.Target.Legs[0], leg}
}

// patrol follows a slow, drifting target for four hours, with precise bearings.
func patrol(d dice, s *scenario.Scenario) {
	withhold(d, s)
	s.Step, s.Duration, s.Sensor.Noise = 20, 4*3600, s.Sensor.Noise/5
	s.Target = scenario.Target{Route: scenario.Route{Position: s.Target.Position, Legs: []scenario.Leg{{Speed: 1}}}, ProcessNoise: 3e-4}
	leg := s.Ownship.Legs[0]
	for s.Ownship.Legs = nil; leg.Start < s.Duration; leg.Start, leg.Course = leg.Start+900, leg.Course+2 {
		s.Ownship.Legs = append(s.Ownship.Legs, leg)
	}
}

// TestClaims bounds the measured figures, and those on the kinds of log that the
// tracker's heuristics are for. docs/internals.md says which case holds each.
func TestClaims(t *testing.T) {
	for _, c := range []struct {
		name, family string
		runs         int
		change       func(dice, *scenario.Scenario)
		spoil        func(d dice, previous float64) (nextError float64)
		limit        score
	}{
		{"wandering", "harbour", 100, nil, nil, score{6.2, 71, 93.2, 5}},
		{"evasive", "evasive", 100, nil, nil, score{3.5, 65, 96.5, 100}},
		{"evasive with q", "evasive", 100, func(_ dice, s *scenario.Scenario) { s.Prior.WithholdProcessNoise = false }, nil, score{2.9, 66, 92, 100}},
		{"turning together", "harbour", 100, turnTogether, nil, score{9, 66, 86.5, 100}},
		{"nothing given", "random", 100, withhold, nil, score{2.7, 62, 98.5, 3}},
		{"too fast", "random", 100, func(_ dice, s *scenario.Scenario) { s.Prior.MaxSpeed = 1.5 }, nil, score{2.6, 62, 87.5, 3}},
		{"patrol", "harbour", 40, patrol, nil, score{4.8, 91, 97, 20}},
		{"dense", "evasive", 40, func(_ dice, s *scenario.Scenario) { s.Step /= 10 }, nil, score{1.3, 68, 98, 100}},
		{"a dozen bearings", "random", 200, func(d dice, s *scenario.Scenario) { withhold(d, s); s.Step = math.Floor(s.Duration / 12) }, nil, score{5.3, 53, 99.5, 2}},
		{"correlated noise", "random", 100, func(d dice, s *scenario.Scenario) { withhold(d, s); s.Sensor.Noise /= 3 },
			func(d dice, previous float64) float64 { return 0.6*previous + 0.24*degree*d.NormFloat64() }, score{6.2, 58, 96.5, 6}},
		{"heavy tails", "random", 100, func(d dice, s *scenario.Scenario) { withhold(d, s); s.Sensor.Noise = 0.1 * degree },
			func(d dice, _ float64) float64 { return 0.2 * degree * d.NormFloat64() / math.Sqrt(d.ExpFloat64()) }, score{1.7, 61, 98, 5}},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			d := dice{rand.New(rand.NewPCG(7, 0))}
			all := simulate(t, c.family, c.runs, func(s *scenario.Scenario) {
				if c.change != nil {
					c.change(d, s)
				}
			})
			for n, r := range all {
				for i, extra := 0, 0.0; c.spoil != nil && i < len(r.Observations); i++ {
					extra = c.spoil(d, extra)
					r.Observations[i].Bearing += extra
				}
				all[n].estimates = track(t, r.Run)
			}
			scoreOf(all, 0).check(t, c.limit)
		})
	}
}

// silence has an hour with no bearings, in which the ownship turns and the
// target may too. So many turns of the ownship follow.
func silence(d dice, s *scenario.Scenario, targetTurns bool, turnsAfter int) {
	const from, to = 2700, 6300
	s.Step, s.Sensor.Noise, s.Sensor.Gaps = 30, d.between(0.1, 0.6)*degree, []scenario.Span{{Start: from, End: to}}
	s.Prior.Range, s.Target.Position = 10e3, r2.Scale(d.between(8e3, 25e3), r2.Unit(s.Target.Position))
	starts, leg := []float64{0, 900, 1800, d.between(from, to)}, scenario.Leg{Speed: d.between(4, 8)}
	for s.Duration = to + d.between(100, 900); len(starts) < 4+turnsAfter; s.Duration += 900 {
		starts = append(starts, s.Duration)
	}
	s.Ownship.Legs = nil
	for _, leg.Start = range starts {
		leg.Course += d.sign() * d.between(60, 140) * degree
		s.Ownship.Legs = append(s.Ownship.Legs, leg)
	}
	leg = scenario.Leg{Course: s.Target.Legs[0].Course, Speed: d.between(2, 7)}
	if s.Target.Legs = []scenario.Leg{leg}; targetTurns {
		leg.Start, leg.Course = d.between(from, to), leg.Course+d.sign()*d.between(30, 170)*degree
		s.Target.Legs = append(s.Target.Legs, leg)
	}
}

func TestAnHourOfSilence(t *testing.T) {
	for _, c := range []struct {
		name        string
		targetTurns bool
		turnsAfter  int
		limit       score
	}{
		{"the target turned", true, 1, score{11, 36, 93, 100}},
		{"and three turns follow", true, 3, score{3.5, 65, 96, 100}},
		{"the target held on", false, 1, score{2.4, 46, 95.5, 2}},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			d := dice{rand.New(rand.NewPCG(8, 0))}
			all := trials(t, "random", 80, func(s *scenario.Scenario) {
				if silence(d, s, c.targetTurns, c.turnsAfter); d.IntN(2) == 0 {
					withhold(d, s)
				}
			})
			scoreOf(all, 6300).check(t, c.limit)
			for _, r := range all {
				for _, e := range r.estimates {
					if e.Status == filter.OK && 6300 < e.Time && e.Time < r.Ownship.Legs[4].Start {
						t.Fatalf("ok at %g s, before a new turn", e.Time)
					}
				}
			}
		})
	}
}
