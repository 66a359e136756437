package contact

import (
	"cmp"
	"math"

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

// longGap is the time between fixes, in seconds, that the summary mentions.
const longGap = 600

// sight joins a bearing to the state of its contact's track. It returns nil,
// and counts the row, if the bearing cannot be used.
func (l *Log) sight(c *Contact, r *logfile.Record, own *tma.Pose) *Sighting {
	s := &l.sighting
	*s = Sighting{Contact: c, Where: r.Where(), Clock: r.Time}
	s.Pose = *own
	var toTrue float64
	if r.Relative {
		bow, ok := l.bow(c, r, own)
		if !ok {
			l.Notes.Skip(r.Where(), causeNoHeading)
			return nil
		}
		toTrue = bow
	}
	s.Bearing, s.Mirror, s.Mirrored = r.Bearing+toTrue, r.Mirror+toTrue, !math.IsNaN(r.Mirror)
	if r.Noise > 0 {
		s.Noise = r.Noise
	}
	if own.Gap > longGap {
		l.gaps, l.longest = l.gaps+1, max(l.longest, own.Gap)
	}
	l.addTruth(s, r)
	return s
}

// bow returns the true direction from which a relative bearing is measured.
func (l *Log) bow(c *Contact, r *logfile.Record, own *tma.Pose) (float64, bool) {
	if !math.IsNaN(r.Heading) {
		return r.Heading, true
	}
	if vessel, err := cmp.Or(c.vessel, c.track).At(l.seconds(r.Time)); err == nil {
		own = &vessel
	}
	if !math.IsNaN(own.Heading) {
		return own.Heading, true
	}
	if gyro := cmp.Or(l.compasses[r.Vessel], l.compasses[""]); gyro != nil {
		heading := gyro.headingAt(r.Time)
		return heading, !math.IsNaN(heading)
	}
	l.Notes.Addf("With no heading in the log, the bow was taken to point along the course.")
	return own.Course(), own.Velocity.X != 0 || own.Velocity.Y != 0
}
