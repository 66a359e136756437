package tma

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/geo"
)

// A Position is one entry in a platform's log. NaN marks what the log lacks,
// so start from [LatLon] or [XY]. It needs a Position or a Velocity.
type Position struct {
	Time float64
	// Position is x and y, or on a geographic platform longitude and latitude.
	Position r2.Vec
	// Velocity is to the true east and north.
	Velocity r2.Vec
	Heading  float64
	// Resolution is the worth of Position's last digit, in metres, if known.
	Resolution float64
}

// XY returns a position on a plane, with no velocity or heading.
func XY(time, x, y float64) Position {
	unknown := math.NaN()
	return Position{Time: time, Position: r2.Vec{X: x, Y: y}, Velocity: r2.Vec{X: unknown, Y: unknown}, Heading: unknown}
}

// LatLon returns a position on the earth, given in degrees, with no velocity
// or heading.
func LatLon(time, lat, lon float64) Position { return XY(time, lon*degree, lat*degree) }

// Moving returns p with a course and a speed.
func (p Position) Moving(course, speed float64) Position {
	p.Velocity = geo.Polar(course, speed)
	return p
}

const degree = math.Pi / 180

func (p *Position) validate(geographic bool) error {
	finite := func(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
	given := func(v r2.Vec) bool { return !math.IsNaN(v.X) || !math.IsNaN(v.Y) }
	placed, moving := given(p.Position), given(p.Velocity)
	switch {
	case !finite(p.Time):
		return errors.New("the position's time is not finite")
	case !placed && !moving:
		return errors.New("the entry has neither a position nor a velocity")
	case placed && !finite(p.Position.X+p.Position.Y), moving && !finite(p.Velocity.X+p.Velocity.Y):
		return errors.New("the position or the velocity is not finite")
	case placed && geographic && math.Abs(p.Position.Y) > 90.000001*degree:
		return errors.New("the latitude is beyond 90°")
	}
	return nil
}
