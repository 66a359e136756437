// Package nav turns a platform's logged navigation into its state at any time.
//
// A tracker takes every metre that the ownship moves as evidence about the
// range, so rounding, jitter and jumps must not pass for manoeuvres. Exact
// navigation goes through untouched.
package nav

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/geo"
)

// An Entry is one entry of a navigation log. NaN marks what it lacks, but it has
// a position or a velocity.
type Entry struct {
	Time     float64
	Position r2.Vec // longitude and latitude, on a geographic track
	Velocity r2.Vec // true east and north
	Heading  float64
	// Resolution is the last digit of Position as it was written, in metres; or 0.
	Resolution float64
}

// An entry is an Entry on the map.
type entry struct {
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

// A Track is one platform's navigation.
type Track struct {
	// Geographic means that it is on the earth rather than a plane.
	Geographic bool
	// Stops means that the positions are places, which stand as they are logged.
	Stops bool

	closed  bool
	entries []entry
	frames  []geo.Frame // for each entry, once a geographic track has a position
	route   *route      // through the entries, once a track of rough ones is closed
	cursor  int         // the entry that At last found

	added      int     // entries ever
	unplaced   int     // at the end of entries, whose positions are reckoned
	moves      int     // logged positions that differ from the one before
	began      float64 // the time of the first logged position
	placed     bool    // some entry had a position
	derived    int     // entries ever that had no velocity
	reckoned   int     // entries ever that had no position
	overrule   bool    // the logged velocities disagree with the positions
	speedRatio float64 // as the last review found it
	jitter     float64 // in the latest positions
	written    float64 // the finest resolution of any entry
	coarse     int     // entries ever that were too rough to smooth
	quantum    float64 // metres to which the positions are rounded, if seen

	jumps
	repeats
}

// Grow makes room for n more entries.
func (t *Track) Grow(n int) { t.entries = slices.Grow(t.entries, n) }

// The errors of Append and At.
var (
	ErrConflict = errors.New("a second position for one time")
	ErrTooEarly = errors.New("the time is before the navigation starts")
	ErrNotYet   = errors.New("the navigation does not cover the time yet")
)

// Append adds the next entry, which must be no earlier than the last. It reports
// whether that is too far from the last to have been sailed.
func (t *Track) Append(f Entry) (jumped bool, err error) {
	n := len(t.entries)
	if n > 0 && f.Time == t.entries[n-1].time {
		return t.merge(f)
	}
	t.entries = append(t.entries, entry{time: f.Time, velocity: f.Velocity, heading: f.Heading})
	t.added++
	t.unplaced++
	t.reckoned++
	if !known(f.Velocity) {
		t.derived++
	}
	if n > 0 {
		last, now := &t.entries[n-1], &t.entries[n]
		if t.frames != nil {
			t.frames = append(t.frames, t.frames[n-1])
			now.velocity = t.frames[n].ToMap(f.Velocity)
		}
		now.position = r2.Add(last.position, sailed(last, now))
	}
	if known(f.Position) && !t.isStale(f) {
		jumped = t.place(f.Position)
	} else if t.frames != nil {
		t.touch(n, t.frames[n].At(r2.Add(t.entries[n].position, t.shiftAt(f.Time))))
	}
	t.integrate()
	t.estimateNoise(f.Resolution)
	return jumped, nil
}

// merge takes a second entry at the time of the last entry.
func (t *Track) merge(f Entry) (jumped bool, err error) {
	i := len(t.entries) - 1
	last := &t.entries[i]
	if known(f.Velocity) && !known(last.velocity) {
		last.velocity = t.frame(i).ToMap(f.Velocity)
		t.derived--
		t.integrate()
	}
	const same = 1 // metre
	switch {
	case !known(f.Position), t.placed && f.Position == t.logged && t.unplaced > 0:
	case t.unplaced > 0:
		return t.place(f.Position), nil
	case distance(t.locate(i, f.Position).Position, r2.Add(last.position, t.shiftAt(f.Time))) > same:
		return false, ErrConflict
	}
	return false, nil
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

// locate returns the frame at a logged position near entry i.
func (t *Track) locate(i int, position r2.Vec) geo.Frame {
	return t.frame(i).Locate(position, t.Geographic)
}

// touch sets the frame of entry i, and keeps the true direction of its velocity.
func (t *Track) touch(i int, frame geo.Frame) {
	v := &t.entries[i].velocity
	*v, t.frames[i] = geo.Frame{North: frame.North - t.frames[i].North}.ToMap(*v), frame
}

// Forget drops old entries, and keeps at least the given number.
func (t *Track) Forget(keep int) {
	drop := len(t.entries) - keep
	if drop < keep/2 {
		return
	}
	t.entries, t.cursor = slices.Delete(t.entries, 0, drop), 0
	if t.frames != nil {
		t.frames = slices.Delete(t.frames, 0, drop)
	}
	t.forgetJumps(t.entries[0].time)
}

// Span returns the times of the first and last entries, or zeros.
func (t *Track) Span() (first, last float64) {
	if len(t.entries) == 0 {
		return 0, 0
	}
	return t.entries[0].time, t.entries[len(t.entries)-1].time
}
