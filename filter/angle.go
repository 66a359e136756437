package filter

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// WrapAngle returns the angle in [−π, π] that points the same way as angle.
func WrapAngle(angle float64) float64 { return polar.Wrap(angle) }

// lineOfSight returns the unit vectors along a bearing and across it, the
// second pointing the way that the bearing grows.
func lineOfSight(bearing float64) (along, across r2.Vec) {
	sin, cos := math.Sincos(bearing)
	return r2.Vec{X: sin, Y: cos}, r2.Vec{X: cos, Y: -sin}
}

// compass turns an angle in [−π, π] into one in [0, 2π).
func compass(angle float64) float64 {
	if angle < 0 {
		angle += 2 * math.Pi
	}
	if angle >= 2*math.Pi { // A tiny negative angle rounds up to 2π.
		return 0
	}
	return angle
}
