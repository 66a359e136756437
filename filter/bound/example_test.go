package bound_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/bound"
)

// The range to a target cannot be known until the ownship has turned.
func Example() {
	b, err := bound.New(filter.Config{BearingNoise: 0.005, RangeError: 1, MaxSpeed: 10, ProcessNoise: 1e-5})
	if err != nil {
		log.Fatal(err)
	}
	for t := 0.0; t <= 1200; t += 10 {
		ownship := r2.Vec{X: 8 * min(t, 1200-t)} // east for ten minutes, and back
		target := r2.Vec{X: 3 * t, Y: 10000}
		cov, err := b.Update(filter.Observation{Time: t, Ownship: filter.Cartesian{Position: ownship}}, target)
		if err != nil {
			log.Fatal(err)
		}
		if t == 600 || t == 1200 {
			fmt.Printf("after %.0f s: range within %.0f m\n", t, cov.RangeError(r2.Sub(target, ownship)))
		}
	}
	// Output:
	// after 600 s: range within 8029 m
	// after 1200 s: range within 82 m
}
