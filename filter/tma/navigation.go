package tma

import (
	"errors"
	"math"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/internal/nav"
)

// navigation puts one target's measurements on a map, and follows what their
// poses say of the range.
type navigation struct {
	frame          geo.Frame // at the latest sensor
	started        bool
	time, interval float64 // of the latest bearing, and since the one before

	leg      nav.Leg
	unproven bool // the positions show no manoeuvre, whatever their velocities suggest
	coarse   bool // they are too rough for any range to be believed
}

// observe returns a measurement as a filter takes it.
func (n *navigation) observe(m *Measurement) (pair, error) {
	if n.started && m.Time > n.time {
		n.interval = m.Time - n.time
	}
	n.started, n.time, n.frame = true, m.Time, m.Frame
	if m.platform != nil {
		track := m.platform.track
		n.unproven, n.coarse = track.Unproven(&n.leg, m.Time), track.Coarse()
	}

	slack := m.err.Slack
	if n.interval > 0 {
		// One turn puts all the bearings of a gap out alike, so together they count as one.
		slack *= math.Sqrt(max(1, m.Gap/n.interval))
	}
	p := pair{mirror: math.NaN(), Observation: filter.Observation{
		Time: m.Time, Bearing: m.Bearing - n.frame.North, Noise: m.Noise, Ownship: m.Cartesian, Sensor: m.Sensor,
		PositionError: filter.PositionError{Independent: math.Hypot(m.err.Jitter, slack), Correlated: m.err.Residue, CorrelationTime: m.err.Lasts},
	}}
	if m.Mirrored {
		if p.mirror = m.Mirror - n.frame.North; !(math.Abs(p.mirror) < 1e9) {
			return p, errors.New("the mirror bearing is not finite")
		}
	}
	return p, nil
}

// finish puts a solution about the logged position, turns its bearings to true
// north, and withholds OK for what the filter cannot know.
func (n *navigation) finish(s *Solution, frame geo.Frame) {
	s.Frame, s.Ownship.Position = frame, frame.Position
	s.Measured = compass(s.Measured + frame.North)
	if s.Side == Unresolved {
		s.Ghost = compass(s.Ghost + frame.North)
	}
	switch {
	case s.Status != filter.OK:
	case n.unproven:
		s.Status, s.Reason = filter.Unobservable, filter.ReasonNoTurn
	case n.coarse:
		s.Status, s.Reason = filter.Untrusted, filter.ReasonPositionError
	case s.Side == Unresolved:
		s.Status, s.Reason = filter.Untrusted, ReasonMirror
	}
}
