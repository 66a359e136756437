package plan_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/plan"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
)

var (
	runs   = flag.Int("runs", 30, "encounters in the simulation of the best turn")
	seed   = flag.Uint64("seed", 1, "its seed")
	chosen = flag.String("filter", estimator.Default, "its estimator")
)

// An encounter is a run of the random family, cut short where a turn was due.
type encounter struct {
	run      *scenario.Run
	number   int
	cut, end int // the last observation before the new leg, and on it
}

// TestBestTurnBeatsHoldingAndChance sails each choice against the same target,
// with the same errors in the bearings.
func TestBestTurnBeatsHoldingAndChance(t *testing.T) {
	for turn, name := range []string{"first turn", "second turn"} {
		t.Run(name, func(t *testing.T) {
			var best, hold, chance, promised []float64
			for _, e := range encounters(t, turn) {
				now, interval := e.track(t, e.run.Observations[:e.cut+1]), e.run.Observations[1].Time
				candidates, err := plan.Rank(now, plan.Options{
					Horizon: e.run.Observations[e.end].Time - now.Time, Interval: interval, Thresholds: e.run.Settings.Thresholds,
				})
				if err != nil {
					t.Fatal(err)
				}
				held := slices.IndexFunc(candidates, func(c plan.Candidate) bool { return c.Hold })
				anywhere := 2 * math.Pi * rand.New(rand.NewPCG(*seed, uint64(e.number))).Float64()
				promised = append(promised, candidates[0].RangeError)
				best = append(best, e.sail(t, candidates[0].Course))
				hold = append(hold, e.sail(t, candidates[held].Course))
				chance = append(chance, e.sail(t, anywhere))
			}
			t.Logf("%d encounters, filter %s; size of the log-range error at the end of the leg", len(best), *chosen)
			mean := summarise(t, "best", best)
			if mean > 0.8*summarise(t, "random", chance) || mean > 0.8*summarise(t, "hold", hold) {
				t.Error("the best turn does not cut the mean error by a fifth")
			}
			// The mean size of a Gaussian error is √(2/π) of its deviation.
			promise := stat.Mean(promised, nil) * math.Sqrt(2/math.Pi)
			t.Logf("promised mean %5.1f %%", 100*promise)
			if mean > 2*promise || mean < promise/2 {
				t.Error("the best turn's error is not within a factor of 2 of its promise")
			}
		})
	}
}

// encounters returns runs that are cut before the ownship's turn of the given
// index, and that last as long as the leg after it would have.
func encounters(t *testing.T, turn int) (list []encounter) {
	family, err := scenario.Load("random")
	if err != nil {
		t.Fatal(err)
	}
	for n := 0; len(list) < *runs; n++ {
		s := family.Draw(*seed, n)
		turns := append(s.Turns(), scenario.Span{Start: s.Duration})
		if len(turns) > turn+1 {
			cut := int(math.Ceil(turns[turn].Start/s.Step)) - 1
			list = append(list, encounter{s.Simulate(*seed, n), n, cut, int(turns[turn+1].Start / s.Step)})
		}
	}
	return list
}

func (e encounter) track(t *testing.T, observations []filter.Observation) (last filter.Estimate) {
	tracker, err := estimator.New(*chosen, e.run.Settings)
	if err != nil {
		t.Fatal(err)
	}
	for _, o := range observations {
		if last, err = tracker.Update(o); err != nil {
			t.Fatal(err)
		}
	}
	return last
}

// sail runs the new leg, and returns the size of the final log-range error.
func (e encounter) sail(t *testing.T, course float64) float64 {
	observations := slices.Clone(e.run.Observations[:e.end+1])
	from := observations[e.cut]
	velocity := r2.Scale(r2.Norm(from.Ownship.Velocity), r2.Vec{X: math.Sin(course), Y: math.Cos(course)})
	var sight r2.Vec
	for i := e.cut + 1; i <= e.end; i++ {
		o, target := &observations[i], e.run.Truth[i].Position
		planned := r2.Sub(target, o.Ownship.Position)
		o.Ownship = filter.Cartesian{Position: r2.Add(from.Ownship.Position, r2.Scale(o.Time-from.Time, velocity)), Velocity: velocity}
		sight = r2.Sub(target, o.Ownship.Position)
		o.Bearing += math.Atan2(sight.X, sight.Y) - math.Atan2(planned.X, planned.Y)
	}
	return math.Abs(math.Log(e.track(t, observations).Range() / r2.Norm(sight)))
}

func summarise(t *testing.T, name string, sizes []float64) (mean float64) {
	slices.Sort(sizes)
	mean = stat.Mean(sizes, nil)
	t.Logf("%-8s mean %5.1f %%, median %5.1f %%, nine in ten under %5.1f %%", name, 100*mean,
		100*stat.Quantile(0.5, stat.Empirical, sizes, nil), 100*stat.Quantile(0.9, stat.Empirical, sizes, nil))
	return mean
}
