package tma

import (
	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// A Solution is what is known of the target at the time of one measurement.
type Solution struct {
	// Estimate is on the map, about the sensor's logged position. Its own
	// directions are the map's, while the Solution's are true.
	filter.Estimate
	// Frame touches the earth at the sensor.
	Frame geo.Frame
	// Measured is the bearing that was used: of a mirrored pair, the one that
	// was taken to be real.
	Measured float64
	// Side says whether that choice is certain. While it is [Unresolved], the
	// target may instead be on the bearing Ghost.
	Side  Side
	Ghost float64
}

// Side says whether it is known which of a bearing and its mirror is real.
type Side uint8

// The sides.
const (
	Unambiguous Side = iota // there has been no mirror bearing
	Unresolved
	Resolved
)

// String returns "", "unresolved" or "resolved".
func (s Side) String() string { return [...]string{"", "unresolved", "resolved"}[s] }

// ReasonMirror is the reason for [filter.Untrusted] while the side is [Unresolved].
const ReasonMirror filter.Reason = "mirror"

// Bearing returns the true bearing of the target, from 0 to 2π.
func (s *Solution) Bearing() float64 { return polar.Compass(s.Estimate.Bearing() + s.Frame.North) }

// Course returns the target's true course, from 0 to 2π, or 0 if it is still.
func (s *Solution) Course() float64 {
	if s.Speed() < 1e-6 { // The velocity is only rounding.
		return 0
	}
	return polar.Compass(s.Estimate.Course() + s.TargetFrame().North)
}

// TargetFrame returns the frame that touches at the target.
func (s *Solution) TargetFrame() geo.Frame { return s.Frame.At(s.Target().Position) }

// LatLon returns the target's place in degrees, if the platform is geographic.
func (s *Solution) LatLon() (lat, lon float64) { return s.TargetFrame().Place.Degrees() }
