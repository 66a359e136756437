package filter_test

import (
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

// A turn ties the bearing rate to the range, which is how it reveals the range.
func ExampleTurnedLPC() {
	// A target due north, perhaps 5 km away, on a steady bearing.
	before := filter.Gaussian{
		Mean: filter.LPC{LogRange: math.Log(5000)}.Vector(),
		Cov:  [4][4]float64{{0: 1e-4}, {1: 1e-8}, {2: 1e-6}, {3: 0.5}},
	}
	after, err := filter.NewTurnedLPC(before, r2.Vec{X: -10})
	if err != nil {
		log.Fatal(err)
	}
	for _, distance := range []float64{2000, 5000, 10000} {
		rates, _ := after.Given(0, math.Log(distance))
		seen := filter.LPC{BearingRate: 0.002, LogRange: math.Log(distance)}
		fmt.Printf("at %5.0f m: expect %.3f rad/s; log density of 0.002 rad/s is %.0f\n",
			distance, rates[0], after.LogDensity(seen))
	}
	// Output:
	// at  2000 m: expect 0.005 rad/s; log density of 0.002 rad/s is -433
	// at  5000 m: expect 0.002 rad/s; log density of 0.002 rad/s is 17
	// at 10000 m: expect 0.001 rad/s; log density of 0.002 rad/s is -33
}
