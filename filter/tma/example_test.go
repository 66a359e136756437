package tma_test

import (
	"fmt"
	"log"
	"math"

	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/tma"
)

// A towed array's log: rough latitudes and longitudes with no velocity, and
// each bearing with its mirror image.
func Example() {
	const degree = math.Pi / 180
	rows := towedArrayLog(1, 30) // Time, Lat, Lon, Bearing and Mirror, in seconds and degrees

	ownship := tma.Platform{Geographic: true}
	for _, r := range rows {
		if _, err := ownship.Add(tma.LatLon(r.Time, r.Lat, r.Lon)); err != nil {
			log.Print(err)
		}
	}
	ownship.Close()

	tracker, err := tma.NewTracker(tma.Estimator{})
	if err != nil {
		log.Fatal(err)
	}
	var s tma.Solution
	for _, r := range rows {
		pose, err := ownship.At(r.Time)
		if err == nil {
			s, err = tracker.Update(tma.Measurement{Pose: pose, Bearing: r.Bearing * degree, Mirror: r.Mirror * degree, Mirrored: true})
		}
		if err != nil {
			log.Print(err)
		}
	}

	lat, lon := s.LatLon()
	last := rows[len(rows)-1]
	fmt.Printf("%v, side %v, at %.2f, %.2f\n", s.Status, s.Side, lat, lon)
	fmt.Printf("truly at %.2f, %.2f\n", last.TrueLat, last.TrueLon)
	// Output:
	// ok, side resolved, at 50.10, -4.00
	// truly at 50.10, -4.00
}

// With hindsight, even the first bearing has a range and a side.
func ExampleSmoother() {
	const degree = math.Pi / 180
	rows := towedArrayLog(1, 0)
	ownship := tma.Platform{Geographic: true}
	for _, r := range rows {
		if _, err := ownship.Add(tma.LatLon(r.Time, r.Lat, r.Lon)); err != nil {
			log.Fatal(err)
		}
	}
	ownship.Close()
	smoother := tma.NewSmoother(tma.Estimator{})
	for _, r := range rows {
		pose, _ := ownship.At(r.Time)
		if err := smoother.Add(tma.Measurement{Pose: pose, Bearing: r.Bearing * degree, Mirror: r.Mirror * degree, Mirrored: true}); err != nil {
			log.Fatal(err)
		}
	}

	solutions, err := smoother.Solutions()
	if err != nil {
		log.Fatal(err)
	}
	for s := range solutions {
		fmt.Printf("%v, %.0f km on %.0f°\n", s.Status, s.Range()/1000, s.Bearing()/degree)
		break
	}
	// Output: ok, 10 km on 37°
}

// Two shore stations take turns at a ship that sails east at 5 m/s.
func ExamplePosition_Stop() {
	const degree = math.Pi / 180
	stations := [][2]float64{{50, -4.1}, {50, -3.9}}
	start := geo.Frame{Place: geo.PlaceAt(50.05*degree, -4.05*degree)}

	tracker, _ := tma.NewTracker(tma.Estimator{})
	var s tma.Solution
	for i := range 60 {
		time, sensor := 20*float64(i), i%2
		pose := tma.LatLon(time, stations[sensor][0], stations[sensor][1]).Stop(true)

		target := start.At(geo.Polar(90*degree, 5*time))
		bearing := geo.Direction(pose.Frame.RollTo(target.Place).Position)

		var err error
		if s, err = tracker.Update(tma.Measurement{Pose: pose, Bearing: bearing, Noise: 0.1 * degree, Sensor: sensor}); err != nil {
			log.Fatal(err)
		}
	}
	lat, lon := s.LatLon()
	fmt.Printf("%v at %.4f, %.4f, course %.0f°, speed %.1f m/s\n", s.Status, lat, lon, s.Course()/degree, s.Speed())
	// Output: ok at 50.0500, -3.9676, course 90°, speed 5.0 m/s
}
