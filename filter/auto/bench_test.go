package auto_test

import (
	"testing"

	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
)

// BenchmarkBearing reports the mean time for a bearing of a wandering ship,
// from one sensor and from two to four.
func BenchmarkBearing(b *testing.B) {
	for _, c := range [][2]string{{"single", "harbour"}, {"fused", "coast"}} {
		source, err := scenario.Load(c[1])
		if err != nil {
			b.Fatal(err)
		}
		var runs [16]*scenario.Run
		for i := range runs {
			runs[i] = source.Draw(1, i).Simulate(1, i)
		}
		b.Run(c[0], func(b *testing.B) {
			var bearings int
			for b.Loop() {
				for _, run := range runs {
					bearings += len(track(b, run))
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(bearings), "ns/op")
		})
	}
}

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
