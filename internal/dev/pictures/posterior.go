package main

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/generated"
	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// posterior shows the state after a turn, as samples moved in Cartesian
// coordinates, beside the Gaussian with its exact mean and covariance.
func posterior() ([]picture, error) {
	var pictures []picture
	for name, rangeError := range map[string]float64{"tight": 0.1, "vague": 0.7} {
		before := filter.Gaussian{
			Mean: filter.LPC{LogRange: math.Log(8000)}.Vector(),
			Cov:  [4][4]float64{{0: 1e-5}, {1: 1e-9}, {2: 1e-7}, {3: math.Log1p(rangeError * rangeError)}},
		}
		dv := r2.Vec{X: -10}
		metrics, err := filter.NonGaussianity([2]float64{dv.X, dv.Y}, before.Mean, before.Cov)
		if err != nil {
			return nil, err
		}
		label := fmt.Sprintf("δr %g: skewness %.2g", rangeError, metrics.Skewness)
		c := chart.Chart{
			X: chart.Axis{Label: "log(range in km)"},
			Y: chart.Axis{Label: "Bearing rate (° a minute)"},
		}
		c.Add(chart.NewMarks(chart.Style{Name: label, Colour: chart.Faint(chart.Blue, 0.6), Width: 2.2}, chart.Dot, samples(before, dv)...),
			chart.NewLine(chart.Style{Name: "Gaussian, 95 %", Colour: chart.Vermilion, Width: 1.6}, ellipse(before, dv)))
		pictures = append(pictures, picture{"posterior-" + name, "Bearing rate against log-range after a turn, from a " + name + " prior", c, chart.Narrow})
	}
	return pictures, nil
}

func plotted(logRange, bearingRate float64) r2.Vec {
	return r2.Vec{X: logRange - math.Log(units.Kilometre), Y: 60 * units.Degrees(bearingRate)}
}

// samples draws from a Gaussian with a diagonal covariance, and turns the ownship by dv.
func samples(before filter.Gaussian, dv r2.Vec) []r2.Vec {
	rng, points := rand.New(rand.NewPCG(1, 1)), make([]r2.Vec, 500)
	for i := range points {
		x := before.Mean
		for j := range x {
			x[j] += math.Sqrt(before.Cov[j][j]) * rng.NormFloat64()
		}
		after := filter.LPCOf(x).Cartesian().Sub(filter.Cartesian{Velocity: dv}).LPC()
		points[i] = plotted(after.LogRange, after.BearingRate)
	}
	return points
}

func ellipse(before filter.Gaussian, dv r2.Vec) (path chart.Path) {
	const rate, logRange = 1, 3
	mean, cov := generated.MeanCovariance([2]float64{dv.X, dv.Y}, before.Mean, before.Cov)
	radius, spread := math.Sqrt(-2*math.Log(0.05)), math.Sqrt(cov[logRange][logRange])
	along := cov[rate][logRange] / spread
	across := math.Sqrt(cov[rate][rate] - along*along)
	for angle := 0.0; angle <= 360; angle += 3 {
		sin, cos := math.Sincos(units.Radians(angle))
		path = append(path, plotted(mean[logRange]+radius*spread*cos, mean[rate]+radius*(along*cos+across*sin)))
	}
	return path
}
