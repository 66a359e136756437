package plan_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/fix"
	"github.com/logpolar-go/logpolar/filter/plan"
)

// A hunter has two bearings of a target at the origin, and walks to a third
// place. The best, the worst and a middling one must each keep their promise.
func TestPromisesForAStillTarget(t *testing.T) {
	const sigma, walk, trials = 0.02, 600, 150
	options := fix.Options{BearingNoise: sigma}
	tracker, err := fix.NewTracker(options)
	if err != nil {
		t.Fatal(err)
	}
	stops := []r2.Vec{{X: -300, Y: -1000}, {Y: -1000}}
	var e filter.Estimate
	for _, from := range stops {
		if e, err = tracker.Update(filter.Observation{Bearing: math.Atan2(-from.X, -from.Y), Ownship: filter.Cartesian{Position: from}}); err != nil {
			t.Fatal(err)
		}
	}
	candidates, err := plan.Rank(e, plan.Options{Still: true, Speed: 1, Horizon: walk, Interval: walk})
	if err != nil {
		t.Fatal(err)
	}

	rng, previous := rand.New(rand.NewPCG(1, 0)), 0.0
	for _, c := range []plan.Candidate{candidates[0], candidates[len(candidates)/2], candidates[len(candidates)-1]} {
		next := r2.Add(stops[1], r2.Scale(c.Speed*walk, r2.Vec{X: math.Sin(c.Course), Y: math.Cos(c.Course)}))
		var squares float64
		for range trials {
			var bearings []fix.Bearing
			for _, from := range append(stops[:2:2], next) {
				bearings = append(bearings, fix.Bearing{From: from, Angle: math.Atan2(-from.X, -from.Y) + sigma*rng.NormFloat64()})
			}
			f, _ := fix.Locate(bearings, options)
			squares += r2.Norm2(f.Place)
		}
		got, promised := math.Sqrt(squares/trials), c.RangeError*e.Range()
		if math.Abs(got/promised-1) > 0.2 || got < previous {
			t.Errorf("on %.0f° the error is %.1f m, and %.1f m was promised", c.Course*180/math.Pi, got, promised)
		}
		previous = got
	}
}
