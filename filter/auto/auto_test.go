package auto_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/auto"
	"github.com/logpolar-go/logpolar/internal/simulation/batchfit"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
)

const degree = math.Pi / 180

// A trial is one simulated run, tracked.
type trial struct {
	scenario.Scenario
	*scenario.Run
	estimates []filter.Estimate
}

// trials is simulate, and tracks each run.
func trials(t *testing.T, name string, runs int, change func(*scenario.Scenario)) []trial {
	t.Helper()
	all := simulate(t, name, runs, change)
	for i := range all {
		all[i].estimates = track(t, all[i].Run)
	}
	return all
}

// simulate makes runs of a built-in scenario, after an optional change to it.
func simulate(t *testing.T, name string, runs int, change func(*scenario.Scenario)) []trial {
	t.Helper()
	source, err := scenario.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	all := make([]trial, runs)
	for i := range all {
		s := source.Draw(11, i)
		if change != nil {
			change(&s)
		}
		all[i] = trial{Scenario: s, Run: s.Simulate(11, i)}
	}
	return all
}

func track(t testing.TB, run *scenario.Run) []filter.Estimate {
	t.Helper()
	s := run.Settings
	tracker, err := auto.New(s.Config, auto.Options{EstimateBearingNoise: s.EstimateBearingNoise, EstimateProcessNoise: s.EstimateProcessNoise})
	if err != nil {
		t.Fatal(err)
	}
	estimates := make([]filter.Estimate, len(run.Observations))
	for i, o := range run.Observations {
		if estimates[i], err = tracker.Update(o); err != nil {
			t.Fatal(err)
		}
	}
	return estimates
}

func (r trial) last() int { return len(r.estimates) - 1 }

func (r trial) covers(i int) bool {
	low, high := r.estimates[i].RangeInterval()
	return low <= r.Range(i) && r.Range(i) <= high
}

// miss returns a final position error, as a share of the range.
func (r trial) miss(e filter.Estimate) float64 {
	return r2.Norm(r2.Sub(e.Target().Position, r.Truth[r.last()].Position)) / r.Range(r.last())
}

// againstBatch returns the RMS final error over that of the batch fit.
func againstBatch(t *testing.T, all []trial) float64 {
	var own, reference float64
	for _, r := range all {
		fit, err := batchfit.Fit(r.Settings.Config, r.Observations)
		if err != nil {
			t.Fatal(err)
		}
		own, reference = math.Hypot(own, r.miss(r.estimates[r.last()])), math.Hypot(reference, r.miss(fit))
	}
	return own / reference
}

func TestReachesTheBatchFitWithHonestIntervals(t *testing.T) {
	for _, name := range []string{"moderate", "high", "random"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			const runs = 600 // enough that chance alone keeps the coverage within bounds
			all, covered := trials(t, name, runs, nil), 0.0
			for _, r := range all {
				if r.covers(r.last()) {
					covered++
				}
			}
			if ratio := againstBatch(t, all); ratio > 1.04 || covered < 0.925*runs || covered > 0.975*runs {
				t.Errorf("%.2f times the batch fit's error, and %g of %d covered", ratio, covered, runs)
			}
		})
	}
}

func TestAVagueGuessCostsLittleOnThePaperScenario(t *testing.T) {
	var errors []float64
	for _, r := range trials(t, "paper", 6, func(s *scenario.Scenario) { s.Prior.RangeError = 1 }) {
		errors = append(errors, r.MeanRangeError(r.ErrorWindow(), func(i int) float64 { return r.estimates[i].Range() }))
	}
	if mean := stat.Mean(errors, nil); !(mean < 0.008) {
		t.Errorf("the mean range error is %.1f %%", 100*mean)
	}
}

func TestManoeuvreIsReportedAndRecoveredFrom(t *testing.T) {
	t.Parallel()
	var reported, early, recovered int
	for _, r := range trials(t, "evasive", 40, nil) {
		first := slices.IndexFunc(r.estimates, func(e filter.Estimate) bool { return e.Status == filter.TargetManoeuvre })
		switch {
		case first < 0:
		case r.estimates[first].Time < r.TargetTurns()[0].Start:
			early++
		default:
			reported++
		}
		if e := r.estimates[r.last()]; e.Status == filter.OK && r.miss(e) < 0.1 {
			recovered++
		}
	}
	if reported < 33 || early > 0 || recovered < 35 {
		t.Errorf("of 40 runs, %d reported the turn, %d cried wolf and %d recovered", reported, early, recovered)
	}
}

func TestNoiseLevelsAreEstimated(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ sigma, q float64 }{{0.03 * degree, 1e-3}, {0.3 * degree, 1e-2}, {3 * degree, 1e-5}} {
		var sigmas, qs []float64
		for _, r := range trials(t, "paper", 20, func(s *scenario.Scenario) {
			s.Step, s.Sensor.Noise, s.Sensor.Outliers, s.Target.ProcessNoise = 60, c.sigma, 0.03, c.q
			s.Prior.WithholdBearingNoise, s.Prior.WithholdProcessNoise = true, true
		}) {
			e := r.estimates[r.last()]
			sigmas, qs = append(sigmas, e.BearingNoise/c.sigma), append(qs, e.ProcessNoise/c.q)
		}
		if sigma := stat.GeometricMean(sigmas, nil); math.Abs(sigma-1) > 0.15 {
			t.Errorf("%+v: the bearing noise came out %.2f times the truth", c, sigma)
		}
		// Loud bearings of a steady target put only an upper limit on q.
		if q := stat.GeometricMean(qs, nil); c.q > 1e-5 && (q < 0.3 || q > 3) {
			t.Errorf("%+v: the process noise came out %.2f times the truth", c, q)
		}
	}
}

func TestRoundedBearingsAreNotTakenForPreciseOnes(t *testing.T) {
	fine := simulate(t, "moderate", 5, func(s *scenario.Scenario) {
		s.Step, s.Sensor.Noise, s.Prior.WithholdBearingNoise = 2, 0.01*degree, true
	})
	for _, r := range append(fine, simulate(t, "random", 60, func(s *scenario.Scenario) {
		s.Sensor.Noise, s.Prior.WithholdBearingNoise, s.Prior.WithholdProcessNoise = s.Sensor.Noise/10, true, true
	})...) {
		for i := range r.Observations {
			r.Observations[i].Bearing = degree * math.Round(r.Observations[i].Bearing/degree)
		}
		r.estimates = track(t, r.Run)
		misread := slices.ContainsFunc(r.estimates, func(e filter.Estimate) bool {
			return e.Status == filter.Outlier || e.Status == filter.TargetManoeuvre
		})
		if e := r.estimates[r.last()]; misread || r.miss(e) > 0.05 && r.Step == 2 {
			t.Errorf("an outlier or a manoeuvre: %v; final error %.3f, noise %.3f°", misread, r.miss(e), e.BearingNoise/degree)
		}
	}
}

func TestAConfidentWrongGuessGivesWay(t *testing.T) {
	t.Parallel()
	factor := 3.0
	all := trials(t, "random", 100, func(s *scenario.Scenario) {
		factor = 1 / factor
		s.Prior.Range, s.Prior.RangeError = factor*r2.Norm(s.Target.Position), 0.1
	})
	if ratio := againstBatch(t, all); ratio > 1.1 {
		t.Errorf("%.2f times the batch fit's error", ratio)
	}
}
