package paper

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
	"github.com/logpolar-go/logpolar/internal/util/parallel"
)

// A SweepPoint is what comes of one initial relative range error δr: the mean
// range error as a share of the initial range, and the metrics at the first turn.
type SweepPoint struct {
	RangeError float64 `json:"range_error"`
	MRE        float64 `json:"mre"`
	M3         float64 `json:"m3"`
	M4         float64 `json:"m4"`
}

var rangeErrors = [...]float64{0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.25, 1.5, 1.75, 2}

type sweepRun = [len(rangeErrors)]SweepPoint

// sweep returns the mean over the runs at each δr. Every δr sees the same runs.
func sweep(ctx context.Context, o Options) ([]SweepPoint, error) {
	mean := make([]SweepPoint, len(rangeErrors))
	err := parallel.Fold(ctx, o.Runs, 0, func() parallel.Worker[sweepRun] { return sweeper(o.Seed) }, func(run *sweepRun) {
		for i, p := range run {
			mean[i].RangeError = p.RangeError
			mean[i].MRE += p.MRE / float64(o.Runs)
			mean[i].M3 += p.M3 / float64(o.Runs)
			mean[i].M4 += p.M4 / float64(o.Runs)
		}
		o.Progress.Add(1)
	})
	return mean, err
}

// sweeper returns a worker that tracks one run from every δr.
func sweeper(seed uint64) parallel.Worker[sweepRun] {
	var (
		s         = scenario.Paper()
		window    = s.ErrorWindow()
		run       scenario.Run
		estimates []filter.Estimate
	)
	return func(i int, out *sweepRun) (err error) {
		s.SimulateInto(&run, seed, firstRun+i)
		_, end := run.Rows(window)
		config := run.Settings.Config
		for j, rangeError := range rangeErrors {
			config.RangeError = rangeError
			if estimates, err = track(filter.NewCFE, config, run.Observations[:end], estimates); err != nil {
				return err
			}
			turn := slices.IndexFunc(estimates, func(e filter.Estimate) bool { return e.Turned })
			if turn < 0 {
				return errors.New("the tracker saw no turn")
			}
			mre := run.MeanRangeError(window, func(i int) float64 { return estimates[i].Range() })
			out[j] = SweepPoint{rangeError, mre, estimates[turn].Metrics.M3, estimates[turn].Metrics.M4}
		}
		return nil
	}
}

// thresholds returns, for each wanted MRE that the sweep rises through, the
// point where it first does. All four quantities follow near power laws, so
// they are interpolated in their logarithms.
func thresholds(sweep []SweepPoint, wanted ...float64) []SweepPoint {
	points := []SweepPoint{}
	for _, mre := range wanted {
		i := slices.IndexFunc(sweep, func(p SweepPoint) bool { return p.MRE >= mre })
		if i < 1 {
			continue
		}
		a, b := sweep[i-1], sweep[i]
		share := math.Log(mre/a.MRE) / math.Log(b.MRE/a.MRE)
		between := func(a, b float64) float64 { return math.Pow(a, 1-share) * math.Pow(b, share) }
		points = append(points, SweepPoint{between(a.RangeError, b.RangeError), mre, between(a.M3, b.M3), between(a.M4, b.M4)})
	}
	return points
}
