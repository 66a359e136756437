package batch_test

import (
	"fmt"
	"math"

	"github.com/logpolar-go/logpolar/generated/batch"
)

// The same turn leaves a near target further from Gaussian than a far one.
func ExampleMetrics() {
	same := func(x float64) []float64 { return []float64{x, x, x} }
	in := batch.Priors{
		DV: [2][]float64{same(5), same(-5)},
		Mu: [4][]float64{same(0.5), same(2e-4), same(-1e-4), {math.Log(10e3), math.Log(30e3), math.Log(100e3)}},
	}
	for j, variance := range []float64{1e-6, 1e-10, 1e-8, 0.01} {
		for k := range j {
			in.Sigma[j][k] = same(0)
		}
		in.Sigma[j][j] = same(variance)
	}

	m3, m4, skewness, kurtosis := same(0), same(0), same(0), same(0)
	if err := batch.Metrics(&in, m3, m4, skewness, kurtosis); err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%.3f\n", skewness)
	// Output: [1.192 0.151 0.014]
}
