package belief

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/fixed"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

func TestMomentsAgreeWithGonumAcrossTheWrap(t *testing.T) {
	const n = 50
	random := rand.New(rand.NewPCG(1, 1))
	unwrapped, weights := mat.NewDense(n, 4, nil), make([]float64, n)
	sums := Moments{Origin: fixed.Vector{3.1, 0, 0, 9}}
	var total float64
	for i := range n {
		a, b := random.NormFloat64(), random.NormFloat64()
		x := fixed.Vector{math.Pi + 0.2*a, a + b, b * b, 9 + b}
		weights[i] = random.Float64()
		total += weights[i]
		unwrapped.SetRow(i, x[:])
		x[polar.Bearing] = filter.WrapAngle(x[polar.Bearing])
		sums.Add(weights[i], &x)
	}
	var want mat.SymDense
	stat.CovarianceMatrix(&want, unwrapped, weights)
	want.ScaleSym((total-1)/total, &want) // gonum's is unbiased.

	got := sums.Gaussian()
	for i := range 4 {
		if mean := stat.Mean(mat.Col(nil, i, unwrapped), weights); math.Abs(filter.WrapAngle(got.Mean[i]-mean)) > 1e-12 {
			t.Errorf("mean %d is %g, want %g", i, got.Mean[i], mean)
		}
		for j := range 4 {
			if math.Abs(got.Cov[i][j]-want.At(i, j)) > 1e-12 {
				t.Errorf("covariance %d, %d is %g, want %g", i, j, got.Cov[i][j], want.At(i, j))
			}
		}
	}
}
