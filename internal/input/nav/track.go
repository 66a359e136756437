// Package nav turns a vessel's logged navigation into its state at any time.
//
// A tracker takes every metre that the ownship moves as evidence about the
// range, so rounding, jitter and jumps must not pass for manoeuvres. Exact
// navigation goes through untouched.
package nav

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/input/geo"
)

// A Fix is one entry of a navigation log. NaN marks what it lacks, but it has
// a position or a velocity.
type Fix struct {
	Time     float64
	Position r2.Vec // longitude and latitude, on a geographic track
	Velocity r2.Vec // true east and north
	Heading  float64
	// Resolution is the last digit of Position as it was written, in metres; or 0.
	Resolution float64
}

// A fix is a Fix on the map.
type fix struct {
	time     float64
	position r2.Vec // with the jumps taken out
	velocity r2.Vec
	reckoned r2.Vec // the integral of the logged velocity
	heading  float64
	// As estimated by this time: the noise in each coordinate, and the mean time
	// from one logged position to a different one, if there has been one.
	noise, spacing float64
}

func known(v r2.Vec) bool { return !math.IsNaN(v.X) }

// A Track is one vessel's navigation.
type Track struct {
	geographic bool
	closed     bool
	fixes      []fix
	frames     []geo.Frame // for each fix, once a geographic track has a position
	route      *route      // through the fixes, once a track of rough ones is closed
	cursor     int         // the fix that At last found

	added      int     // fixes ever
	unplaced   int     // at the end of fixes, whose positions are reckoned
	moves      int     // logged positions that differ from the one before
	began      float64 // the time of the first logged position
	placed     bool    // some fix had a position
	derived    int     // fixes ever that had no velocity
	reckoned   int     // fixes ever that had no position
	overrule   bool    // the logged velocities disagree with the positions
	speedRatio float64 // as the last review found it
	jitter     float64 // in the latest positions
	written    float64 // the finest resolution of any fix
	coarse     int     // fixes ever that were too rough to smooth
	quantum    float64 // metres to which the positions are rounded, if seen

	jumps
	repeats
}

// NewTrack returns an empty track with room for the given number of fixes.
func NewTrack(geographic bool, room int) *Track {
	return &Track{geographic: geographic, fixes: make([]fix, 0, room)}
}

// Geographic reports whether the track is on the earth, rather than a plane.
func (t *Track) Geographic() bool { return t.geographic }

// An Outcome says what Append did with a fix.
type Outcome uint8

// The outcomes.
const (
	Added    Outcome = iota
	Jumped           // added, but too far from the last to have been sailed
	Late             // earlier than the last; not added
	Conflict         // at the time of the last, but elsewhere; not added
)

// Append adds the next fix.
func (t *Track) Append(f Fix) Outcome {
	n := len(t.fixes)
	switch {
	case n > 0 && f.Time < t.fixes[n-1].time:
		return Late
	case n > 0 && f.Time == t.fixes[n-1].time:
		return t.merge(f)
	}
	t.fixes = append(t.fixes, fix{time: f.Time, velocity: f.Velocity, heading: f.Heading})
	t.added++
	t.unplaced++
	t.reckoned++
	if !known(f.Velocity) {
		t.derived++
	}
	if n > 0 {
		last, now := &t.fixes[n-1], &t.fixes[n]
		if t.frames != nil {
			t.frames = append(t.frames, t.frames[n-1])
			now.velocity = t.frames[n].ToMap(f.Velocity)
		}
		now.position = r2.Add(last.position, sailed(last, now))
	}
	outcome := Added
	if known(f.Position) && !t.isStale(f) {
		outcome = t.place(f.Position)
	} else if t.frames != nil {
		t.touch(n, t.frames[n].At(r2.Add(t.fixes[n].position, t.shiftAt(f.Time))))
	}
	t.integrate()
	t.estimateNoise(f.Resolution)
	return outcome
}

// merge takes a second entry at the time of the last fix.
func (t *Track) merge(f Fix) Outcome {
	i := len(t.fixes) - 1
	last := &t.fixes[i]
	if known(f.Velocity) && !known(last.velocity) {
		last.velocity = t.frame(i).ToMap(f.Velocity)
		t.derived--
		t.integrate()
	}
	if !known(f.Position) {
		return Added
	}
	if t.unplaced > 0 {
		if t.placed && f.Position == t.logged {
			return Added
		}
		return t.place(f.Position)
	}
	const same = 1 // metre
	if at := t.locate(i, f.Position).Position; distance(at, r2.Add(last.position, t.shiftAt(f.Time))) > same {
		return Conflict
	}
	return Added
}

func distance(a, b r2.Vec) float64 { return length(r2.Sub(a, b)) }

// length is r2.Norm without its guard against overflow, which costs much.
func length(v r2.Vec) float64 { return math.Sqrt(r2.Norm2(v)) }

func (t *Track) frame(i int) geo.Frame {
	if t.frames == nil {
		return geo.Frame{}
	}
	return t.frames[i]
}

// locate returns the frame at a logged position near fix i.
func (t *Track) locate(i int, position r2.Vec) geo.Frame {
	return Locate(t.frame(i), position, t.geographic)
}

// Locate returns the frame at a position as logs give it, rolled from another.
func Locate(from geo.Frame, position r2.Vec, geographic bool) geo.Frame {
	if !geographic {
		return geo.Frame{Position: position}
	}
	return from.RollTo(geo.PlaceAt(position.Y, position.X))
}

// touch sets the frame of fix i, and keeps the true direction of its velocity.
func (t *Track) touch(i int, frame geo.Frame) {
	v := &t.fixes[i].velocity
	*v, t.frames[i] = geo.Frame{North: frame.North - t.frames[i].North}.ToMap(*v), frame
}

// Forget drops old fixes, and keeps at least the given number.
func (t *Track) Forget(keep int) {
	drop := len(t.fixes) - keep
	if drop < keep/2 {
		return
	}
	t.fixes, t.cursor = slices.Delete(t.fixes, 0, drop), 0
	if t.frames != nil {
		t.frames = slices.Delete(t.frames, 0, drop)
	}
	t.forgetJumps(t.fixes[0].time)
}

// Span returns the times of the first and last fixes, of which there must be one.
func (t *Track) Span() (first, last float64) { return t.fixes[0].time, t.fixes[len(t.fixes)-1].time }
