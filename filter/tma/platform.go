package tma

import (
	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/internal/monitor"
	"github.com/logpolar-go/logpolar/filter/internal/nav"
)

// A Platform is the navigation of whatever carries sensors.
// The zero value is ready, and its fields must be set before any method is called.
//
// It interpolates between positions, derives missing velocities, and dead
// reckons missing positions. It smooths rounding and jitter, and bridges jumps,
// all of which a tracker would take for manoeuvres. Exact navigation goes
// through untouched.
type Platform struct {
	// Geographic means that positions are on the earth rather than a plane.
	Geographic bool
	// Live bounds the memory, by forgetting all but some thousands of positions.
	Live bool
	// Stops means that the positions are places from which a still target was
	// sought, and no route: they are taken as logged, however they zigzag.
	Stops bool

	track  nav.Track
	before nav.Track // the track without its latest time
	clock  monitor.Clock
}

// The errors of [Platform.Add] and [Platform.At].
var (
	ErrConflict = nav.ErrConflict // a second position for one time
	ErrTooEarly = nav.ErrTooEarly // the time is before the first position
	ErrNotYet   = nav.ErrNotYet   // more positions may cover the time
)

// Add takes the next position, and reports whether it is a jump: too far from
// the last to have been sailed. One that gives an error, such as
// [ErrOutOfOrder] or [ErrConflict], is left out.
func (p *Platform) Add(position Position) (jumped bool, err error) {
	const livePositions = 8192
	if err := position.validate(p.Geographic); err != nil {
		return false, err
	}
	withdraw, err := checkTime(&p.clock, position.Time)
	if err != nil {
		return false, err
	}
	if withdraw {
		p.track = p.before
	}
	p.track.Geographic, p.track.Stops = p.Geographic, p.Stops
	if p.clock.Take(position.Time) {
		if p.Live {
			p.track.Forget(livePositions)
		}
		p.before = p.track
	}
	if jumped, err = p.track.Append(nav.Entry(position)); err == nil && p.Live {
		p.track.Review()
	}
	return jumped, err
}

// Grow makes room for n more positions, which saves memory in a long log.
func (p *Platform) Grow(n int) { p.track.Grow(n) }

// Findings are what a platform's log has shown of its quality.
type Findings struct {
	Positions int // at different times
	Derived   int // whose velocity comes from the positions
	Reckoned  int // whose position comes from the velocities
	Stale     int // of those, the ones that only repeat the position before
	// Coarse means that the positions are too rough for any range to be believed.
	Coarse bool
	// Jitter is their noise in metres, if they were smoothed for it.
	Jitter float64
	// Disagree means that the logged velocities do not explain the positions,
	// and SpeedRatio is then the speed made good over the speed logged.
	Disagree   bool
	SpeedRatio float64
	// Speed is the mean between positions, where no velocity is logged at all.
	Speed float64
}

// Close says that the log is whole, which lets rough positions be smoothed
// with hindsight. Call it before At, if the whole log is at hand.
func (p *Platform) Close() Findings { return Findings(p.track.Close()) }

// Span returns the times of the first and last positions held, or zeros.
func (p *Platform) Span() (first, last float64) { return p.track.Span() }

// A Pose is a platform at one time. One that comes from [Platform.At] also
// knows how far out its position may be, and a [Tracker] allows for that.
type Pose struct {
	Time float64
	// Cartesian is on the platform's map, with any jumps in the log taken out.
	filter.Cartesian
	// Frame touches the earth at the platform. Its position has the jumps in.
	Frame geo.Frame
	// Heading is true, or NaN if it is not logged.
	Heading float64
	// Gap is the time between the positions on either side, if there is none now.
	Gap float64
	// Provisional means that the next position will correct the course.
	Provisional bool

	platform *Platform
	err      filter.PositionError
	slack    float64 // as in nav.State
}

// At returns the pose at a time, or [ErrTooEarly] or [ErrNotYet]. A platform is
// never extrapolated.
func (p *Platform) At(time float64) (Pose, error) {
	s, err := p.track.At(time)
	if err != nil {
		return Pose{}, err
	}
	return Pose{time, s.Cartesian, s.Frame, s.Heading, s.Gap, p.track.Provisional(time), p, s.Error, s.Slack}, nil
}

// Stop returns the pose of an observer who stands at exactly this position, such
// as a shore station or a stop on a walk. It needs no [Platform].
func (p Position) Stop(geographic bool) Pose {
	pose := Pose{Time: p.Time, Heading: p.Heading}
	if geographic {
		pose.Frame.Place = geo.PlaceAt(p.Position.Y, p.Position.X)
	} else {
		pose.Position, pose.Frame.Position = p.Position, p.Position
	}
	return pose
}

// Course returns the true course.
func (p *Pose) Course() float64 { return geo.Direction(p.Velocity) + p.Frame.North }
