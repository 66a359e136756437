package auto

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

// shadowing returns a log in which the ownship zigzags 15 km astern of a
// target, on legs of 20 minutes, and the true ranges.
func shadowing(count int, step float64) (observations []filter.Observation, ranges []float64) {
	rng := rand.New(rand.NewPCG(5, 0))
	var ownship r2.Vec
	for i := range count {
		time := step * float64(i)
		velocity := r2.Vec{X: 5 * float64(2*(int(time/1200+0.5)%2)-1), Y: 4}
		sight := r2.Sub(r2.Vec{Y: 15e3 + 4*time}, ownship)
		observations = append(observations, filter.Observation{
			Time: time, Bearing: math.Atan2(sight.X, sight.Y) + testNoise*rng.NormFloat64(),
			Ownship: filter.Cartesian{Position: ownship, Velocity: velocity},
		})
		ranges = append(ranges, r2.Norm(sight))
		ownship = r2.Add(ownship, r2.Scale(step, velocity))
	}
	return observations, ranges
}

func TestLongStreamStaysBoundedAndRight(t *testing.T) {
	const count, step = 40_000, 5 // 55 hours, so the history has to forget
	observations, ranges := shadowing(count, step)
	tracker := &tracker{config: filter.DefaultConfig(), options: Options{true, true}}
	var effort, searches, covered int
	for i, o := range observations {
		e, err := tracker.Update(o)
		if err != nil {
			t.Fatal(err)
		}
		if tracker.schedule.searches > searches {
			effort, searches = effort+tracker.search.effort, tracker.schedule.searches
		}
		if low, high := e.RangeInterval(); e.Status == filter.OK && low < ranges[i] && ranges[i] < high && high < 2*low {
			covered++
		}
	}
	if covered < count*9/10 {
		t.Errorf("only %d of %d rows were ok, right and precise", covered, count)
	}
	if budget := mostCredit + reserve + count*(creditPerBearing+creditPerSecond*step); effort > int(budget) {
		t.Errorf("the searches visited %d nodes, on a budget of %g", effort, budget)
	}
	if nodes := tracker.history.nodes; len(nodes) > mostNodes || nodes[0].time == 0 {
		t.Errorf("the history has %d nodes, from %g s", len(nodes), nodes[0].time)
	} else if recent := count*step - nodes[len(nodes)-5].first; recent > 600 {
		t.Errorf("the last five nodes span %g s, too coarse to show a manoeuvre", recent)
	}
}

func TestSmoothCoversALogLongerThanTheHistory(t *testing.T) {
	observations, ranges := shadowing(2500, 120) // 83 hours
	c := filter.DefaultConfig()
	c.BearingNoise = testNoise
	smoothed, err := Smooth(c, Options{}, observations)
	if err != nil {
		t.Fatal(err)
	}
	for i, e := range smoothed {
		if e.Time != observations[i].Time || math.Abs(e.Range()/ranges[i]-1) > 0.15 {
			t.Fatalf("row %d: %.0f m at %g s, want %.0f m", i, e.Range(), e.Time, ranges[i])
		}
	}
}

func TestALostTrackStartsAgain(t *testing.T) {
	observations, ranges := shadowing(900, 10)
	for i := 300; i < len(observations); i++ {
		// The same scene turned about: another ship has taken the contact's place.
		o := &observations[i]
		o.Bearing += math.Pi
		o.Ownship.Position = r2.Sub(r2.Scale(2, observations[299].Ownship.Position), o.Ownship.Position)
		o.Ownship.Velocity = r2.Scale(-1, o.Ownship.Velocity)
	}
	c := filter.DefaultConfig()
	c.BearingNoise = testNoise
	smoothed, err := Smooth(c, Options{}, observations)
	if err != nil {
		t.Fatal(err)
	}
	for _, i := range []int{0, 290, 400, 899} {
		if e := smoothed[i]; math.Abs(e.Range()/ranges[i]-1) > 0.15 || e.Status != filter.OK {
			t.Errorf("row %d: %.0f m and %v, want %.0f m and ok", i, e.Range(), e.Status, ranges[i])
		}
	}
}

func TestWhatCallsASearch(t *testing.T) {
	sinceSearch := func(thresholds filter.Metrics) int {
		observations, _ := shadowing(362, 5) // The second turn is at row 360.
		tracker := &tracker{config: filter.DefaultConfig()}
		tracker.config.Thresholds = thresholds
		for _, o := range observations {
			if _, err := tracker.Update(o); err != nil {
				t.Fatal(err)
			}
		}
		return tracker.schedule.bearings
	}
	if strict, lax := sinceSearch(filter.Metrics{Skewness: 1e-9}), sinceSearch(filter.Metrics{}); strict != 0 || lax == 0 {
		t.Errorf("after a turn, the last search was %d bearings ago with strict thresholds, and %d with none", strict, lax)
	}
	for spread, want := range map[float64]bool{1.1: false, 3: true} {
		s, e := schedule{period: 10, credit: mostCredit}, filter.Estimate{BearingNoise: 1, ResidualSpread: spread}
		if s.due(&e, 1, false) != want {
			t.Errorf("a search is due after a bearing predicted to %g noises: want %v", spread, want)
		}
	}
}
