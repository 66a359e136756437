package tma

import (
	"errors"
	"math"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/internal/monitor"
	"github.com/logpolar-go/logpolar/filter/internal/nav"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// An intake checks one target's measurements, and turns them into observations.
type intake struct {
	navigation
	before navigation // without the latest time
	clock  monitor.Clock
}

func newIntake(e Estimator) intake { return intake{navigation: navigation{still: e.Still}} }

// take also reports whether the measurements later than m have been withdrawn.
func (in *intake) take(m *Measurement) (p pair, withdrawn bool, err error) {
	if withdrawn, err = checkTime(&in.clock, m.Time); err != nil {
		return p, false, err
	}
	if withdrawn {
		in.navigation = in.before
	}
	next := in.navigation
	if p, err = next.observe(m); err != nil {
		return p, withdrawn, err
	}
	if in.clock.Take(m.Time) {
		in.before = in.navigation
	}
	in.navigation = next
	return p, withdrawn, nil
}

// navigation puts one target's measurements on a map, and follows what their
// poses say of the range.
type navigation struct {
	still bool // the target does not move

	started        bool
	time, interval float64 // of the latest bearing, and since the one before

	// The map is that of the first platform, and home is its latest frame.
	first *Platform
	home  geo.Frame
	fused bool      // there has been another platform
	frame geo.Frame // at the latest sensor

	leg      nav.Leg
	unproven bool // the positions show no manoeuvre, whatever their velocities suggest
	coarse   bool // they are too rough for any range to be believed
}

// place returns a pose's state on the map, and sets the frame there.
func (n *navigation) place(p *Pose) (filter.Cartesian, error) {
	switch {
	case !n.started:
		n.started, n.time, n.first, n.home = true, p.Time, p.platform, p.Frame
	case p.Frame.Geographic() != n.home.Geographic():
		return filter.Cartesian{}, errors.New("one pose is in latitude and longitude, and another in x and y")
	}
	if n.frame = p.Frame; p.platform == n.first && n.first != nil {
		n.home = p.Frame
	} else if n.fused = true; p.Frame.Geographic() {
		n.frame = n.home.RollTo(p.Frame.Place)
	}
	if !n.fused {
		return p.Cartesian, nil
	}
	// Bearings cross only if they start from the logged positions, jumps and all.
	return filter.Cartesian{Position: n.frame.Position, Velocity: n.frame.ToMap(p.Frame.ToTrue(p.Velocity))}, nil
}

// observe returns a measurement as a filter takes it.
func (n *navigation) observe(m *Measurement) (pair, error) {
	ownship, err := n.place(&m.Pose)
	if err != nil {
		return pair{}, err
	}
	if m.Time > n.time {
		n.interval = m.Time - n.time
	}
	n.time, n.unproven, n.coarse = m.Time, false, false
	if m.platform != nil {
		track := &m.platform.track
		n.unproven, n.coarse = !n.still && !n.fused && track.Unproven(&n.leg, m.Time), track.Coarse()
	}

	slack := m.slack
	if n.interval > 0 {
		// One turn puts all the bearings of a gap out alike, so together they count as one.
		slack *= math.Sqrt(max(1, m.Gap/n.interval))
	}
	p := pair{mirror: math.NaN(), Observation: filter.Observation{
		Time: m.Time, Bearing: m.Bearing - n.frame.North, Noise: m.Noise, Ownship: ownship, Sensor: m.Sensor,
		PositionError: m.err,
	}}
	p.PositionError.Independent = math.Hypot(m.err.Independent, slack)
	if m.Mirrored {
		if p.mirror = m.Mirror - n.frame.North; !(math.Abs(p.mirror) < 1e9) {
			return p, errors.New("the mirror bearing is not finite")
		}
	}
	return p, p.Validate(math.Inf(-1))
}

// finish puts a solution about the logged position, turns its bearings to true
// north, and withholds OK for what the filter cannot know.
func (n *navigation) finish(s *Solution, frame geo.Frame) {
	s.Frame, s.Ownship.Position = frame, frame.Position
	s.Measured = polar.Compass(s.Measured + frame.North)
	if s.Side == Unresolved {
		s.Ghost = polar.Compass(s.Ghost + frame.North)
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
