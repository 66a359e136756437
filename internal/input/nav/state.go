package nav

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/input/geo"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A State is a vessel at one time.
type State struct {
	// Cartesian is on the map, with any jumps in the log taken out.
	filter.Cartesian
	// Frame touches the earth at the vessel. Its position has the jumps in.
	Frame geo.Frame
	// Heading is true; NaN if it is not logged.
	Heading float64
	Doubt   Doubt
}

// A Doubt says how far out a position may be, in metres. It is zero for an exact one.
type Doubt struct {
	// Jitter is the noise in the logged positions, and Residue what smoothing
	// has left of it. One such error lasts for Lasts seconds.
	Jitter, Residue, Lasts float64
	// Gap is the time between the fixes on either side, if there is none now,
	// and Slack is how far a turn within it may have taken the vessel from here.
	Gap, Slack float64
}

// Coverage says whether a track knows a vessel's state at some time.
type Coverage uint8

// The kinds of coverage. A track is never extrapolated.
const (
	Covered Coverage = iota
	TooEarly
	TooLate // at least until more fixes come
)

// At returns the state at a time.
func (t *Track) At(time float64) (State, Coverage) {
	n := len(t.fixes)
	switch {
	case n > 0 && time < t.fixes[0].time:
		return State{}, TooEarly
	case n == 0, time > t.fixes[n-1].time, t.geographic && !t.placed, t.settling():
		return State{}, TooLate
	}
	i := t.find(time)
	from := &t.fixes[i]
	here, kept := t.smoothed(i)
	s := State{Cartesian: here, Heading: from.heading}
	// An error in the only position moves the whole track, which does no harm.
	if w := t.witness(i); w.noise > exact && w.spacing > 0 {
		s.Doubt = Doubt{Jitter: w.noise, Residue: w.noise * math.Sqrt(kept), Lasts: max(w.spacing, errorLasts) / kept}
	}
	if time > from.time {
		t.interpolate(&s, i, time-from.time)
	}
	s.Frame.Position = r2.Add(s.Position, t.shiftAt(time))
	if t.geographic {
		s.Frame = t.frames[i].At(s.Frame.Position)
	}
	return s, Covered
}

// settling reports whether a live track with no logged velocity is still too
// short to give one. Three fixes will do, unless they are rough.
func (t *Track) settling() bool {
	if t.closed || t.added >= window/2 || t.logsVelocity(0) {
		return false
	}
	if len(t.fixes) < 3 {
		return true
	}
	f := t.fixes
	first := r2.Scale(1/(f[1].time-f[0].time), r2.Sub(f[1].position, f[0].position))
	second := r2.Scale(1/(f[2].time-f[1].time), r2.Sub(f[2].position, f[1].position))
	rough := distance(first, second)+f[2].noise/(f[2].time-f[0].time) > 0.05*length(first)+steady
	return rough && f[len(f)-1].time-f[0].time < heldFor
}

// find returns the last fix that is not after a time within the track.
func (t *Track) find(time float64) int {
	holds := func(i int) bool {
		return i < len(t.fixes) && t.fixes[i].time <= time && (i+1 == len(t.fixes) || time < t.fixes[i+1].time)
	}
	switch {
	case holds(t.cursor):
	case holds(t.cursor + 1):
		t.cursor++
	default:
		t.cursor = sort.Search(len(t.fixes), func(i int) bool { return t.fixes[i].time > time }) - 1
	}
	return t.cursor
}

// Course returns the true course.
func (s *State) Course() float64 { return geo.Direction(s.Velocity) + s.Frame.North }

// Fix returns s as a log would give it.
func (s *State) Fix(time float64, geographic bool) Fix {
	f := Fix{Time: time, Position: s.Frame.Position, Velocity: s.Frame.ToTrue(s.Velocity), Heading: s.Heading}
	if geographic {
		lat, lon := s.Frame.Place.Degrees()
		f.Position = r2.Scale(units.Degree, r2.Vec{X: lon, Y: lat})
	}
	return f
}

// Provisional reports whether the next fix of a live track will correct the
// course at a time. From earlier positions alone, it lags in a turn.
func (t *Track) Provisional(time float64) bool {
	last := len(t.fixes) - 1
	return !t.closed && !t.logsVelocity(last) && time > t.fixes[max(0, last-1)].time
}
