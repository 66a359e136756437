package auto_test

import (
	"testing"

	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
)

// BenchmarkPaper tracks runs of the paper's scenario, 2,881 bearings each.
func BenchmarkPaper(b *testing.B) {
	var runs [16]*scenario.Run
	for i := range runs {
		runs[i] = scenario.Paper().Simulate(1, i+1)
	}
	for _, c := range []struct {
		label, name string
		estimate    bool
	}{{"cfe", "cfe", false}, {"auto", "auto", false}, {"auto-estimating", "auto", true}} {
		b.Run(c.label, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				run := runs[i%len(runs)]
				settings := run.Settings
				settings.EstimateBearingNoise, settings.EstimateProcessNoise = c.estimate, c.estimate
				tracker, err := estimator.New(c.name, settings)
				if err != nil {
					b.Fatal(err)
				}
				for _, o := range run.Observations {
					if _, err := tracker.Update(o); err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
}
