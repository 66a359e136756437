// Package study compares estimators on the same simulated runs, beside the
// posterior Cramér-Rao bound and a batch fit.
package study

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
	"github.com/logpolar-go/logpolar/internal/util/parallel"
	"github.com/logpolar-go/logpolar/internal/util/progress"
)

// Batch names the least-squares fit of a straight-running target, which a
// study offers beside the trackers.
const Batch = "batch"

// Names lists the estimators that a study can compare.
func Names() []string { return append(estimator.Names(), Batch) }

// MaxRuns is the most runs in one study, which keeps each run's outcome.
const MaxRuns = 1_000_000

// A Plan says what to study.
type Plan struct {
	Name       string // of the scenario
	Source     scenario.Source
	Overrides  scenario.Overrides
	Thresholds *filter.Metrics // nil for the default ones
	Estimators []string        // none for all that can follow the scenario
	Smooth     bool            // score each row as estimated from the whole run

	Seed           uint64
	FirstRun, Runs int
	Cores          int           // 0 for all
	Progress       *progress.Bar // counts runs; may be nil

	// newTracker stands in for estimator.New, if set.
	newTracker func(string, estimator.Settings) (filter.Tracker, error)
}

// Validate returns an error that names what is wrong with the plan.
func (p Plan) Validate() error {
	switch {
	case p.Runs < 1 || p.Runs > MaxRuns:
		return fmt.Errorf("the number of runs must be from 1 to %d", MaxRuns)
	case p.Cores < 0:
		return errors.New("the number of cores must not be negative")
	case p.FirstRun < 0 || p.FirstRun+p.Runs < 0:
		return fmt.Errorf("runs cannot be numbered from %d", p.FirstRun)
	}
	for i, name := range p.Estimators {
		if !slices.Contains(Names(), name) {
			return fmt.Errorf("unknown filter %q: choose from %s", name, strings.Join(Names(), ", "))
		}
		if slices.Contains(p.Estimators[:i], name) {
			return fmt.Errorf("filter %q is named twice", name)
		}
	}
	return nil
}

// Run carries out a study. But for the time of a step, the result does not
// depend on the number of cores.
func Run(ctx context.Context, plan Plan) (*Result, error) {
	if err := plan.Validate(); err != nil {
		return nil, err
	}
	if plan.newTracker == nil {
		plan.newTracker = estimator.New
	}
	if err := plan.chooseEstimators(); err != nil {
		return nil, err
	}
	result := newResult(plan)
	points := len(result.Times)
	bounds, tallies := make([]sums, points), make([]tally, len(plan.Estimators))

	newWorker := func() parallel.Worker[trials] { return (&worker{Plan: plan, points: points}).run }
	err := parallel.Fold(ctx, plan.Runs, plan.Cores, newWorker, func(t *trials) {
		for j := range bounds {
			bounds[j].add(t.bound[j])
		}
		for i := range tallies {
			tallies[i].add(&t.each[i])
		}
		plan.Progress.Add(1)
	})
	if err != nil {
		return nil, err
	}

	for _, b := range bounds {
		result.Bound.OverTime = append(result.Bound.OverTime, b.point(plan.Runs).Errors)
	}
	result.Bound.Errors = result.Bound.OverTime[points-1]
	for i, name := range plan.Estimators {
		result.Estimators = append(result.Estimators, tallies[i].summary(name))
	}
	result.compareWithBatch()
	result.noteFailures()
	return result, nil
}

// chooseEstimators refuses an estimator that cannot follow the scenario, or, if
// none is named, takes all that can.
func (p *Plan) chooseEstimators() error {
	s := p.Overrides.Draw(p.Source, p.Seed, p.FirstRun)
	// An estimator refuses at the first bearing from a second sensor, if ever.
	s.Duration, s.Observers = s.Step, slices.Clone(s.Observers)
	for i := range s.Observers {
		o := &s.Observers[i]
		o.Start, o.Dropout, o.Gaps = 0, 0, nil
	}
	trial := s.Simulate(p.Seed, p.FirstRun)
	refusal := func(name string) error {
		if name == Batch {
			return nil
		}
		tracker, err := estimator.New(name, trial.Settings)
		for i := 0; err == nil && i < len(trial.Observations); i++ {
			_, err = tracker.Update(trial.Observations[i])
		}
		return err
	}
	if len(p.Estimators) == 0 {
		p.Estimators = slices.DeleteFunc(Names(), func(name string) bool { return refusal(name) != nil })
	}
	for _, name := range p.Estimators {
		if err := refusal(name); err != nil {
			return fmt.Errorf("filter %s cannot follow this scenario: %w", name, err)
		}
	}
	return nil
}

// The most intervals between the points of a figure over time.
const scenarioIntervals, familyIntervals = 240, 100

// pointTime returns the time of the j-th of so many points, which is on a step.
func pointTime(s scenario.Scenario, j, points int) float64 {
	return float64(int64(j)*int64(s.Steps())/int64(points-1)) * s.Step
}

// newResult returns what is known of the result before any run.
func newResult(plan Plan) *Result {
	r := &Result{Scenario: plan.Name, Seed: plan.Seed, FirstRun: plan.FirstRun, Runs: plan.Runs}
	_, r.Family = plan.Source.(scenario.Family)
	first := plan.Overrides.Draw(plan.Source, plan.Seed, plan.FirstRun)
	if r.Family {
		for j := range familyIntervals + 1 {
			r.Times = append(r.Times, float64(j)/familyIntervals)
		}
	} else {
		points := min(first.Steps(), scenarioIntervals) + 1
		for j := range points {
			r.Times = append(r.Times, pointTime(first, j, points))
		}
		for _, turn := range first.Turns() {
			r.Turns = append(r.Turns, turn.Start)
		}
	}
	r.notePlan(plan, first)
	return r
}

func (r *Result) compareWithBatch() {
	i := slices.IndexFunc(r.Estimators, func(s Summary) bool { return s.Name == Batch })
	if i < 0 {
		return
	}
	batch := r.Estimators[i].Errors
	for i := range r.Estimators {
		s := &r.Estimators[i]
		s.BatchRatio, s.RelativeBatchRatio = s.Position/batch.Position, s.RelativePosition/batch.RelativePosition
	}
}
