package generated_test

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/logpolar-go/logpolar/generated"
)

// The third raw moment of the bearing rate, beside the average over a million turned states.
func ExampleMoment0300() {
	dv := [2]float64{1.5, -0.7}
	mu := [4]float64{0.58, 0.3, -0.2, 0.59}
	sigma := [4][4]float64{
		{0.05, 0.03, -0.02, 0.04},
		{0.03, 0.2, 0.05, -0.09},
		{-0.02, 0.05, 0.2, 0.08},
		{0.04, -0.09, 0.08, 0.23},
	}
	fmt.Printf("closed form %.7f\n", generated.Moment0300(dv, mu, sigma))

	const samples = 1_000_000
	r, sum, squares := rand.New(rand.NewPCG(1, 2)), 0.0, 0.0
	for range samples {
		// The weights are the Cholesky factor of sigma for β, β̇ and ρ.
		a, b, c := r.NormFloat64(), r.NormFloat64(), r.NormFloat64()
		bearing := mu[0] + 0.223607*a
		rate := mu[1] + 0.134164*a + 0.426615*b
		logRange := mu[3] + 0.178885*a - 0.267220*b + 0.355800*c
		rate -= (dv[0]*math.Cos(bearing) - dv[1]*math.Sin(bearing)) * math.Exp(-logRange)
		cube := rate * rate * rate
		sum, squares = sum+cube, squares+cube*cube
	}
	fmt.Printf("sampled     %.3f ± %.3f\n", sum/samples, math.Sqrt(squares-sum*sum/samples)/samples)
	// Output:
	// closed form -1.0529117
	// sampled     -1.056 ± 0.003
}

func ExampleMeanCovariance() {
	// A target 10 km due north, its range known to 10 %, as the ownship gains 5 m/s to the east.
	dv := [2]float64{5, 0}
	mu := [4]float64{0, 0, 0, math.Log(10_000)}
	sigma := [4][4]float64{0: {0: 1e-6}, 1: {1: 1e-10}, 2: {2: 1e-8}, 3: {3: 0.01}}

	mean, cov := generated.MeanCovariance(dv, mu, sigma)
	fmt.Printf("bearing rate %.2e rad/s\n", mean[1])
	fmt.Printf("its correlation with the log-range %.2f\n", cov[1][3]/math.Sqrt(cov[1][1]*cov[3][3]))
	// Output:
	// bearing rate -5.03e-04 rad/s
	// its correlation with the log-range 0.98
}

func ExampleCumulant() {
	dv := [2]float64{5, 0}
	mu := [4]float64{0, 0, 0, math.Log(10_000)}
	sigma := [4][4]float64{0: {0: 1e-6}, 1: {1: 1e-10}, 2: {2: 1e-8}, 3: {3: 0.01}}

	for n := 2; n <= 5; n++ {
		if cumulant, ok := generated.Cumulant([4]int{0, n, 0, 0}); ok {
			fmt.Printf("order %d: %.2e\n", n, cumulant(dv, mu, sigma))
		}
	}
	// Output:
	// order 2: 2.64e-09
	// order 3: -3.86e-14
	// order 4: 1.05e-18
}
