package filter

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/spatial/r2"
)

// A steering gives the ownship's course at any time.
type steering func(time float64) (course float64)

// turnAt starts on an easterly course, and alters it by the angle at a steady rate.
func turnAt(start, duration, angle float64) steering {
	return func(time float64) float64 {
		return math.Pi/2 + angle*min(max((time-start)/duration, 0), 1)
	}
}

// voyage tracks a target 12 km to the north for an hour, without noise, from an
// ownship at 8 m/s. Its logged course is off by jitter.
func voyage(t *testing.T, c Config, course steering, step int, jitter float64) []Estimate {
	t.Helper()
	tracker, err := NewCFE(c)
	if err != nil {
		t.Fatal(err)
	}
	d := newDice(12)
	velocity := func(course float64) r2.Vec { along, _ := lineOfSight(course); return r2.Scale(8, along) }
	var estimates []Estimate
	var ownship r2.Vec
	for second := range 3601 {
		time := float64(second)
		if second%step == 0 {
			sight := r2.Sub(r2.Vec{X: 3 * time, Y: 12e3}, ownship)
			logged := Cartesian{ownship, velocity(course(time) + jitter*d.NormFloat64())}
			e, err := tracker.Update(Observation{Time: time, Bearing: math.Atan2(sight.X, sight.Y), Ownship: logged})
			if err != nil {
				t.Fatal(err)
			}
			estimates = append(estimates, e)
		}
		ownship = r2.Add(ownship, velocity(course(time+0.5)))
	}
	return estimates
}

// manoeuvres returns the last estimate of each of the ownship's manoeuvres.
func manoeuvres(estimates []Estimate) (last []Estimate) {
	for _, e := range estimates {
		switch {
		case !e.Turned:
		case len(last) > 0 && last[len(last)-1].TurnStart == e.TurnStart:
			last[len(last)-1] = e
		default:
			last = append(last, e)
		}
	}
	return last
}

func closeGuess() Config {
	c := DefaultConfig()
	c.Range, c.RangeError, c.MaxSpeed, c.BearingNoise = 12e3, 0.1, 2, 0.003
	return c
}

func TestVerdictDoesNotDependOnTheSamplingRate(t *testing.T) {
	var want Metrics
	for _, step := range []int{60, 10, 1} {
		// A finer log has more bearings, so each is given less weight.
		c := closeGuess()
		c.BearingNoise *= math.Sqrt(60 / float64(step))
		turns := manoeuvres(voyage(t, c, turnAt(600, 240, 2), step, 0))
		if len(turns) != 1 || math.Abs(turns[0].TurnStart-600) > 60 {
			t.Fatalf("step %d s: the manoeuvres are %+v", step, turns)
		}
		if step == 60 {
			want = turns[0].Metrics
		}
		if diff := cmp.Diff(want, turns[0].Metrics, cmpopts.EquateApprox(0.25, 0)); diff != "" || want.M3 == 0 {
			t.Errorf("step %d s: %+v\n%s", step, want, diff)
		}
	}
}

func TestJitterIsNotATurn(t *testing.T) {
	yaw := func(time float64) float64 { return math.Pi/2 + 0.04*math.Sin(time/20) }
	for _, degrees := range []float64{0.1, 1, 3} {
		for _, course := range []steering{turnAt(0, 1, 0), yaw} {
			for _, e := range voyage(t, DefaultConfig(), course, 5, degrees*math.Pi/180) {
				if e.Turned || e.Status != Unobservable {
					t.Fatalf("%g° of jitter: %+v", degrees, e)
				}
			}
		}
	}
}

func TestOnlyADeliberateTurnRevealsTheRange(t *testing.T) {
	const angle = 0.11 // just enough to count as a turn
	yaw := func(time float64) float64 {
		return turnAt(600, 5, angle)(time) - turnAt(620, 5, angle)(time) + math.Pi/2
	}
	for name, c := range map[string]struct {
		course steering
		want   Status
	}{"a yaw": {yaw, Unobservable}, "a small turn": {turnAt(600, 5, angle), OK}} {
		monitor, turned := NewMonitor(Metrics{}), false
		var e Estimate
		for _, e = range voyage(t, closeGuess(), c.course, 5, 0) {
			if e.Time > 1800 {
				e.State.Cov[logRange][logRange] = 1e-4 // as a tracker may come to believe from its prior alone
			}
			monitor.Assess(&e)
			turned = turned || e.Turned
		}
		if !turned || e.Status != c.want {
			t.Errorf("%s: turned is %v and the status %v, want true and %v", name, turned, e.Status, c.want)
		}
	}
}

func TestManoeuvresAreCounted(t *testing.T) {
	zigzag := func(time float64) float64 { return turnAt(600, 30, 1)(time) - turnAt(690, 30, 1)(time) + math.Pi/2 }
	twoApart := func(time float64) float64 { return turnAt(600, 30, 1)(time) + turnAt(1500, 30, 1)(time) - math.Pi/2 }
	for name, c := range map[string]struct {
		course steering
		jitter float64
		want   int
	}{
		"a slow turn":       {turnAt(600, 1200, 1.5), 0, 1},
		"a turn and jitter": {turnAt(600, 120, 1.5), 0.02, 1},
		"a zigzag":          {zigzag, 0, 2},
		"two turns":         {twoApart, 0.01, 2},
	} {
		if got := len(manoeuvres(voyage(t, closeGuess(), c.course, 2, c.jitter))); got != c.want {
			t.Errorf("%s: %d manoeuvres, want %d", name, got, c.want)
		}
	}
}

func TestStatusFollowsTheThresholds(t *testing.T) {
	for _, c := range []struct {
		thresholds Metrics
		want       Status
	}{{Metrics{}, OK}, {Metrics{Skewness: 1e6}, OK}, {Metrics{Skewness: 1e-6}, Untrusted}, {Metrics{M4: 1e-30}, Untrusted}} {
		config := closeGuess()
		config.Thresholds = c.thresholds
		estimates := voyage(t, config, turnAt(1200, 1, 2), 30, 0)
		got := []Status{estimates[39].Status, estimates[len(estimates)-1].Status}
		if diff := cmp.Diff([]Status{Unobservable, c.want}, got); diff != "" {
			t.Errorf("thresholds %+v:\n%s", c.thresholds, diff)
		}
	}
}

func TestLargeResidualsWithdrawTrust(t *testing.T) {
	monitor := NewMonitor(Metrics{})
	var last Estimate
	for _, last = range voyage(t, closeGuess(), turnAt(1200, 1, 2), 30, 0) {
		monitor.Assess(&last)
	}
	var got []Status
	for range 4 {
		last.Residual = 3 * last.ResidualSpread
		monitor.Assess(&last)
		got = append(got, last.Status)
	}
	if got[0] != OK || got[3] != Untrusted {
		t.Errorf("got %v: want one large residual forgiven, and four not", got)
	}
}
