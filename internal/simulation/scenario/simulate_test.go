package scenario

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

func mustLoad(t *testing.T, name string) Source {
	t.Helper()
	source, err := Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return source
}

func near(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("%s = %.5g, want %.5g ± %.2g", what, got, want, within)
	}
}

func bearingError(run *Run, i int) float64 {
	o := run.Observations[i]
	return filter.WrapAngle(o.Bearing - run.Truth[i].Sub(o.Ownship).LPC().Bearing)
}

func TestBuiltins(t *testing.T) {
	type facts struct {
		Bearings int
		Turns    []Span
		Window   Span
		Course   float64 // the ownship's last, in degrees
	}
	for name, want := range map[string]facts{
		"paper":    {2881, []Span{{7200, 7200}, {14400, 14400}, {21600, 21600}}, Span{13800, 14400}, 315},
		"moderate": {33, []Span{{780, 960}}, Span{1840, 1920}, 20},
		"high":     {31, []Span{{900, 900}}, Span{1725, 1800}, 146},
	} {
		s := mustLoad(t, name).Draw(1, 1)
		observations := s.Simulate(1, 1).Observations
		v := observations[len(observations)-1].Ownship.Velocity
		got := facts{len(observations), s.Turns(), s.ErrorWindow(), units.Compass(math.Atan2(v.X, v.Y))}
		if diff := cmp.Diff(want, got, roughly); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestPositionIsTheIntegralOfVelocity(t *testing.T) {
	route := Route{r2.Vec{X: 5, Y: 7}, []Leg{
		{Course: 1, Speed: 4},
		{Start: 10, TurnTime: 30, Course: -4, Speed: 9},
		{Start: 40, Course: 0.5, Speed: 9},
		{Start: 55, TurnTime: 20, Course: 0.5001, Speed: 1},
	}}
	const dt, steps = 0.002, 50000
	position, h := route.Position, newFollower(route)
	for k := range steps {
		position = r2.Add(position, r2.Scale(dt, h.at((float64(k)+0.5)*dt).velocity()))
	}
	// A follower that is asked only once must come to the same place.
	fresh := newFollower(route)
	if diff := cmp.Diff(position, fresh.at(steps*dt).position, cmpopts.EquateApprox(0, 1e-5)); diff != "" {
		t.Error(diff)
	}
}

func TestProcessNoise(t *testing.T) {
	s := mustLoad(t, "high").Draw(1, 1)
	const runs = 4000
	var x, vx, guesses []float64
	for n := range runs {
		run := s.Simulate(1, n)
		end := run.Truth[len(run.Truth)-1]
		x, vx = append(x, end.Position.X), append(vx, end.Velocity.X)
		guesses = append(guesses, math.Log(run.Settings.Range/run.Range(0)))
	}
	q, time := s.Target.ProcessNoise, s.Duration
	near(t, "variance of x over qT³/3", stat.Variance(x, nil)/(q*time*time*time/3), 1, 0.08)
	near(t, "variance of vx over qT", stat.Variance(vx, nil)/(q*time), 1, 0.08)
	near(t, "their correlation", stat.Correlation(x, vx, nil), math.Sqrt(3)/2, 0.02)
	near(t, "mean log of the first guess's factor", stat.Mean(guesses, nil), 0, 0.03)
	near(t, "its variance", stat.Variance(guesses, nil), math.Log(1.25), 0.02)
}

func TestWander(t *testing.T) {
	s := mustLoad(t, "moderate").Draw(1, 1)
	s.Step, s.Duration = 10, 1e6
	s.Target.ProcessNoise, s.Target.Wander = 0, Wander{Course: 0.1, Speed: 0.2, Time: 100}
	run, leg := s.Simulate(1, 1), s.Target.Legs[0]
	var courses, speeds []float64
	var worstSlip float64
	for i, truth := range run.Truth[1:] {
		courses = append(courses, filter.WrapAngle(math.Atan2(truth.Velocity.X, truth.Velocity.Y)-leg.Course))
		speeds = append(speeds, r2.Norm(truth.Velocity)-leg.Speed)
		before := run.Truth[i]
		expected := r2.Add(before.Position, r2.Scale(s.Step/2, r2.Add(before.Velocity, truth.Velocity)))
		worstSlip = max(worstSlip, r2.Norm(r2.Sub(truth.Position, expected)))
	}
	near(t, "spread of the course", stat.StdDev(courses, nil), 0.1, 0.005)
	near(t, "spread of the speed", stat.StdDev(speeds, nil), 0.2, 0.01)
	near(t, "correlation after one time constant", stat.Correlation(courses[10:], courses[:len(courses)-10], nil), 2/math.E, 0.03)
	near(t, "slip between position and velocity", worstSlip, 0, 1e-3)
}

func TestSensor(t *testing.T) {
	s := Paper()
	s.Step = 1
	s.Sensor = Sensor{Noise: 0.001, Outliers: 0.1, Dropout: 0.25, Gaps: []Span{{1000, 1799}}}
	run := s.Simulate(1, 1)
	var tame []float64
	for i, o := range run.Observations {
		if o.Time >= 1000 && o.Time < 1800 {
			t.Fatalf("a bearing at %v s, in the gap", o.Time)
		}
		if e := bearingError(run, i); math.Abs(e) < 0.005 {
			tame = append(tame, e)
		}
	}
	near(t, "share received", float64(len(run.Observations))/28000, 0.75, 0.01)
	near(t, "share not wild", float64(len(tame))/float64(len(run.Observations)), 0.9, 0.01)
	near(t, "noise", stat.StdDev(tame, nil), 0.001, 0.00003)

	s.Sensor.Dropout = 1
	if got := s.Simulate(1, 1).Observations; len(got) != 2 || got[1].Time != s.Duration {
		t.Errorf("with every bearing missed, %d remain; want the first and last", len(got))
	}
}

func TestRunDependsOnlyOnSeedAndNumber(t *testing.T) {
	for _, name := range Names() {
		source := mustLoad(t, name)
		simulate := func(seed uint64, n int) *Run { return source.Draw(seed, n).Simulate(seed, n) }
		want, reused := simulate(3, 4), simulate(4, 3)
		if want.Observations[0].Bearing == reused.Observations[0].Bearing {
			t.Errorf("%s: seed and number can be swapped", name)
		}
		source.Draw(3, 4).SimulateInto(reused, 3, 4)
		if diff := cmp.Diff(want, reused); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

func TestOverridesLeaveTheBearings(t *testing.T) {
	overrides := Overrides{RangeError: 0.01, WithholdProcessNoise: true, WithholdBearingNoise: true}
	for _, name := range Names() {
		source := mustLoad(t, name)
		plain, run := source.Draw(1, 2).Simulate(1, 2), overrides.Draw(source, 1, 2).Simulate(1, 2)
		for i := range plain.Observations {
			plain.Observations[i].Noise = 0 // A sensor's stated noise is withheld too.
		}
		if !cmp.Equal(plain.Observations, run.Observations) {
			t.Errorf("%s: the bearings changed", name)
		}
		near(t, name+": first guess over the truth", run.Settings.Range/run.Range(0), 1, 0.04)
		told, usual := run.Settings, filter.DefaultConfig()
		if !told.EstimateBearingNoise || !told.EstimateProcessNoise || told.BearingNoise != usual.BearingNoise || told.ProcessNoise != usual.ProcessNoise {
			t.Errorf("%s: a withheld noise level leaks: %+v", name, told)
		}
	}
}

func TestMeanRangeError(t *testing.T) {
	s := Paper()
	s.Sensor.Gaps = []Span{{95, 205}}
	run := s.Simulate(1, 1)
	// The error is 15 m for each second, and changes its sign at every row.
	estimated := func(i int) float64 { return run.Range(i) + float64(i%2*2-1)*15*run.Observations[i].Time }
	near(t, "in the paper's window", run.MeanRangeError(s.ErrorWindow(), estimated), 15*14100/150e3, 1e-9)
	near(t, "in a gap", run.MeanRangeError(Span{100, 200}, estimated), 15*90/150e3, 1e-9)
}
