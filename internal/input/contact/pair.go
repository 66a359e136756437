package contact

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// A Sighting is one bearing, ready for a tracker.
type Sighting struct {
	Contact *Contact
	Where   logfile.Where
	Clock   logfile.Time

	tma.Measurement

	// Truth is the target's real state, if HasTruth; its velocity may be NaN.
	Truth    filter.Cartesian
	HasTruth bool
}

// A bearing is a record that has one, and the sensor that took it.
type bearing struct {
	*logfile.Record
	sensor *platform
}

const (
	// longGap is the time between positions, in seconds, that the summary mentions.
	longGap = 600
	// maxWaiting is how many of a live contact's bearings may be ahead of the
	// navigation, and kept how many it remembers once they are paired.
	maxWaiting, kept = 8192, 16
)

// enqueue puts a bearing in line for its contact.
func (l *Log) enqueue(c *Contact, b bearing) {
	switch n := len(c.bearings); {
	case c.ignored || l.isForeign(b.Record):
		l.Notes.Skip(b.Where(), "another contact was chosen")
	case n > 0 && b.Time < c.bearings[n-1].Time:
		l.late(b.Record)
	default:
		if c.bearings, c.waiting = append(c.bearings, b), c.waiting+1; c.waiting == 1 {
			l.blocked = append(l.blocked, c)
		}
	}
}

// isForeign reports whether the options choose the bearings of another ownship.
func (l *Log) isForeign(r *logfile.Record) bool {
	return l.observer != "" && !strings.EqualFold(l.observer, r.Vessel)
}

// pair yields a contact's next bearing, or counts it as unusable. It reports
// false if the bearing must wait for more navigation, and may.
func (l *Log) pair(c *Contact, mayWait bool) (bool, error) {
	b, s := c.bearings[len(c.bearings)-c.waiting], &l.sighting
	*s = Sighting{Contact: c, Where: b.Where(), Clock: b.Time}
	err := l.measure(b, &s.Measurement)
	if mayWait && (errors.Is(err, tma.ErrNotYet) || errors.Is(err, errNoTrack)) {
		return false, nil
	}
	if c.waiting--; err != nil {
		l.Notes.Skip(b.Where(), causeOf(err, b.Vessel))
		return true, nil
	}
	if s.Gap > longGap {
		l.gaps, l.longest = l.gaps+1, max(l.longest, s.Gap)
	}
	// A live log is reviewed ever less often: after 4 bearings, 8, 16 and so on.
	if c.paired++; l.Live && c.paired >= 4 && c.paired&(c.paired-1) == 0 {
		l.matchTruth(c, c.bearings[:len(c.bearings)-c.waiting])
	}
	l.addTruth(s, b.Record)
	l.yielded++
	return true, l.yield(s)
}

// release yields every waiting bearing that the navigation now covers.
func (l *Log) release(ended bool) error {
	for _, c := range l.blocked {
		for done := true; done && c.waiting > 0; {
			err := l.navigate(c.bearings[len(c.bearings)-c.waiting].sensor, ended)
			if err == nil {
				done, err = l.pair(c, !ended && c.waiting <= maxWaiting)
			}
			if err != nil {
				return err
			}
		}
		if old := len(c.bearings) - c.waiting - kept; old > kept+c.waiting {
			c.bearings = slices.Delete(c.bearings, 0, old)
		}
	}
	l.blocked = slices.DeleteFunc(l.blocked, func(c *Contact) bool { return c.waiting == 0 })
	return nil
}

var (
	errNoTrack   = errors.New("no navigation for the ownship: give its positions, or its course and speed, here or in another file")
	errNoHeading = errors.New("a relative bearing with no heading")
)

// causeOf says why a bearing is not used.
func causeOf(err error, vessel string) string {
	switch {
	case errors.Is(err, tma.ErrTooEarly):
		return "before the ownship's navigation starts"
	case errors.Is(err, tma.ErrNotYet):
		return "after the ownship's navigation ends"
	case errors.Is(err, errNoTrack) && vessel != "":
		return fmt.Sprintf("no track for the ownship %q: give the file with its positions as well", vessel)
	}
	return err.Error()
}

// measure joins a bearing to the pose of its sensor, and makes it a true one.
func (l *Log) measure(b bearing, m *tma.Measurement) (err error) {
	p := l.navigatorOf(b)
	if p == nil {
		return errNoTrack
	}
	if m.Pose, err = p.at(l.seconds(b.Time)); err != nil {
		return err
	}
	if p != b.sensor && b.HasPosition() && b.Geographic == p.track.Geographic {
		// This one bearing was taken from a place of its own, unless that is only rounded.
		frame := m.Frame.Locate(b.Position, b.Geographic)
		if shift := r2.Sub(frame.Position, m.Frame.Position); r2.Norm(shift) > b.Resolution {
			m.Position, m.Frame = r2.Add(m.Position, shift), frame
		}
	}
	var bow float64
	if p.used = true; b.Relative {
		if bow, err = l.bow(b, m.Pose); err != nil {
			return err
		}
	}
	m.Bearing, m.Mirror, m.Mirrored = b.Bearing+bow, b.Mirror+bow, !math.IsNaN(b.Mirror)
	if b.Noise > 0 {
		m.Noise = b.Noise
	}
	return nil
}

// bow returns the true direction from which a relative bearing is measured.
func (l *Log) bow(b bearing, pose tma.Pose) (float64, error) {
	if !math.IsNaN(b.Heading) {
		return b.Heading, nil
	}
	if carried, err := b.sensor.carrier.at(pose.Time); err == nil {
		pose = carried
	}
	heading := pose.Heading
	switch gyro := cmp.Or(l.compasses[b.Vessel], l.compasses[""]); {
	case !math.IsNaN(heading):
	case gyro != nil:
		heading = gyro.headingAt(b.Time)
	case pose.Provisional:
		return 0, tma.ErrNotYet
	case pose.Velocity.X != 0 || pose.Velocity.Y != 0:
		l.Notes.Addf("With no heading in the log, the bow was taken to point along the course.")
		heading = pose.Course()
	}
	if math.IsNaN(heading) {
		return 0, errNoHeading
	}
	return heading, nil
}
