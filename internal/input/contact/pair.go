package contact

import (
	"cmp"
	"errors"
	"fmt"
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
	Record  *logfile.Record

	tma.Measurement
	// Observer names the sensor, and Host the vessel that carries it, if the logs do.
	Observer, Host string
	// HostPosition is that vessel's own position, on the map of Frame.
	HostPosition r2.Vec
	// Misread means that the log fits decisively better if it is read another way,
	// or that an offset was to be estimated and could not be.
	Misread bool

	// Truth is the target's real state, if HasTruth; its velocity may be NaN.
	Truth    filter.Cartesian
	HasTruth bool
}

// ReasonMisread is why no answer is trusted that rests on a misread sighting.
const ReasonMisread filter.Reason = "misread"

// A bearing is a record that has one, and the sensor that took it.
type bearing struct {
	*logfile.Record
	sensor *platform
}

const (
	// longGap is the time between positions, in seconds, that the summary mentions.
	longGap = 600
	// maxWaiting is how many of a live contact's bearings may be ahead of the
	// navigation, and kept how many the contacts remember between them once they
	// are paired.
	maxWaiting, kept = 8192, 4096
)

// enqueue puts a bearing in line for its contact.
func (l *Log) enqueue(c *Contact, b bearing) {
	i := len(c.bearings)
	for l.Live && i > len(c.bearings)-c.waiting && inOrder(c.bearings[i-1].Record, b.Record) > 0 {
		i-- // The sensors of a fused contact may report out of turn.
	}
	switch {
	case c.ignored || l.isForeign(b.Record):
		l.Notes.Skip(b.Where(), "another contact was chosen")
	case l.Live && i > 0 && b.Time < c.bearings[i-1].Time:
		l.late(b.Record)
	default:
		if _, known := c.sensors[b.sensor]; !known {
			c.sensors[b.sensor], b.sensor.contacts = -1, append(b.sensor.contacts, c)
		}
		c.bearings = push(c.bearings, b)
		copy(c.bearings[i+1:], c.bearings[i:])
		if c.bearings[i], c.waiting = b, c.waiting+1; c.waiting == 1 {
			l.blocked = append(l.blocked, c)
		}
	}
}

func inOrder(a, b *logfile.Record) int { return cmp.Or(cmp.Compare(a.Time, b.Time), a.Line-b.Line) }

// isForeign reports whether the options choose the bearings of another ownship.
func (l *Log) isForeign(r *logfile.Record) bool {
	return l.observer != "" && !strings.EqualFold(l.observer, r.Vessel)
}

// pair yields a contact's next bearing, or counts it as unusable. It reports
// false if the bearing must wait for more navigation, and may.
func (l *Log) pair(c *Contact, mayWait bool) (bool, error) {
	b, s := c.bearings[len(c.bearings)-c.waiting], &l.sighting
	s.Contact, s.Where, s.Clock, s.Record = c, b.Where(), b.Time, b.Record
	err := l.measure(b, &b.sensor.reading, &s.Measurement, mayWait)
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
		l.matchTruth(c, c.bearings[max(0, len(c.bearings)-c.waiting-2*few):len(c.bearings)-c.waiting])
	}
	if l.Live {
		l.recheck(b.sensor)
	}
	s.Misread = b.sensor.misread || b.sensor.unsettled
	l.identify(s, b)
	l.addTruth(s, b.Record)
	l.yielded++
	return true, l.yield(s)
}

// identify says which sensor took a bearing, and where its vessel was.
func (l *Log) identify(s *Sighting, b bearing) {
	c, carrier := s.Contact, b.sensor.carrier
	s.Host, s.HostPosition = b.Vessel, b.sensor.reading.ownship
	if carrier != nil {
		s.Host = cmp.Or(carrier.host, s.Host)
	}
	if b.HasPosition() && carrier != nil && carrier.placed && carrier.track.Geographic == l.Geographic {
		if host, ok := l.stateOf(carrier, &s.Pose); ok {
			s.HostPosition = host.Position
		}
	}
	if s.Sensor = c.sensors[b.sensor]; s.Sensor < 0 {
		s.Sensor, c.sensors[b.sensor] = len(c.Observers), len(c.Observers)
		c.Observers, c.Ownship = append(c.Observers, join(b.Vessel, b.Sensor)), cmp.Or(c.Ownship, s.Host)
	}
	s.Observer = c.Observers[s.Sensor]
}

// release yields every waiting bearing that the navigation now covers.
func (l *Log) release(ended bool) error {
	for _, c := range l.blocked {
		for done := true; done && c.waiting > 0; {
			next := c.bearings[len(c.bearings)-c.waiting]
			mayWait := !ended && c.waiting <= maxWaiting
			if l.Fused && mayWait {
				if slices.ContainsFunc(l.labellers, func(lb *labeller) bool { return len(lb.held) > 0 && inOrder(lb.held[0].Record, next.Record) < 0 }) {
					break
				}
				// One sensor's navigation may not keep back the others for long.
				mayWait = len(l.labellers) == 1 || (c.bearings[len(c.bearings)-1].Time-next.Time).Seconds() <= longGap
			}
			err := l.navigate(next.sensor, ended)
			if err == nil {
				done, err = l.pair(c, mayWait)
			}
			if err != nil {
				return err
			}
		}
		share := max(kept/len(l.Contacts), kept/32)
		if old := len(c.bearings) - c.waiting - share; old > share/2+c.waiting {
			c.bearings = slices.Delete(c.bearings, 0, old)
			for p := range c.sensors {
				p.forgot = true
			}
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
func causeOf(err error, host string) string {
	switch {
	case errors.Is(err, tma.ErrTooEarly):
		return "before the ownship's navigation starts"
	case errors.Is(err, tma.ErrNotYet):
		return "after the ownship's navigation ends"
	case errors.Is(err, errNoTrack) && host != "":
		return fmt.Sprintf("no track for the ownship %q: give the file with its positions as well", host)
	}
	return err.Error()
}
