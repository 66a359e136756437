package paper

import (
	"context"
	"math"
	"slices"

	"github.com/logpolar-go/logpolar/internal/simulation/calibrate"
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
	s := scenario.Paper()
	var run scenario.Run
	return func(i int, out *sweepRun) error {
		s.SimulateInto(&run, seed, firstRun+i)
		for j, rangeError := range rangeErrors {
			run.Settings.RangeError = rangeError
			metrics, mre, err := calibrate.Measure(&run, s.ErrorWindow())
			if err != nil {
				return err
			}
			out[j] = SweepPoint{rangeError, mre, metrics.M3, metrics.M4}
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
