package plan_test

import (
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/plan"
)

// The ownship has run east for ten minutes, with a target steady on its port
// beam. Only a turn can give the range.
func ExampleRank() {
	config := filter.DefaultConfig()
	config.RangeError, config.MaxSpeed = 0.3, 3
	tracker, err := filter.NewCFE(config)
	if err != nil {
		log.Fatal(err)
	}
	var e filter.Estimate
	for t := 0.0; t <= 600; t += 20 {
		own := filter.Cartesian{Position: r2.Vec{X: 6 * t}, Velocity: r2.Vec{X: 6}}
		if e, err = tracker.Update(filter.Observation{Time: t, Bearing: 0, Ownship: own}); err != nil {
			log.Fatal(err)
		}
	}

	const degree = math.Pi / 180
	candidates, err := plan.Rank(e, plan.Options{
		Horizon: 600, Interval: 20, Courses: []float64{30 * degree, 270 * degree}, Thresholds: config.Thresholds,
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range candidates {
		fmt.Printf("%03.0f°: range to %.0f %%\n", c.Course/degree, 100*c.RangeError)
	}
	// Output:
	// 270°: range to 2 %
	// 030°: range to 8 %
	// 090°: range to 48 %
}
