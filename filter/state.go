package filter

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// Cartesian is a position and a velocity.
type Cartesian struct {
	Position, Velocity r2.Vec
}

// LPC is a target's state relative to the ownship in log-polar coordinates.
// Its fields are in the order of the state vector [β, β̇, ρ̇, ρ].
type LPC struct {
	Bearing      float64 // β
	BearingRate  float64 // β̇
	LogRangeRate float64 // ρ̇, the range rate divided by the range
	LogRange     float64 // ρ, the natural logarithm of the range in metres
}

// MPC is a target's state relative to the ownship in modified polar
// coordinates, [β, β̇, ρ̇, s].
type MPC struct {
	Bearing      float64 // β
	BearingRate  float64 // β̇
	LogRangeRate float64 // ρ̇, the range rate divided by the range
	InverseRange float64 // s
}

// Indices into a state vector.
const (
	bearing      = polar.Bearing
	bearingRate  = polar.BearingRate
	logRangeRate = polar.LogRangeRate
	logRange     = polar.LogRange
)

// Add returns the sum of two states, such as the ownship's and a relative one.
func (c Cartesian) Add(d Cartesian) Cartesian {
	return Cartesian{r2.Add(c.Position, d.Position), r2.Add(c.Velocity, d.Velocity)}
}

// Sub returns c relative to d.
func (c Cartesian) Sub(d Cartesian) Cartesian {
	return Cartesian{r2.Sub(c.Position, d.Position), r2.Sub(c.Velocity, d.Velocity)}
}

// MPC converts a relative state, which must not be at the origin.
func (c Cartesian) MPC() MPC {
	p, v := c.Position, c.Velocity
	s := 1 / r2.Norm(p)
	along := r2.Scale(s, p)
	return MPC{math.Atan2(p.X, p.Y), s * r2.Cross(v, along), s * r2.Dot(v, along), s}
}

// LPC converts a relative state, which must not be at the origin.
func (c Cartesian) LPC() LPC { return c.MPC().LPC() }

// LPC converts x, whose inverse range must be positive.
func (x MPC) LPC() LPC {
	return LPC{x.Bearing, x.BearingRate, x.LogRangeRate, -math.Log(x.InverseRange)}
}

// Cartesian returns the relative position and velocity.
func (x MPC) Cartesian() Cartesian {
	along, across := lineOfSight(x.Bearing)
	r := 1 / x.InverseRange
	return Cartesian{
		Position: r2.Scale(r, along),
		Velocity: r2.Add(r2.Scale(r*x.LogRangeRate, along), r2.Scale(r*x.BearingRate, across)),
	}
}

// MPC converts x.
func (x LPC) MPC() MPC {
	return MPC{x.Bearing, x.BearingRate, x.LogRangeRate, math.Exp(-x.LogRange)}
}

// Cartesian returns the relative position and velocity.
func (x LPC) Cartesian() Cartesian { return x.MPC().Cartesian() }

// Vector returns [β, β̇, ρ̇, ρ].
func (x LPC) Vector() [4]float64 {
	return [4]float64{x.Bearing, x.BearingRate, x.LogRangeRate, x.LogRange}
}

// LPCOf is the inverse of [LPC.Vector].
func LPCOf(v [4]float64) LPC {
	return LPC{v[bearing], v[bearingRate], v[logRangeRate], v[logRange]}
}
