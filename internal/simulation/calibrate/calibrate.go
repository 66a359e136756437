// Package calibrate finds, by Monte Carlo runs, the thresholds on the metrics
// of non-Gaussianity that the paper leaves open.
//
// The CFE-UKF tracks each run from first guesses of growing error δr. Every
// such case pairs the metrics of the ownship's first manoeuvre with the mean
// range error that followed, and is bad if that is above the wanted error.
package calibrate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
	"github.com/logpolar-go/logpolar/internal/util/progress"
)

// MaxRuns is the most runs that a calibration may fit.
const MaxRuns = 100_000

// rangeErrors are the values of δr that are tried: the paper's span, in even ratios.
var rangeErrors = []float64{0.05, 0.07, 0.1, 0.14, 0.2, 0.28, 0.4, 0.55, 0.75, 1, 1.4, 2}

// halvings is how often the gap around the largest safe δr is halved.
const halvings = 4

// A Plan says what to calibrate.
type Plan struct {
	Name   string // of the scenario
	Source scenario.Source
	Wanted float64 // the mean range error, as a share of the initial range
	// Miss is the largest share of the bad cases that a threshold may let
	// through. Zero asks for the least sum of misses and false alarms.
	Miss float64

	Seed     uint64
	Runs     int           // runs 1 to Runs are fitted, and as many again held out
	Cores    int           // 0 for all
	Progress *progress.Bar // counts up to Cases; may be nil
}

// Cases returns the most cases that the calibration will track.
func (p Plan) Cases() int { return (2*len(rangeErrors) + halvings + 1) * p.Runs }

// Validate returns an error that names what is wrong with the plan.
func (p Plan) Validate() error {
	switch {
	case p.Runs < 1 || p.Runs > MaxRuns:
		return fmt.Errorf("the number of runs must be from 1 to %d", MaxRuns)
	case p.Cores < 0:
		return errors.New("the number of cores must not be negative")
	case !(p.Wanted > 0 && p.Wanted < lostError):
		return errors.New("the wanted range error must be above 0 and below 100 %")
	case !(p.Miss >= 0 && p.Miss < 1):
		return errors.New("the miss rate must be from 0 to below 100 %")
	}
	return nil
}

// A Result is the outcome of a calibration. Shares are from 0 to 1.
type Result struct {
	Scenario string  `json:"scenario"`
	Seed     uint64  `json:"seed"`
	Runs     int     `json:"runs"`
	Wanted   float64 `json:"wanted_mre"`

	Sweep []Level `json:"range_error_sweep"` // over the fitted runs
	// SafeRangeError is the largest δr up to which the fitted runs keep, on
	// average, within the wanted error, or 0 if the least does not. SafeError
	// is the held-out runs' mean range error there.
	SafeRangeError float64 `json:"safe_range_error"`
	SafeError      float64 `json:"safe_range_error_held_out_mre"`

	// Rules hold a threshold on each metric. Together is how they do as the
	// monitor applies them, when passing any one raises the alarm. A family has
	// none on M3 and M4, which do not carry from one geometry to another.
	Rules    []Rule `json:"thresholds"`
	Together Rates  `json:"together"`

	thresholds filter.Metrics
}

// A Level sums up the cases of one δr. Its metrics are medians.
type Level struct {
	RangeError  float64 `json:"range_error"`
	MeanError   float64 `json:"mre"`
	MedianError float64 `json:"mre_median"`
	Bad         float64 `json:"bad_share"`
	M3          float64 `json:"m3"`
	M4          float64 `json:"m4"`
	Skewness    float64 `json:"skewness"`
	Kurtosis    float64 `json:"kurtosis"`
}

// Run carries out a calibration. The result does not depend on the number of cores.
func Run(ctx context.Context, plan Plan) (*Result, error) {
	if err := plan.Validate(); err != nil {
		return nil, err
	}
	if len(plan.Source.Draw(plan.Seed, 1).Turns()) == 0 {
		return nil, errors.New("the ownship never turns, so there are no metrics to calibrate")
	}
	r := &Result{Scenario: plan.Name, Seed: plan.Seed, Runs: plan.Runs, Wanted: plan.Wanted}
	var fitted, heldOut []sample
	for _, rangeError := range rangeErrors {
		samples, err := plan.track(ctx, rangeError, 1, 2*plan.Runs)
		if err != nil {
			return nil, err
		}
		fitted, heldOut = append(fitted, samples[:plan.Runs]...), append(heldOut, samples[plan.Runs:]...)
		r.Sweep = append(r.Sweep, newLevel(rangeError, samples[:plan.Runs]))
	}
	switch {
	case !slices.ContainsFunc(fitted, func(s sample) bool { return s.metrics != filter.Metrics{} }):
		return nil, errors.New("the ownship's first turn is too slight for the monitor to count it")
	case !slices.ContainsFunc(fitted, func(s sample) bool { return !s.bad }):
		return nil, fmt.Errorf("no run keeps the range error within %s: it averages %s at δr = %g",
			percent(plan.Wanted), errorText(r.Sweep[0].MeanError), rangeErrors[0])
	}
	r.fitRules(plan, fitted, heldOut)
	return r, r.findSafeRangeError(ctx, plan)
}

func (r *Result) findSafeRangeError(ctx context.Context, plan Plan) error {
	meanError := func(rangeError float64, firstRun int) (float64, error) {
		samples, err := plan.track(ctx, rangeError, firstRun, plan.Runs)
		if err != nil {
			return 0, err
		}
		return newLevel(rangeError, samples).MeanError, nil
	}
	switch i := slices.IndexFunc(r.Sweep, func(l Level) bool { return l.MeanError > plan.Wanted }); i {
	case 0:
		return nil
	case -1:
		r.SafeRangeError = slices.Max(rangeErrors)
	default:
		safe, unsafe := rangeErrors[i-1], rangeErrors[i]
		for range halvings {
			middle := round(math.Sqrt(safe * unsafe))
			mre, err := meanError(middle, 1)
			if err != nil {
				return err
			}
			if mre > plan.Wanted {
				unsafe = middle
			} else {
				safe = middle
			}
		}
		r.SafeRangeError = safe
	}
	var err error
	r.SafeError, err = meanError(r.SafeRangeError, plan.Runs+1)
	return err
}
