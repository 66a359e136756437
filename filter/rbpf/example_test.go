package rbpf_test

import (
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/rbpf"
)

// The ownship circles at 1 km while a ship steams east at 4 m/s, dead straight.
func Example() {
	config := filter.DefaultConfig()
	config.BearingNoise, config.ProcessNoise = 0.002, 0
	tracker, err := rbpf.New(config, rbpf.Options{Particles: 1000, Seed: 7})
	if err != nil {
		log.Fatal(err)
	}
	var e filter.Estimate
	for t := 0.0; t <= 1500; t += 30 {
		sin, cos := math.Sincos(t / 200)
		own := filter.Cartesian{Position: r2.Vec{X: 1000 * sin, Y: 1000 * cos}, Velocity: r2.Vec{X: 5 * cos, Y: -5 * sin}}
		sight := r2.Sub(r2.Vec{X: 4 * t, Y: 6000}, own.Position)
		if e, err = tracker.Update(filter.Observation{Time: t, Bearing: math.Atan2(sight.X, sight.Y), Ownship: own}); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Printf("%.1f m/s, %s\n", e.Speed(), e.Status)
	// Output: 4.0 m/s, ok
}
