package geo

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/util/units"
)

// Geodesics from GeographicLib, in degrees and metres.
var geodesics = []struct{ lat, lon, azimuth, distance, endLat, endLon, endAzimuth float64 }{
	{0, 0, 90, 100000, 0.00000000000, 0.89831528412, 90.000000000},
	{60.8, 0.3, 200, 50000, 60.37795712221, -0.01001094718, -160.270058532},
	{-45, 179.9, 80, 150000, -44.75033173519, -178.23440480286, 78.683640557},
	{89.9, 10, 5, 80000, 89.38331491737, -175.80974592333, 179.190199600},
	{35, -70, 45, 300000, 36.88869123863, -67.62046413544, 46.397107971},
	{-77, 30, 310, 12, -76.99993090562, 29.99963407744, -49.999643456},
}

func TestFramesFollowGeodesics(t *testing.T) {
	for _, g := range geodesics {
		start := Frame{Place: PlaceAt(units.Radians(g.lat), units.Radians(g.lon)), Position: r2.Vec{X: 5, Y: -7}, North: 0.3}
		want := Frame{
			Place:    PlaceAt(units.Radians(g.endLat), units.Radians(g.endLon)),
			Position: r2.Add(start.Position, start.ToMap(Polar(units.Radians(g.azimuth), g.distance))),
			North:    start.North + units.Radians(g.endAzimuth-g.azimuth),
		}
		for name, got := range map[string]Frame{"RollTo": start.RollTo(want.Place), "At": start.At(want.Position)} {
			metres := r2.Norm(r2.Sub(got.Position, want.Position)) + got.Place.centred().Distance(want.Place.centred())
			radians := math.Abs(math.Remainder(got.North-want.North, 2*math.Pi))
			if !(metres <= 1e-6*g.distance && radians <= 1e-9+1e-11*g.distance) {
				t.Errorf("%s on %v is out by %.2g m, and north by %.2g", name, g, metres, radians)
			}
		}
	}
}

func TestDegreesUndoPlaceAt(t *testing.T) {
	for _, g := range geodesics {
		if lat, lon := PlaceAt(units.Radians(g.lat), units.Radians(g.lon+360)).Degrees(); math.Abs(lat-g.lat)+math.Abs(lon-g.lon) > 1e-10 {
			t.Errorf("got %g, %g, want %g, %g", lat, lon, g.lat, g.lon)
		}
	}
}
