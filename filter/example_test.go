package filter_test

import (
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

// bearings is an hour's log of a ship that starts 12 km to the north and steams
// east at 3 m/s. The ownship heads east at 8 m/s, and halfway turns back west.
func bearings() (log []filter.Observation) {
	for t := 0.0; t <= 3600; t += 30 {
		ownship := filter.Cartesian{
			Position: r2.Vec{X: 8 * (1800 - math.Abs(t-1800))},
			Velocity: r2.Vec{X: math.Copysign(8, 1799-t)},
		}
		log = append(log, filter.Observation{Time: t, Bearing: math.Atan2(3*t-ownship.Position.X, 12e3), Ownship: ownship})
	}
	return log
}

func Example() {
	config := filter.DefaultConfig()
	config.BearingNoise = 0.2 * math.Pi / 180
	config.Range, config.RangeError = 13e3, 0.1
	tracker, err := filter.NewCFE(config)
	if err != nil {
		log.Fatal(err)
	}

	var estimate filter.Estimate
	for _, observation := range bearings() {
		if estimate, err = tracker.Update(observation); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Printf("%v: %.0f km, at %.0f m/s\n", estimate.Status, estimate.Range()/1000, estimate.Speed())
	// Output: ok: 16 km, at 3 m/s
}

func ExampleSmooth() {
	config := filter.DefaultConfig()
	config.BearingNoise = 0.2 * math.Pi / 180
	config.Range, config.RangeError = 14e3, 0.2
	tracker, err := filter.NewCFE(config)
	if err != nil {
		log.Fatal(err)
	}
	var filtered []filter.Estimate
	for _, observation := range bearings() {
		estimate, err := tracker.Update(observation)
		if err != nil {
			log.Fatal(err)
		}
		filtered = append(filtered, estimate)
	}

	smoothed, err := filter.Smooth(filtered)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("first range: %.0f km at the time, %.0f km in hindsight\n", filtered[0].Range()/1000, smoothed[0].Range()/1000)
	// Output: first range: 14 km at the time, 12 km in hindsight
}

func ExampleLPC_Turn() {
	// A target 10 km to the north keeps pace, until the ownship adds 5 m/s eastward.
	before := filter.Cartesian{Position: r2.Vec{Y: 10e3}}.LPC()
	after := before.Turn(r2.Vec{X: 5})
	fmt.Printf("bearing rate: %.4f, then %.4f rad/s\n", before.BearingRate, after.BearingRate)
	// Output: bearing rate: 0.0000, then -0.0005 rad/s
}

func ExampleManoeuvre_Split() {
	from := filter.Cartesian{Velocity: r2.Vec{X: 10}}
	to := filter.Cartesian{Position: r2.Vec{X: 70, Y: 15}, Velocity: r2.Vec{Y: 5}}
	before, after := filter.ManoeuvreBetween(from, to, 10).Split()
	fmt.Printf("%g s east, a turn, %g s north\n", before.Duration, after.Duration)
	// Output: 7 s east, a turn, 3 s north
}

func ExampleGaussian() {
	// One step of the CFE-UKF, by hand.
	config, log := filter.DefaultConfig(), bearings()
	state := config.Start(log[0])
	state = state.Predict(filter.ManoeuvreBetween(log[0].Ownship, log[1].Ownship, 30), config.ProcessNoise)
	state = state.Update(log[1].Bearing, config.BearingNoise)
	fmt.Printf("bearing rate: %.4f rad/s\n", filter.LPCOf(state.Mean).BearingRate)
	// Output: bearing rate: -0.0002 rad/s
}
