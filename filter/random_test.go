package filter

import (
	"math"
	"math/rand/v2"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"
)

// dice draw the inputs of the property tests.
type dice struct{ *rand.Rand }

func newDice(seed uint64) dice { return dice{rand.New(rand.NewPCG(seed, 0))} }

func (d dice) vec(scale float64) r2.Vec {
	return r2.Vec{X: scale * d.NormFloat64(), Y: scale * d.NormFloat64()}
}

func (d dice) ship() Cartesian { return Cartesian{d.vec(10e3), d.vec(8)} }

// belief draws a correlated Gaussian of the scales met at sea.
func (d dice) belief(logRangeScale float64) Gaussian {
	g := Gaussian{Mean: d.ship().LPC().Vector()}
	scales := [4]float64{0.01, 1e-4, 2e-4, logRangeScale}
	for range 6 {
		var column [4]float64
		for i := range column {
			column[i] = scales[i] * d.NormFloat64()
		}
		for i := range column {
			for j := range column {
				g.Cov[i][j] += column[i] * column[j]
			}
		}
	}
	return g
}

func denseOf(m [4][4]float64) *mat.Dense {
	dense := mat.NewDense(4, 4, nil)
	for i := range m {
		dense.SetRow(i, m[i][:])
	}
	return dense
}

// closeGaussians compares in units of the standard deviations, since the
// coordinates' own scales are far apart.
func closeGaussians(tolerance float64) cmp.Option {
	return cmp.Comparer(func(a, b Gaussian) bool {
		deviation := func(i int) float64 { return math.Sqrt((a.Cov[i][i] + b.Cov[i][i]) / 2) }
		for i := range a.Mean {
			if !(math.Abs(WrapAngle(a.Mean[i]-b.Mean[i])) <= tolerance*deviation(i)) {
				return false
			}
			for j := range a.Mean {
				if !(math.Abs(a.Cov[i][j]-b.Cov[i][j]) <= tolerance*deviation(i)*deviation(j)) {
					return false
				}
			}
		}
		return true
	})
}
