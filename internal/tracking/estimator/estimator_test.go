package estimator_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
)

// These tests hold every estimator to what filter.Tracker promises.

func eachEstimator(t *testing.T, test func(t *testing.T, name string)) {
	for _, name := range estimator.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, name)
		})
	}
}

// easyRun is the paper's scenario, thinned to a bearing every five minutes.
// Even one Gaussian copes with it.
func easyRun() *scenario.Run {
	s := scenario.Paper()
	s.Step = 300
	return s.Simulate(1, 1)
}

func track(t *testing.T, name string, s estimator.Settings, observations []filter.Observation) []filter.Estimate {
	t.Helper()
	tracker, err := estimator.New(name, s)
	if err != nil {
		t.Fatal(err)
	}
	estimates := make([]filter.Estimate, len(observations))
	for i, o := range observations {
		if estimates[i], err = tracker.Update(o); err != nil {
			t.Fatal(err)
		}
	}
	return estimates
}

func rangeError(run *scenario.Run, estimates []filter.Estimate, i int) float64 {
	return math.Abs(estimates[i].Range()/run.Range(i) - 1)
}

func TestUnknownName(t *testing.T) {
	_, err := estimator.New("ekf", estimator.Defaults("ekf"))
	if err == nil || !strings.Contains(err.Error(), `"ekf"`) || !strings.Contains(err.Error(), "auto") {
		t.Errorf("got %v", err)
	}
}

func TestBadSettingsAreNamed(t *testing.T) {
	eachEstimator(t, func(t *testing.T, name string) {
		for want, spoil := range map[string]func(*filter.Config){
			"BearingNoise": func(c *filter.Config) { c.BearingNoise = 0 },
			"(Range,":      func(c *filter.Config) { c.Range = -5 },
			"RangeError":   func(c *filter.Config) { c.RangeError = math.NaN() },
			"MaxSpeed":     func(c *filter.Config) { c.MaxSpeed = math.Inf(1) },
			"ProcessNoise": func(c *filter.Config) { c.ProcessNoise = -1e-9 },
			"kurtosis":     func(c *filter.Config) { c.Thresholds.Kurtosis = math.NaN() },
		} {
			s := estimator.Defaults(name)
			spoil(&s.Config)
			tracker, err := estimator.New(name, s)
			_, smoothErr := estimator.Smooth(name, s, nil)
			if tracker != nil || err == nil || !strings.Contains(err.Error(), want) || smoothErr == nil {
				t.Errorf("got %v and %v, want errors that name %s", err, smoothErr, want)
			}
		}
	})
}

func TestBadObservationsAreNamedAndChangeNothing(t *testing.T) {
	eachEstimator(t, func(t *testing.T, name string) {
		run := easyRun()
		want := track(t, name, run.Settings, run.Observations[:30])
		tracker, _ := estimator.New(name, run.Settings)
		for i, good := range run.Observations[:30] {
			for word, spoil := range map[string]func(*filter.Observation){
				"time":      func(o *filter.Observation) { o.Time = math.NaN() },
				"backwards": func(o *filter.Observation) { o.Time -= 301 },
				"bearing":   func(o *filter.Observation) { o.Bearing = math.Inf(1) },
				"noise":     func(o *filter.Observation) { o.Noise = -1 },
				"position":  func(o *filter.Observation) { o.Ownship.Position.Y = math.NaN() },
				"velocity":  func(o *filter.Observation) { o.Ownship.Velocity.X = 1e300 },
			} {
				if i == 0 && word == "backwards" {
					continue
				}
				bad := good
				spoil(&bad)
				if _, err := tracker.Update(bad); err == nil || !strings.Contains(err.Error(), word) {
					t.Fatalf("got %v, want an error that says %q", err, word)
				}
			}
			if got, err := tracker.Update(good); err != nil || got != want[i] {
				t.Fatalf("row %d: %v\n%s", i, err, cmp.Diff(want[i], got))
			}
		}
	})
}

func TestRotatingTheScenarioRotatesTheAnswer(t *testing.T) {
	eachEstimator(t, func(t *testing.T, name string) {
		run := easyRun()
		answer := func(angle float64) filter.Cartesian {
			turn := func(c filter.Cartesian, by float64) filter.Cartesian {
				return filter.Cartesian{Position: r2.Rotate(c.Position, -by, r2.Vec{}), Velocity: r2.Rotate(c.Velocity, -by, r2.Vec{})}
			}
			observations := slices.Clone(run.Observations)
			for i := range observations {
				o := &observations[i]
				o.Bearing, o.Ownship = o.Bearing+angle, turn(o.Ownship, angle)
			}
			return turn(track(t, name, run.Settings, observations)[len(observations)-1].Target(), -angle)
		}
		want := answer(0)
		for _, angle := range []float64{1, math.Pi, math.Pi + 0.2, -20} {
			if diff := cmp.Diff(want, answer(angle), cmpopts.EquateApprox(1e-4, 1e-4)); diff != "" {
				t.Errorf("by %g:\n%s", angle, diff)
			}
		}
	})
}

func TestOutliersDoNotLoseTheTrack(t *testing.T) {
	eachEstimator(t, func(t *testing.T, name string) {
		run := easyRun()
		for _, i := range []int{0, 30, 50, 51} {
			run.Observations[i].Bearing += 2
		}
		estimates := track(t, name, run.Settings, run.Observations)
		if e := rangeError(run, estimates, len(estimates)-1); e > 0.05 {
			t.Errorf("the final range is %.0f %% off", 100*e)
		}
		for i := 10; i < len(estimates); i++ {
			if outlier := i == 30 || i == 50 || i == 51; outlier != (estimates[i].Status == filter.Outlier) {
				t.Errorf("row %d is %v", i, estimates[i].Status)
			}
		}
	})
}

// A young track expects almost any bearing, so these pass its gate.
func TestAnEarlyOutlierDoesNotLoseTheTrack(t *testing.T) {
	eachEstimator(t, func(t *testing.T, name string) {
		for row := range 3 {
			for _, deviations := range []float64{20, -50} {
				run := easyRun()
				run.Observations[row].Bearing += deviations * run.Settings.BearingNoise
				estimates := track(t, name, run.Settings, run.Observations)
				if e := rangeError(run, estimates, len(estimates)-1); e > 0.05 {
					t.Errorf("with row %d off by %g deviations, the final range is %.0f %% off", row, deviations, 100*e)
				}
			}
		}
	})
}

func TestNeverOKWithoutATurn(t *testing.T) {
	eachEstimator(t, func(t *testing.T, name string) {
		source, err := scenario.Load("random")
		if err != nil {
			t.Fatal(err)
		}
		for number := range 5 {
			s := source.Draw(1, number)
			s.Ownship.Legs, s.Step = s.Ownship.Legs[:1], s.Duration/50
			run := s.Simulate(1, number)
			smoothed, err := estimator.Smooth(name, run.Settings, run.Observations)
			if err != nil {
				t.Fatal(err)
			}
			for _, e := range append(track(t, name, run.Settings, run.Observations), smoothed...) {
				if e.Status == filter.OK {
					t.Fatalf("run %d is ok at %g s", number, e.Time)
				}
			}
		}
	})
}

func TestSmoothingMendsTheFirstLeg(t *testing.T) {
	eachEstimator(t, func(t *testing.T, name string) {
		run := easyRun()
		run.Settings.Range, run.Settings.RangeError = 1.2*run.Settings.Range, 0.2
		smoothed, err := estimator.Smooth(name, run.Settings, run.Observations)
		if err != nil {
			t.Fatal(err)
		}
		for i := range smoothed {
			if e := rangeError(run, smoothed, i); e > 0.07 {
				t.Fatalf("row %d is %.0f %% off, and the first guess only 20 %%", i, 100*e)
			}
		}
	})
}

// Whatever passes validation must give numbers, however little sense it makes.
func TestNonsenseGivesFiniteEstimates(t *testing.T) {
	eachEstimator(t, func(t *testing.T, name string) {
		rng := rand.New(rand.NewPCG(2, 0))
		magnitude := func(least, most float64) float64 { return least * math.Pow(most/least, rng.Float64()) }
		scatter := func(least, most float64) r2.Vec {
			return r2.Scale(magnitude(least, most)*float64(rng.IntN(2)), r2.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64()})
		}
		trials := 40
		if name == "auto" {
			trials = 400 // It has the most paths, and some are rare.
		}
		for trial := range trials {
			s := estimator.Defaults(name)
			s.EstimateBearingNoise, s.EstimateProcessNoise = trial%2 == 0, trial%3 == 0
			s.BearingNoise, s.Range, s.RangeError = magnitude(1e-9, 3), magnitude(1e-3, 1e8), magnitude(1e-9, 1e3)
			s.MaxSpeed, s.ProcessNoise = magnitude(1e-9, 1e6), magnitude(1e-12, 1e6)*float64(rng.IntN(2))
			observations := make([]filter.Observation, 25+trial%4/3*50)
			var o filter.Observation
			for i := range observations {
				o.Time += magnitude(1e-6, 1e7) * float64(min(rng.IntN(5), 1))
				o.Bearing += scatter(1e-9, 10).X
				o.Ownship = o.Ownship.Add(filter.Cartesian{Position: scatter(1e-3, 1e6), Velocity: scatter(1e-6, 1e3)})
				observations[i] = o
			}
			smoothed, err := estimator.Smooth(name, s, observations)
			if err != nil {
				t.Fatalf("trial %d: %v", trial, err)
			}
			for i, e := range append(track(t, name, s, observations), smoothed...) {
				low, high := e.RangeInterval()
				m := e.Metrics
				sum := low + high + e.Course() + e.Speed() + e.Residual + e.ResidualSpread + m.M3 + m.M4 + m.Skewness + m.Kurtosis
				for _, row := range e.CartesianCov() {
					sum += mat.Sum(mat.NewVecDense(4, row[:]))
				}
				if math.IsNaN(sum) || math.IsInf(sum, 0) || !(0 < low && low <= high) {
					t.Fatalf("trial %d, row %d: %+v", trial, i, e)
				}
			}
		}
	})
}
