package filter_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/auto"
)

const degree = math.Pi / 180

func newAuto(c filter.Config) (filter.Tracker, error) {
	return auto.New(c, auto.Options{EstimateBearingNoise: true})
}

// both runs a test on a recursive tracker and on auto.
func both(t *testing.T, test func(*testing.T, maker)) {
	t.Run("cfe", func(t *testing.T) { test(t, filter.NewCFE) })
	t.Run("auto", func(t *testing.T) { test(t, newAuto) })
}

// zigzag returns an hour's bearings of a still target 8 km to the north, from
// an ownship that turns every 15 minutes, and settings that suit them.
func zigzag(seed uint64, noise float64) (filter.Config, []filter.Observation) {
	random, c := rand.New(rand.NewPCG(seed, 0)), filter.DefaultConfig()
	c.BearingNoise, c.Range, c.RangeError, c.MaxSpeed, c.ProcessNoise = noise, 8e3, 0.2, 2, 0
	var observations []filter.Observation
	var position r2.Vec
	for i := range 360 {
		velocity := r2.Vec{X: 5 - 10*float64(i/90%2)}
		observations = append(observations, filter.Observation{
			Time: 10 * float64(i), Bearing: math.Atan2(-position.X, 8e3) + noise*random.NormFloat64(),
			Ownship: filter.Cartesian{Position: position, Velocity: velocity},
		})
		position = r2.Add(position, r2.Scale(10, velocity))
	}
	return c, observations
}

func count(estimates []filter.Estimate, reason filter.Reason) (n int) {
	for _, e := range estimates {
		if e.Reason == reason {
			n++
		}
	}
	return n
}

func TestEveryStatusButOKHasAReason(t *testing.T) {
	check := func(t *testing.T, m maker) {
		for n := range 3 {
			run := simulate(t, "evasive", n)
			run.Observations[30].Bearing++
			estimates := m.track(t, run.Settings.Config, run.Observations)
			smoothed, err := filter.Smooth(estimates)
			if err != nil {
				t.Fatal(err)
			}
			for _, e := range append(smoothed, estimates...) {
				if (e.Status == filter.OK) != (e.Reason == "") {
					t.Fatalf("%v for the reason %q", e.Status, e.Reason)
				}
			}
			if first, outlier := estimates[0].Reason, estimates[30].Reason; first != filter.ReasonNoTurn || outlier != filter.ReasonOutlier {
				t.Errorf("the reasons are %q at the start, and %q for an outlier", first, outlier)
			}
		}
	}
	both(t, check)
	each(t, check)
}

func TestSeveralTargetsAreNamed(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	both(t, func(t *testing.T, m maker) {
		for name, offset := range map[string]func(i int) float64{
			"two in turn":    func(i int) float64 { return float64(i%2) * 4 * degree },
			"three in turn":  func(i int) float64 { return float64(i%3) * 10 * degree },
			"five at random": func(int) float64 { return float64(random.IntN(5)) * 50 * degree },
		} {
			c, observations := zigzag(1, 0.2*degree)
			for i := range observations {
				observations[i].Bearing += offset(i)
			}
			estimates := m.track(t, c, observations)[90:]
			if ok := count(estimates, ""); ok > 0 || count(estimates, filter.ReasonSeveralTargets) == 0 {
				t.Errorf("%s: %d rows are ok, and the last is %q", name, ok, estimates[len(estimates)-1].Reason)
			}
		}
	})
}

func TestOneTargetIsNotTakenForSeveral(t *testing.T) {
	both(t, func(t *testing.T, m maker) {
		for _, noise := range []float64{1, 5, 15} {
			c, observations := zigzag(2, noise*degree)
			if n := count(m.track(t, c, observations), filter.ReasonSeveralTargets); n > 0 {
				t.Errorf("%d rows with %g° of noise", n, noise)
			}
		}
		// The ownship circles the target, whose bearing steps by 20°.
		c, observations := zigzag(2, degree)
		c.Range = 300
		for i := range observations {
			angle := 20 * degree * float64(i)
			observations[i].Bearing = -math.Pi/2 - angle
			observations[i].Ownship = filter.Cartesian{
				Position: r2.Rotate(r2.Vec{X: 300}, angle, r2.Vec{}), Velocity: r2.Rotate(r2.Vec{Y: 30 * 20 * degree}, angle, r2.Vec{}),
			}
		}
		if e := m.track(t, c, observations)[100]; e.Status != filter.OK {
			t.Errorf("a close pass is %q", e.Reason)
		}
	})
}

func TestPositionErrorIsAllowedFor(t *testing.T) {
	both(t, func(t *testing.T, m maker) {
		last := func(p filter.PositionError) filter.Estimate {
			c, observations := zigzag(3, 0.1*degree)
			for i := range observations {
				observations[i].PositionError = p
			}
			return m.track(t, c, observations)[359]
		}
		spread := func(e filter.Estimate) float64 { return math.Sqrt(e.State.Cov[3][3]) }
		exact, jittery := last(filter.PositionError{}), last(filter.PositionError{Independent: 80})
		if angle := 80 / jittery.Range(); math.Abs(jittery.BearingNoise/angle-1) > 0.05 || spread(jittery) < 2*spread(exact) {
			t.Errorf("a noise of %g for jitter of %g; a spread of %g for %g", jittery.BearingNoise, angle, spread(jittery), spread(exact))
		}
		if e := last(filter.PositionError{Correlated: 30, CorrelationTime: 600}); e.Status != filter.OK || spread(e) < 1.5*spread(exact) {
			t.Errorf("30 m that last: %q, with a spread of %g for %g", e.Reason, spread(e), spread(exact))
		}
		if e := last(filter.PositionError{Correlated: 500, CorrelationTime: 600}); e.Reason != filter.ReasonPositionError {
			t.Errorf("500 m that last: %q", e.Reason)
		}
	})
}

func TestAMistypedTimeIsOutlived(t *testing.T) {
	both(t, func(t *testing.T, m maker) {
		for _, mistyped := range []int{0, 20} {
			c, observations := zigzag(4, 0.2*degree)
			observations[mistyped].Time += 86400
			tracker, refused := m.must(t, c), 0
			var e filter.Estimate
			for _, o := range observations {
				var err error
				if e, err = tracker.Update(o); err != nil {
					refused++
				}
			}
			if refused != 2 || e.Status != filter.OK || math.Abs(e.Target().Position.Y-8e3) > 400 {
				t.Errorf("row %d: %d refused; it ends %v at %v", mistyped, refused, e.Status, e.Target())
			}
		}
	})
}

func TestLateBearingsDoNotEndATrack(t *testing.T) {
	c, observations := zigzag(4, 0.2*degree)
	tracker := maker(filter.NewCFE).must(t, c)
	for i, o := range append(observations, observations[:10]...) {
		if _, err := tracker.Update(o); (err != nil) != (i >= len(observations)) {
			t.Fatalf("observation %d: %v", i, err)
		}
	}
}

func TestRecursiveTrackersRefuseWhatTheyCannotHonour(t *testing.T) {
	check := func(t *testing.T, m maker) {
		c := filter.DefaultConfig()
		if _, err := m.must(t, c).Update(filter.Observation{Sensor: 1}); err == nil || !strings.Contains(err.Error(), "several sensors") {
			t.Errorf("a second sensor gave %v", err)
		}
		c.BiasError = degree
		if _, err := m(c); err == nil || !strings.Contains(err.Error(), "BiasError") {
			t.Errorf("a bias gave %v", err)
		}
	}
	check(t, filter.NewUKF)
	each(t, check)
}
