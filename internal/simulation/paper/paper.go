// Package paper repeats the experiments of Xiourouppa, Mikhin, Humphries and
// Maclean, "An insightful approach to bearings-only tracking in log-polar
// coordinates" (arXiv:2406.19599), and draws its figures.
package paper

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"github.com/logpolar-go/logpolar/internal/output/report/page"
	"github.com/logpolar-go/logpolar/internal/util/atomicfile"
	"github.com/logpolar-go/logpolar/internal/util/progress"
)

// Options are what the paper leaves to chance.
type Options struct {
	Seed     uint64
	Runs     int           // behind each point of the sweep over δr
	Progress *progress.Bar // counts those runs; may be nil
}

// Results are the outcome of every experiment, as results.json holds them.
type Results struct {
	Seed uint64 `json:"seed"`
	Runs int    `json:"runs"`

	// Clouds are the four sets of samples after a turn.
	Clouds []Cloud `json:"post_manoeuvre_samples"`

	// The mean |CFE-UKF − UKF| of [β, β̇, ρ̇, ρ] in the verification run.
	Difference      [4]float64 `json:"cfe_vs_ukf"`
	PaperDifference [4]float64 `json:"cfe_vs_ukf_paper"`

	// These have one number for each turn.
	TurnTimes []float64 `json:"turn_times_s"`
	M3        []float64 `json:"m3"`
	M4        []float64 `json:"m4"`
	Skewness  []float64 `json:"skewness"`
	Kurtosis  []float64 `json:"kurtosis"`

	Sweep []SweepPoint `json:"range_error_sweep"`
	// Thresholds are where the sweep first reaches an MRE of 5 % and of 10 %.
	Thresholds []SweepPoint `json:"thresholds"`
}

// Reproduce runs the experiments. Its results depend only on the seed and the
// number of runs.
func Reproduce(ctx context.Context, o Options) (r *Results, err error) {
	r = &Results{Seed: o.Seed, Runs: o.Runs, PaperDifference: [4]float64{1.3e-9, 1.8e-11, 3.9e-10, 1.8e-5}}
	if r.Clouds, err = sampleClouds(o.Seed); err != nil {
		return nil, fmt.Errorf("sampling after a turn: %w", err)
	}
	if r.Difference, err = verify(o.Seed); err != nil {
		return nil, fmt.Errorf("the verification run: %w", err)
	}
	if err := r.measureTurns(); err != nil {
		return nil, fmt.Errorf("the metrics at the turns: %w", err)
	}
	if r.Sweep, err = sweep(ctx, o); err != nil {
		return nil, fmt.Errorf("the sweep over δr: %w", err)
	}
	r.Thresholds = thresholds(r.Sweep, 0.05, 0.1)
	return r, nil
}

// The files that Write makes in its folder.
const (
	PageName    = "index.html"
	ResultsName = "results.json"
	figureDir   = "figures"
)

// Prepare makes the folder for Write, and checks that it can be written to.
func Prepare(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("cannot make the folder %s: %w", dir, err)
	}
	for _, name := range []string{PageName, ResultsName} {
		if err := page.CheckPaths(filepath.Join(dir, name), filepath.Join(dir, figureDir), nil); err != nil {
			return err
		}
	}
	return nil
}

// Write saves the page, its figures and the results in a prepared folder.
func (r *Results) Write(dir string) error {
	data, err := json.MarshalIndent(r, "", "  ")
	if err != nil {
		return err
	}
	if err := r.page().Write(filepath.Join(dir, PageName), filepath.Join(dir, figureDir), nil); err != nil {
		return err
	}
	return atomicfile.WriteFile(filepath.Join(dir, ResultsName), append(data, '\n'))
}
