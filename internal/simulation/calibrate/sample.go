package calibrate

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
	"github.com/logpolar-go/logpolar/internal/util/parallel"
)

// lostError is the most that one run counts for in the mean error.
const lostError = 1

// A sample is what one case showed.
type sample struct {
	metrics filter.Metrics
	mre     float64
	bad     bool
}

// track returns a sample for each of n runs at one δr.
func (p Plan) track(ctx context.Context, rangeError float64, firstRun, n int) ([]sample, error) {
	overrides := scenario.Overrides{RangeError: rangeError}
	newWorker := func() parallel.Worker[sample] {
		var run scenario.Run
		return func(i int, out *sample) (err error) {
			s := overrides.Draw(p.Source, p.Seed, firstRun+i)
			s.SimulateInto(&run, p.Seed, firstRun+i)
			if out.metrics, out.mre, err = Measure(&run, s.ErrorWindow()); err != nil {
				return fmt.Errorf("run %d: %w", firstRun+i, err)
			}
			out.bad = out.mre > p.Wanted
			return nil
		}
	}
	samples := make([]sample, 0, n)
	err := parallel.Fold(ctx, n, p.Cores, newWorker, func(s *sample) {
		samples = append(samples, *s)
		p.Progress.Add(1)
	})
	return samples, err
}

// Measure tracks a run with the CFE-UKF to the end of a window on the ownship's
// second leg. It returns the first turn's metrics, and the mean range error there.
func Measure(run *scenario.Run, window scenario.Span) (metrics filter.Metrics, mre float64, err error) {
	tracker, err := filter.NewCFE(run.Settings.Config)
	if err != nil {
		return metrics, 0, err
	}
	first, end := run.Rows(window)
	ranges := make([]float64, end-first)
	for i, o := range run.Observations[:end] {
		e, err := tracker.Update(o)
		if err != nil {
			return metrics, 0, err
		}
		// The window may end on an instant second turn, which is not wanted.
		if e.Turned && (e.Time < window.Start || metrics == filter.Metrics{}) {
			metrics = e.Metrics
		}
		if i >= first {
			ranges[i-first] = e.Range()
		}
	}
	return metrics, run.MeanRangeError(window, func(i int) float64 { return ranges[i-first] }), nil
}

func newLevel(rangeError float64, samples []sample) Level {
	values := make([]float64, len(samples))
	sorted := func(of func(sample) float64) []float64 {
		for i, s := range samples {
			values[i] = of(s)
		}
		slices.Sort(values)
		return values
	}
	median := func(of func(sample) float64) float64 {
		return min(stat.Quantile(0.5, stat.Empirical, sorted(of), nil), math.MaxFloat64)
	}
	// One track that has diverged would otherwise decide the mean.
	mre := func(s sample) float64 { return min(s.mre, lostError) }
	return Level{
		RangeError:  rangeError,
		MeanError:   stat.Mean(sorted(mre), nil),
		MedianError: median(mre),
		Bad:         float64(rate(samples, filter.Metrics{}).Bad) / float64(len(samples)),
		M3:          median(func(s sample) float64 { return s.metrics.M3 }),
		M4:          median(func(s sample) float64 { return s.metrics.M4 }),
		Skewness:    median(func(s sample) float64 { return s.metrics.Skewness }),
		Kurtosis:    median(func(s sample) float64 { return s.metrics.Kurtosis }),
	}
}
