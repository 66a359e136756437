package models

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
)

// chiSquare95 is the square of the Mahalanobis radius that holds 95 % in two dimensions.
const chiSquare95 = 5.991464547107982

// A region reports whether it holds the truth, and its area.
type region func(e filter.Estimate, truth r2.Vec) (holds bool, area float64)

func ellipse(offset r2.Vec, xx, xy, yy float64) (holds bool, area float64) {
	determinant := xx*yy - xy*xy
	return (yy*offset.X*offset.X-2*xy*offset.X*offset.Y+xx*offset.Y*offset.Y)/determinant <= chiSquare95, math.Pi * chiSquare95 * math.Sqrt(determinant)
}

func firstOrder(e filter.Estimate, truth r2.Vec) (bool, float64) {
	cov := e.CartesianCov()
	return ellipse(r2.Sub(truth, e.Target().Position), cov[0][0], cov[0][1], cov[1][1])
}

func exactMoments(e filter.Estimate, truth r2.Vec) (bool, float64) {
	mean, cov := e.CartesianMoments()
	return ellipse(r2.Sub(truth, mean.Position), cov[0][0], cov[0][1], cov[1][1])
}

// aboutTarget is the ellipse of the exact second moments about the reported position, for a format that has only one centre.
func aboutTarget(e filter.Estimate, truth r2.Vec) (bool, float64) {
	mean, cov := e.CartesianMoments()
	d := r2.Sub(mean.Position, e.Target().Position)
	return ellipse(r2.Sub(truth, e.Target().Position), cov[0][0]+d.X*d.X, cov[0][1]+d.X*d.Y, cov[1][1]+d.Y*d.Y)
}

func logPolar(e filter.Estimate, truth r2.Vec) (bool, float64) {
	x, mean, cov := filter.Cartesian{Position: r2.Sub(truth, e.Ownship.Position)}.LPC(), filter.LPCOf(e.State.Mean), e.State.Cov
	holds, area := ellipse(r2.Vec{X: math.Remainder(x.Bearing-mean.Bearing, 2*math.Pi), Y: x.LogRange - mean.LogRange}, cov[0][0], cov[0][3], cov[3][3])
	// On the map an element has r² times its area. The mean of r² over the ellipse is a Bessel function's series.
	stretch, term := 0.0, 1.0
	for k := 1.0; term > 1e-12*stretch; k++ {
		stretch, term = stretch+term, term*chiSquare95*cov[3][3]/(k*(k+1))
	}
	return holds, area * stretch * e.Range() * e.Range()
}

// BenchmarkRegions measures no time. For each 95 % region it reports how often it holds the truth in the default tracker's
// rows, and the geometric mean of its area over the first-order ellipse's. Use -benchtime 1000x for 1,000 runs.
func BenchmarkRegions(b *testing.B) {
	for _, family := range []string{"random", "harbour"} {
		b.Run(family, func(b *testing.B) {
			source, err := scenario.Load(family)
			if err != nil {
				b.Fatal(err)
			}
			type tally struct{ rows, held, logArea float64 }
			tallies := map[string]tally{}
			for n := 0; b.Loop(); n++ {
				run := source.Draw(1, n).Simulate(1, n)
				tracker, err := estimator.New(estimator.Default, run.Settings)
				if err != nil {
					b.Fatal(err)
				}
				for i, o := range run.Observations {
					e, err := tracker.Update(o)
					if err != nil {
						b.Fatal(err)
					}
					rows := "ok"
					if e.Status != filter.OK {
						rows = "other"
					} else if e.State.Cov[3][3] > 0.15*0.15 {
						rows = "ok-vague"
					}
					_, unit := firstOrder(e, run.Truth[i].Position)
					for name, r := range map[string]region{"first-order": firstOrder, "exact": exactMoments, "about-target": aboutTarget, "log-polar": logPolar} {
						holds, area := r(e, run.Truth[i].Position)
						t := tallies[rows+"/"+name]
						if t.rows, t.logArea = t.rows+1, t.logArea+math.Log(area/unit); holds {
							t.held++
						}
						tallies[rows+"/"+name] = t
					}
				}
			}
			for name, t := range tallies {
				b.ReportMetric(100*t.held/t.rows, name+"/%held")
				b.ReportMetric(math.Exp(t.logArea/t.rows), name+"/area")
			}
		})
	}
}
