package scenario

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/util/units"
)

func TestRandomCoversTheAwkwardCases(t *testing.T) {
	source := mustLoad(t, "random")
	seen := map[string][]bool{}
	const runs = 300
	for n := range runs {
		s := source.Draw(1, n)
		run := s.Simulate(1, n)
		factor := run.Settings.Range / run.Range(0)
		if factor < 1.0/3 || factor > 3 {
			t.Errorf("run %d: the first guess is wrong by a factor of %v", n, factor)
		}
		crossesNorth := false
		for i, o := range run.Observations[1:] {
			before := run.Observations[i].Bearing
			crossesNorth = crossesNorth || before*o.Bearing < 0 && math.Abs(before) < 1
		}
		for name, found := range map[string]bool{
			"gradual turns":           s.Ownship.Legs[1].TurnTime > 0,
			"instant turns":           s.Ownship.Legs[1].TurnTime == 0,
			"bearings crossing north": crossesNorth,
			"targets astern":          r2.Cos(s.Target.Position, run.Observations[0].Ownship.Velocity) < -0.9,
			"guesses far too long":    factor > 2.5,
			"guesses far too short":   factor < 0.4,
			"ranges over 30 km":       run.Range(0) > 30e3,
			"noise over 1°":           s.Sensor.Noise > units.Degree,
		} {
			seen[name] = append(seen[name], found)
		}
	}
	for name, found := range seen {
		if count := len(slices.DeleteFunc(found, func(yes bool) bool { return !yes })); count < runs/30 {
			t.Errorf("only %d of %d runs have %s", count, runs, name)
		}
	}
}

func TestEvasiveTurnsOnceBetweenOwnshipTurns(t *testing.T) {
	source := mustLoad(t, "evasive")
	for n := range 200 {
		s := source.Draw(1, n)
		turns := s.TargetTurns()
		if len(turns) != 1 {
			t.Fatalf("run %d: the target turns %d times", n, len(turns))
		}
		var before, after int
		for _, own := range s.Turns() {
			if own.End < turns[0].Start {
				before++
			} else if own.Start > turns[0].End {
				after++
			}
		}
		if before < 1 || after < 2 || before+after != len(s.Turns()) {
			t.Errorf("run %d: the target turns at %v, and the ownship at %v", n, turns, s.Turns())
		}
	}
}

func TestHarbourShipsWanderUntold(t *testing.T) {
	source := mustLoad(t, "harbour")
	altered := 0
	for n := range 100 {
		s := source.Draw(1, n)
		if s.Target.Wander.Time == 0 || !s.Simulate(1, n).Settings.EstimateProcessNoise {
			t.Errorf("run %d: the ship does not wander, or q is given", n)
		}
		altered += min(len(s.TargetTurns()), 1)
	}
	if altered < 30 || altered > 90 {
		t.Errorf("%d of 100 ships alter course or speed, want some but not all", altered)
	}
}

func TestObservable(t *testing.T) {
	s := mustLoad(t, "moderate").Draw(1, 1)
	if !s.observable() {
		t.Error("moderate counts as unobservable")
	}
	if s.Ownship.Legs = s.Ownship.Legs[:1]; s.observable() {
		t.Error("moderate counts as observable without its turn")
	}
}
