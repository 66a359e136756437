package fix_test

import (
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/fix"
	"github.com/logpolar-go/logpolar/filter/geo"
)

// Four hand-held bearings of a radio collar, good to about 10°.
func ExampleLocate() {
	const degree = math.Pi / 180
	f, err := fix.Locate([]fix.Bearing{
		{From: r2.Vec{X: 0, Y: 0}, Angle: 29 * degree},
		{From: r2.Vec{X: 380, Y: 90}, Angle: 298 * degree},
		{From: r2.Vec{X: 400, Y: 420}, Angle: 243 * degree},
		{From: r2.Vec{X: -100, Y: 480}, Angle: 131 * degree},
	}, fix.Options{BearingNoise: 10 * degree})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.0f m east and %.0f m north, within %.0f m\n", f.Status, f.Place.X, f.Place.Y, f.Radius)
	// Output:
	// ok: 127 m east and 256 m north, within 93 m
}

// Bearings that give no place are a result like any other.
func ExampleLocateAll() {
	const degree = math.Pi / 180
	west, east := r2.Vec{}, r2.Vec{X: 500}
	fixes, err := fix.LocateAll([][]fix.Bearing{
		{{From: west, Angle: 40 * degree}, {From: east, Angle: 325 * degree}},
		{{From: west, Angle: 340 * degree}, {From: east, Angle: 15 * degree}},
	}, fix.Options{BearingNoise: 3 * degree})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range fixes {
		fmt.Printf("%v %q, located: %t\n", f.Status, f.Reason, f.Located)
	}
	// Output:
	// ok "", located: true
	// unobservable "diverging", located: false
}

// A walk north, past a transmitter that is 400 m to the east of it.
func ExampleNewTracker() {
	tracker, err := fix.NewTracker(fix.Options{BearingNoise: 3 * math.Pi / 180})
	if err != nil {
		log.Fatal(err)
	}
	for y := 0.0; y <= 600; y += 200 {
		walker := filter.Cartesian{Position: r2.Vec{Y: y}, Velocity: r2.Vec{Y: 1}}
		e, err := tracker.Update(filter.Observation{Time: y, Bearing: math.Atan2(400, 500-y), Ownship: walker})
		if err != nil {
			log.Fatal(err)
		}
		if e.Status != filter.OK {
			fmt.Println(e.Status, e.Reason)
			continue
		}
		fmt.Printf("%v: %.2f km away\n", e.Status, e.Range()/1000)
	}
	// Output:
	// unobservable one-bearing
	// ok: 0.50 km away
	// ok: 0.41 km away
	// ok: 0.41 km away
}

// For latitudes and longitudes, package geo lays a map at the first observer.
func Example_geographic() {
	const degree = math.Pi / 180
	origin := geo.Frame{Place: geo.PlaceAt(50.2*degree, -4.3*degree)}
	var bearings []fix.Bearing
	for _, row := range []struct{ lat, lon, bearing float64 }{{50.2, -4.3, 32}, {50.2009, -4.28319, 333}, {50.21079, -4.27618, 264}} {
		from := origin.RollTo(geo.PlaceAt(row.lat*degree, row.lon*degree))
		bearings = append(bearings, fix.Bearing{From: from.Position, Angle: row.bearing*degree - from.North})
	}
	f, err := fix.Locate(bearings, fix.Options{BearingNoise: 4 * degree})
	if err != nil {
		log.Fatal(err)
	}
	lat, lon := origin.At(f.Place).Place.Degrees()
	fmt.Printf("%v: %.4f, %.4f\n", f.Status, lat, lon)
	// Output: ok: 50.2098, -4.2903
}
