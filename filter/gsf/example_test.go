package gsf_test

import (
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/gsf"
)

// The ownship runs east and then back, past a buoy 4 km north of its start.
// The first guess is 10 km.
func Example() {
	tracker, err := gsf.New(filter.DefaultConfig(), gsf.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var e filter.Estimate
	for t := 0.0; t <= 1200; t += 20 {
		x, speed := 5*t, 5.0
		if t > 600 {
			x, speed = 5*(1200-t), -5
		}
		own := filter.Cartesian{Position: r2.Vec{X: x}, Velocity: r2.Vec{X: speed}}
		if e, err = tracker.Update(filter.Observation{Time: t, Bearing: math.Atan2(-x, 4000), Ownship: own}); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Printf("%.1f km, %s\n", e.Range()/1000, e.Status)
	// Output: 4.0 km, ok
}
