package auto_test

import (
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/auto"
)

// bearings is an hour's log, to the nearest 0.1°, of a ship at anchor 30 km to
// the north. The ownship heads east for half of it, and then north.
func bearings() (log []filter.Observation) {
	const tenth = math.Pi / 1800
	ownship := filter.Cartesian{Velocity: r2.Vec{X: 8}}
	for t := 0.0; t <= 3600; t += 30 {
		if t == 1800 {
			ownship.Velocity = r2.Vec{Y: 8}
		}
		bearing := math.Atan2(-ownship.Position.X, 30e3-ownship.Position.Y)
		log = append(log, filter.Observation{Time: t, Bearing: tenth * math.Round(bearing/tenth), Ownship: ownship})
		ownship.Position = r2.Add(ownship.Position, r2.Scale(30, ownship.Velocity))
	}
	return log
}

func Example() {
	// The default first guess, 10 km, is wrong by a factor of three.
	tracker, err := auto.New(filter.DefaultConfig(), auto.Options{EstimateBearingNoise: true, EstimateProcessNoise: true})
	if err != nil {
		log.Fatal(err)
	}
	var estimate filter.Estimate
	for _, observation := range bearings() {
		if estimate, err = tracker.Update(observation); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Printf("%v: %.0f km north\n", estimate.Status, estimate.Target().Position.Y/1000)
	// Output: ok: 30 km north
}

// Two shore stations give the range at once, with no turn by anyone. Each may be
// out by a steady 1°.
func Example_fusion() {
	stations := []r2.Vec{{X: -4000}, {X: 4000}}
	config := filter.DefaultConfig()
	config.BiasError = math.Pi / 180
	tracker, err := auto.New(config, auto.Options{EstimateProcessNoise: true})
	if err != nil {
		log.Fatal(err)
	}
	var estimate filter.Estimate
	for i := range 60 {
		time, sensor := 10*float64(i), i%2
		sight := r2.Sub(r2.Vec{X: 5 * time, Y: 6000}, stations[sensor])
		estimate, err = tracker.Update(filter.Observation{
			Time: time, Bearing: math.Atan2(sight.X, sight.Y),
			Sensor: sensor, Ownship: filter.Cartesian{Position: stations[sensor]},
		})
		if err != nil {
			log.Fatal(err)
		}
	}
	fmt.Printf("%v: %.0f km north, at %.0f m/s\n", estimate.Status, estimate.Target().Position.Y/1000, estimate.Speed())
	// Output: ok: 6 km north, at 5 m/s
}

func ExampleSmooth() {
	estimates, err := auto.Smooth(filter.DefaultConfig(), auto.Options{EstimateBearingNoise: true}, bearings())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("first range: %.0f km\n", estimates[0].Range()/1000)
	// Output: first range: 30 km
}
