// Package polar holds the geometry of log-polar coordinates [β, β̇, ρ̇, ρ]:
// the wrap of the bearing, and the derivatives to and from a relative Cartesian
// state [x, y, vx, vy].
package polar

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/internal/fixed"
)

// Indices into a state vector.
const (
	Bearing = iota
	BearingRate
	LogRangeRate
	LogRange
)

// Wrap returns the angle in [−π, π] that points the same way as angle.
func Wrap(angle float64) float64 {
	if -math.Pi <= angle && angle <= math.Pi {
		return angle
	}
	return math.Remainder(angle, 2*math.Pi)
}

// Compass returns the angle in [0, 2π) that points the same way as angle.
func Compass(angle float64) float64 {
	if angle = Wrap(angle) + 2*math.Pi; angle >= 2*math.Pi {
		return angle - 2*math.Pi
	}
	return angle
}

// Difference returns a − b, with the bearings compared the short way round.
func Difference(a, b fixed.Vector) fixed.Vector {
	return fixed.Vector{Wrap(a[0] - b[0]), a[1] - b[1], a[2] - b[2], a[3] - b[3]}
}

// PerLPC returns the derivative of the Cartesian state with respect to the
// log-polar one, at the relative position p and velocity v.
func PerLPC(p, v r2.Vec) fixed.Matrix {
	return fixed.Matrix{
		{p.Y, 0, 0, p.X},
		{-p.X, 0, 0, p.Y},
		{v.Y, p.Y, p.X, v.X},
		{-v.X, -p.X, p.Y, v.Y},
	}
}

// PerCartesian returns the inverse of [PerLPC].
func PerCartesian(p, v r2.Vec) fixed.Matrix {
	g := r2.Scale(1/r2.Norm2(p), p) // the gradient of ρ
	turning, opening := r2.Cross(v, g), r2.Dot(v, g)
	return fixed.Matrix{
		{g.Y, -g.X, 0, 0},
		{-opening*g.Y - turning*g.X, opening*g.X - turning*g.Y, g.Y, -g.X},
		{turning*g.Y - opening*g.X, -turning*g.X - opening*g.Y, g.X, g.Y},
		{g.X, g.Y, 0, 0},
	}
}

// Transition returns the derivative of one log-polar state, at the relative
// position q and velocity w, with respect to that at p and v, which the target
// left the given time before. The two may be relative to different observers.
func Transition(p, v, q, w r2.Vec, duration float64) fixed.Matrix {
	moved, back := PerLPC(p, v), PerCartesian(q, w)
	for j := range moved {
		moved[0][j] += duration * moved[2][j]
		moved[1][j] += duration * moved[3][j]
	}
	return fixed.Mul(&back, &moved)
}
