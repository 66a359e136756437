package study

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
)

func newPlan(t testing.TB, name string, runs int, estimators ...string) Plan {
	t.Helper()
	source, err := scenario.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return Plan{Name: name, Source: source, Estimators: estimators, Seed: 1, FirstRun: 1, Runs: runs}
}

func mustRun(t testing.TB, plan Plan) *Result {
	t.Helper()
	result, err := Run(t.Context(), plan)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

var exactly = cmp.Options{
	cmpopts.IgnoreFields(Summary{}, "StepTime"),
	cmp.Comparer(func(a, b Figure) bool { return a == b || a.Missing() && b.Missing() }),
}

func near(t *testing.T, what string, got Figure, want, within float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= within) {
		t.Errorf("%s = %.6g, want %.6g ± %.2g", what, got, want, within)
	}
}

// The reference figures come from an independent batch fit, over 200 other runs.
func TestBatchFitMeetsTheBound(t *testing.T) {
	for name, reference := range map[string]float64{"moderate": 88, "high": 109} {
		result := mustRun(t, newPlan(t, name, 400, Batch))
		batch := result.Estimators[0]
		near(t, name+": RMS error", batch.Position, reference, 0.15*reference)
		near(t, name+": over the bound", batch.Position/result.Bound.Position, 1.05, 0.12)
		if batch.OverKilometre != 0 {
			t.Errorf("%s: %d runs end over 1 km off", name, batch.OverKilometre)
		}
	}
}

func TestSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	plan := newPlan(t, "random", 40, "cfe", Batch)
	many := mustRun(t, plan)
	plan.Cores = 1
	if diff := cmp.Diff(mustRun(t, plan), many, exactly); diff != "" {
		t.Error(diff)
	}
}

func TestSplitsByRunNumber(t *testing.T) {
	plan := newPlan(t, "moderate", 4, Names()...)
	whole := mustRun(t, plan)
	plan.FirstRun, plan.Runs = 3, 2
	for i, part := range mustRun(t, plan).Estimators {
		if diff := cmp.Diff(whole.Estimators[i].Outcomes[2:], part.Outcomes, exactly); diff != "" {
			t.Errorf("%s:\n%s", part.Name, diff)
		}
	}
}

func TestTableStatesItsThresholdsAndLongErrorsInKilometres(t *testing.T) {
	plan := newPlan(t, "high", 1, "cfe")
	plan.Thresholds = &filter.Metrics{Skewness: 7.5}
	result := mustRun(t, plan)
	result.Estimators[0].Position = 2.78e6
	var table strings.Builder
	if err := result.WriteTable(&table); err != nil || !strings.Contains(table.String(), "7.5 for skewness") || !strings.Contains(table.String(), " 2780 km") {
		t.Errorf("error %v, table:\n%s", err, &table)
	}
}

func TestSmoothingMendsTheFirstLeg(t *testing.T) {
	plan := newPlan(t, "moderate", 10, "auto")
	filtered := mustRun(t, plan).Estimators[0].OverTime[5].Position
	plan.Smooth = true
	if smoothed := mustRun(t, plan).Estimators[0].OverTime[5].Position; !(smoothed < filtered/3) {
		t.Errorf("after five minutes the RMS error is %.0f m smoothed, and %.0f m filtered", smoothed, filtered)
	}
}

// A script is a tracker that is handed the truth, and spoils it as a test wishes.
type script struct {
	run   *scenario.Run
	row   int
	spoil func(*filter.Estimate) error
}

func (s *script) Update(o filter.Observation) (filter.Estimate, error) {
	e := filter.Estimate{Time: o.Time, Ownship: o.Ownship}
	e.State.Mean = s.run.Truth[s.row].Sub(o.Ownship).LPC().Vector()
	e.State.Cov = [4][4]float64{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 0.01}}
	s.row++
	err := s.spoil(&e)
	return e, err
}

// scripted studies a script on s, with a target that has no random motion.
func scripted(t *testing.T, s scenario.Scenario, spoil func(*filter.Estimate) error) (*Result, *scenario.Run) {
	t.Helper()
	s.Target.ProcessNoise = 0
	run := s.Simulate(1, 1)
	return mustRun(t, Plan{
		Source: s, Estimators: []string{"cfe"}, Runs: 3,
		newTracker: func(string, estimator.Settings) (filter.Tracker, error) { return &script{run: run, spoil: spoil}, nil },
	}), run
}

func TestFiguresOfAKnownError(t *testing.T) {
	// The range is 10 % long, and then from the sixth hour 30 % long. The
	// status is ok from the fourth hour.
	result, run := scripted(t, scenario.Paper(), func(e *filter.Estimate) error {
		if e.Time > 6*3600 {
			e.State.Mean[3] += math.Log(1.3)
		} else {
			e.State.Mean[3] += math.Log(1.1)
		}
		if e.Time > 4*3600 {
			e.Status = filter.OK
		}
		return nil
	})
	s, finalRange := result.Estimators[0], run.Range(len(run.Truth)-1)
	near(t, "position error", s.Position, 0.3*finalRange, 1e-6)
	near(t, "its median", s.PositionMedian, 0.3*finalRange, 1e-6)
	near(t, "relative range error", s.RelativeRange, 0.3, 1e-12)
	near(t, "NEES", s.NEES, math.Pow(math.Log(1.3)/0.1, 2), 1e-9)
	near(t, "coverage", s.Coverage, 0, 0)
	near(t, "coverage half-way", s.OverTime[120].Coverage, 1, 0)
	near(t, "range error half-way", s.OverTime[120].Range, 0.1*186e3, 1e-6)
	near(t, "mean range error", s.MeanRangeError, 0.1*185250/150e3, 1e-4)
	near(t, "ok before the turn", s.OKBeforeTurn, 0, 0)
	near(t, "ok after it", s.OKAfterTurn, 2.0/3, 1e-12)
	near(t, "coverage of ok rows", s.OKCoverage, 0.5, 1e-12)
	near(t, "their width", s.OKWidth, 1.2*2*math.Sinh(0.196), 1e-4)
	if s.Lost != 3 || s.OverKilometre != 3 || s.Failed != 0 {
		t.Errorf("%d lost, %d over 1 km and %d failed, want 3, 3 and 0", s.Lost, s.OverKilometre, s.Failed)
	}
}

func TestCountsReportedManoeuvres(t *testing.T) {
	s := scenario.Paper()
	s.Target.Legs = []scenario.Leg{{Speed: 12}, {Start: 10000, Course: 1, Speed: 12}, {Start: 20000, Speed: 12}}
	result, _ := scripted(t, s, func(e *filter.Estimate) error {
		if e.Time == 500 || e.Time == 600 || e.Time >= 10300 && e.Time < 11000 {
			e.Status = filter.TargetManoeuvre
		}
		return nil
	})
	near(t, "turns reported", result.Estimators[0].Detected, 0.5, 0)
	near(t, "delay", result.Estimators[0].Delay, 300, 0)
	near(t, "runs with a false report", result.Estimators[0].FalseReports, 1, 0)
}

func TestFailedRunsAreLostAndCounted(t *testing.T) {
	for cause, fail := range map[string]func(*filter.Estimate) error{
		"gave up":     func(*filter.Estimate) error { return errors.New("gave up") },
		"panic: lost": func(*filter.Estimate) error { panic("lost") },
		"not finite":  func(e *filter.Estimate) error { e.State.Mean[1] = math.NaN(); return nil },
	} {
		result, _ := scripted(t, scenario.Paper(), func(e *filter.Estimate) error {
			if e.Status = filter.OK; e.Time == 28000+10 {
				return fail(e)
			}
			return nil
		})
		s := result.Estimators[0]
		if s.Failed != 3 || s.Lost != 3 || !strings.Contains(strings.Join(result.Notes, " "), cause) {
			t.Errorf("%s: %d failed and %d lost, with the notes %q", cause, s.Failed, s.Lost, result.Notes)
		}
		near(t, cause+": error of the last position held", s.Position, 800*12.5, 1e-6)
		near(t, cause+": coverage", s.Coverage, 0, 0)
		near(t, cause+": ok rows", s.OKAfterTurn, 2080.0/2160, 1e-12)
		if _, err := json.Marshal(result); err != nil {
			t.Errorf("%s: %v", cause, err)
		}
	}
}

func BenchmarkStudy(b *testing.B) {
	for _, cores := range []int{1, 2} {
		b.Run(fmt.Sprintf("cores=%d", cores), func(b *testing.B) {
			plan := newPlan(b, "paper", 100, "ukf", "cfe")
			plan.Cores = cores
			b.ReportAllocs()
			for b.Loop() {
				mustRun(b, plan)
			}
		})
	}
}
