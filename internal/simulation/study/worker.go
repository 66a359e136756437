package study

import (
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/bound"
	"github.com/logpolar-go/logpolar/internal/simulation/batchfit"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
)

// trials are what one run yields.
type trials struct {
	bound []sums  // at each point
	each  []trial // for each estimator
}

// A worker does one run after another, in memory that it reuses.
type worker struct {
	Plan
	points int

	scenario  scenario.Scenario
	current   scenario.Run
	pointRows []int     // the latest observation at each point
	ranges    []float64 // estimated, at each observation
	// The clock is read once for each block of estimates, since reading it
	// takes a good part of the time of a step.
	block [128]filter.Estimate
	scorer
}

func (w *worker) run(i int, out *trials) error {
	number := w.FirstRun + i
	w.scenario = w.Overrides.Draw(w.Source, w.Seed, number)
	w.scenario.SimulateInto(&w.current, w.Seed, number)
	if w.Thresholds != nil {
		w.current.Settings.Thresholds = *w.Thresholds
	}
	w.pointRows = w.pointRows[:0]
	for j := range w.points {
		t := pointTime(w.scenario, j, w.points)
		_, end := w.current.Rows(scenario.Span{Start: t, End: t})
		w.pointRows = append(w.pointRows, end-1)
	}

	if out.each == nil {
		out.bound, out.each = make([]sums, w.points), make([]trial, len(w.Estimators))
	}
	if err := w.bound(out.bound); err != nil {
		return fmt.Errorf("run %d: %w", number, err)
	}
	for k, name := range w.Estimators {
		t := &out.each[k]
		*t = trial{points: t.points[:0]}
		if name == Batch {
			w.fit(t)
		} else {
			w.track(name, t)
		}
		t.Run, t.Bound = number, out.bound[w.points-1].point(1).Position
	}
	return nil
}

// bound follows the bound along the run's own true track. It takes the
// target's turns and wander as known, so for those it is lower than need be.
func (w *worker) bound(points []sums) error {
	limit, err := w.scenario.NewBound(w.current.Settings.RangeError, w.current.Settings.MaxSpeed)
	if err != nil {
		return err
	}
	var cov bound.Cov
	next := 0
	for j, row := range w.pointRows {
		for ; next <= row; next++ {
			if cov, err = limit.Update(w.current.Observations[next], w.current.Truth[next].Position); err != nil {
				return err
			}
		}
		sight := r2.Sub(w.current.Truth[row].Position, w.current.Observations[row].Ownship.Position)
		points[j] = score{trueRange: r2.Norm(sight), positionError: cov.PositionError(), rangeError: cov.RangeError(sight)}.sums()
	}
	return nil
}

func (w *worker) fit(t *trial) {
	observations := w.current.Observations
	last := len(observations) - 1
	start := time.Now()
	fit := batchfit.Fit
	if w.scenario.Prior.Still {
		fit = batchfit.FitStill
	}
	estimate, err := fit(w.current.Settings.Config, observations)
	t.means[stepTime] = mean{time.Since(start).Seconds(), float64(len(observations))}
	if err != nil {
		estimate = held(w.firstGuess(), observations[last])
	}
	t.finish(w.score(&estimate, &w.current, last, err != nil), &estimate, err)
	t.Status, t.MeanRangeError, t.ProcessNoise = "", missing(), missing()
}

func (w *worker) track(name string, t *trial) {
	run := &w.current
	tracker := guard{position: w.firstGuess()}
	if w.Smooth {
		tracker.Tracker = &smoother{name: name, run: run}
	} else {
		tracker.Tracker, tracker.err = w.newTracker(name, run.Settings)
	}
	watch := newWatch(w.scenario, &t.means)
	w.ranges = w.ranges[:0]

	var latest *filter.Estimate
	var final score
	for observations := range slices.Chunk(run.Observations, len(w.block)) {
		start := time.Now()
		good := tracker.follow(observations, w.block[:])
		t.means[stepTime].add(mean{time.Since(start).Seconds(), float64(good)})
		good = tracker.vet(observations, w.block[:good])

		for k := range observations {
			row := len(w.ranges)
			if latest = &w.block[k]; k >= good {
				*latest = held(tracker.position, observations[k])
			}
			w.ranges = append(w.ranges, latest.Range())
			watch.see(latest, run.Range(row))
			for len(t.points) < w.points && w.pointRows[len(t.points)] == row {
				final = w.score(latest, run, row, k >= good)
				t.points = append(t.points, final.sums())
			}
		}
	}
	t.finish(final, latest, tracker.err)
	t.MeanRangeError = Figure(run.MeanRangeError(w.scenario.ErrorWindow(), func(i int) float64 { return w.ranges[i] }))
}

// firstGuess returns the position of the target before any estimator has run.
func (w *worker) firstGuess() r2.Vec {
	first := w.current.Observations[0]
	return filter.Estimate{Ownship: first.Ownship, State: w.current.Settings.Start(first)}.Target().Position
}
