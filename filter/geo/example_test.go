package geo_test

import (
	"fmt"
	"math"

	"github.com/logpolar-go/logpolar/filter/geo"
)

func ExampleFrame() {
	const degree = math.Pi / 180
	ship := geo.Frame{Place: geo.PlaceAt(60*degree, -5*degree)}

	// 20 km due east of the ship, the geodesic has turned a little to the south.
	target := ship.At(geo.Polar(90*degree, 20e3))
	lat, lon := target.Place.Degrees()
	fmt.Printf("%.4f, %.4f, heading %.2f°\n", lat, lon, 90+target.North/degree)
	fmt.Printf("%.0f m east\n", ship.RollTo(target.Place).Position.X)
	// Output:
	// 59.9995, -4.6416, heading 90.31°
	// 20000 m east
}
