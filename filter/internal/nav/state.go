package nav

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
)

// A State is a platform at one time.
type State struct {
	// Cartesian is on the map, with any jumps in the log taken out.
	filter.Cartesian
	// Frame touches the earth at the platform. Its position has the jumps in.
	Frame geo.Frame
	// Heading is true; NaN if it is not logged.
	Heading float64
	// Gap is the time between the entries on either side, if there is none now.
	Gap float64
	// Error is the noise in the logged positions, and what smoothing has left of it.
	Error filter.PositionError
	// Slack is how far, in metres, a turn within a gap may have taken the platform from here.
	Slack float64
}

// At returns the state at a time. A track is never extrapolated.
func (t *Track) At(time float64) (State, error) {
	n := len(t.entries)
	switch {
	case n > 0 && time < t.entries[0].time:
		return State{}, ErrTooEarly
	case n == 0, !(time <= t.entries[n-1].time), t.Geographic && !t.placed, t.settling():
		return State{}, ErrNotYet
	}
	i := t.find(time)
	from := &t.entries[i]
	here, kept := t.smoothed(i)
	s := State{Cartesian: here, Heading: from.heading}
	// An error in the only position moves the whole track, which does no harm.
	if w := t.witness(i); w.noise > exact && w.spacing > 0 {
		s.Error = filter.PositionError{Independent: w.noise, Correlated: w.noise * math.Sqrt(kept), CorrelationTime: max(w.spacing, errorLasts) / kept}
	}
	if time > from.time {
		t.interpolate(&s, i, time-from.time)
	}
	s.Frame.Position = r2.Add(s.Position, t.shiftAt(time))
	if t.Geographic {
		s.Frame = t.frames[i].At(s.Frame.Position)
	}
	return s, nil
}

// settling reports whether a live track with no logged velocity is still too
// short to give one. Three entries will do, unless they are rough.
func (t *Track) settling() bool {
	if t.closed || t.Stops || t.added >= window/2 || t.logsVelocity(0) {
		return false
	}
	if len(t.entries) < 3 {
		return true
	}
	f := t.entries
	first := r2.Scale(1/(f[1].time-f[0].time), r2.Sub(f[1].position, f[0].position))
	second := r2.Scale(1/(f[2].time-f[1].time), r2.Sub(f[2].position, f[1].position))
	rough := distance(first, second)+f[2].noise/(f[2].time-f[0].time) > 0.05*length(first)+steady
	return rough && f[len(f)-1].time-f[0].time < heldFor
}

// find returns the last entry that is not after a time within the track.
func (t *Track) find(time float64) int {
	holds := func(i int) bool {
		return 0 <= i && i < len(t.entries) && t.entries[i].time <= time && (i+1 == len(t.entries) || time < t.entries[i+1].time)
	}
	switch {
	case holds(t.cursor):
	case holds(t.cursor + 1):
		t.cursor++
	default:
		t.cursor = sort.Search(len(t.entries), func(i int) bool { return t.entries[i].time > time }) - 1
	}
	return t.cursor
}

// Provisional reports whether the next entry of a live track will correct the
// course at a time. From earlier positions alone, it lags in a turn.
func (t *Track) Provisional(time float64) bool {
	last := len(t.entries) - 1
	return !t.closed && !t.logsVelocity(last) && time > t.entries[max(0, last-1)].time
}
