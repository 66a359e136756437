package filter_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"

	"github.com/logpolar-go/logpolar/filter"
)

func ExampleEstimate_CartesianMoments() {
	// Due north at about 10 km, give or take a factor of e^0.5.
	e := filter.Estimate{State: filter.Gaussian{
		Mean: filter.LPC{LogRange: math.Log(10_000)}.Vector(),
		Cov:  [4][4]float64{0: {0: 1e-4}, 3: {3: 0.25}},
	}}
	mean, cov := e.CartesianMoments()
	fmt.Printf("first order: %.0f ± %.0f m\n", e.Target().Position.Y, math.Sqrt(e.CartesianCov()[1][1]))
	fmt.Printf("exact:       %.0f ± %.0f m\n", mean.Position.Y, math.Sqrt(cov[1][1]))
	// Output:
	// first order: 10000 ± 5000 m
	// exact:       11331 ± 6039 m
}

func TestCartesianMomentsMatchSampling(t *testing.T) {
	const samples = 100_000
	e := filter.Estimate{
		Ownship: filter.Cartesian{Position: r2.Vec{X: 5e3, Y: -2e3}, Velocity: r2.Vec{X: 3, Y: 4}},
		State: filter.Gaussian{
			Mean: [4]float64{2, 1e-3, -5e-4, 9},
			Cov:  [4][4]float64{{0.09, 3e-5, 0, 0.04}, {3e-5, 1e-7, 2e-8, -5e-5}, {0, 2e-8, 2e-7, 6e-5}, {0.04, -5e-5, 6e-5, 0.16}},
		},
	}
	flat := func(c filter.Cartesian) []float64 {
		return []float64{c.Position.X, c.Position.Y, c.Velocity.X, c.Velocity.Y}
	}
	prior := mat.NewSymDense(4, nil)
	for j, row := range e.State.Cov {
		for k, x := range row {
			prior.SetSym(j, k, x)
		}
	}
	normal, _ := distmv.NewNormal(e.State.Mean[:], prior, rand.NewPCG(1, 2))
	draws := mat.NewDense(samples, 4, nil)
	for i := range samples {
		draws.SetRow(i, flat(e.Ownship.Add(filter.LPCOf([4]float64(normal.Rand(nil))).Cartesian())))
	}
	var want mat.SymDense
	stat.CovarianceMatrix(&want, draws, nil)

	mean, cov := e.CartesianMoments()
	for j, got := range flat(mean) {
		if sampled := stat.Mean(mat.Col(nil, j, draws), nil); math.Abs(got-sampled) > 4*math.Sqrt(cov[j][j]/samples) {
			t.Errorf("mean[%d] = %g, and %g by sampling", j, got, sampled)
		}
		for k := range j + 1 {
			if math.Abs(cov[j][k]-want.At(j, k)) > 0.03*math.Sqrt(cov[j][j]*cov[k][k]) {
				t.Errorf("cov[%d][%d] = %g, and %g by sampling", j, k, cov[j][k], want.At(j, k))
			}
		}
	}
}
