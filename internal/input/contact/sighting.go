package contact

import (
	"cmp"
	"math"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/input/geo"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/input/nav"
)

// A Sighting is one bearing, ready for a tracker.
type Sighting struct {
	Contact *Contact
	Where   logfile.Where
	Clock   logfile.Time

	// Observation is on the map, with the jumps in the navigation taken out.
	filter.Observation
	// Mirror is the bearing's twin on the map, or NaN.
	Mirror float64
	// HasNoise means that the log gives this bearing's accuracy.
	HasNoise bool
	// Doubt is that in the ownship's position.
	Doubt nav.Doubt
	// Unproven means that the ownship's positions do not yet show a manoeuvre,
	// whatever the velocity that was derived from them suggests.
	Unproven bool
	// Coarse means that they are too rough for any range to be believed.
	Coarse bool
	// Frame touches the earth at the ownship's logged position.
	Frame geo.Frame

	// Truth is the target's real state, if HasTruth; its velocity may be NaN.
	Truth    filter.Cartesian
	HasTruth bool
}

// longGap is the time between fixes, in seconds, that the summary mentions.
const longGap = 600

// sight joins a bearing to the state of its contact's track. It returns nil,
// and counts the row, if the bearing cannot be used.
func (l *Log) sight(c *Contact, r *logfile.Record, own *nav.State) *Sighting {
	s := &l.sighting
	*s = Sighting{Contact: c, Where: r.Where(), Clock: r.Time, Frame: own.Frame, Doubt: own.Doubt}
	s.Time, s.Ownship = l.seconds(r.Time), own.Cartesian
	toMap := -own.Frame.North
	if r.Relative {
		bow, ok := l.bow(c, r, own)
		if !ok {
			l.Notes.Skip(r.Where(), causeNoHeading)
			return nil
		}
		toMap += bow
	}
	s.Bearing, s.Mirror = r.Bearing+toMap, r.Mirror+toMap
	if r.Noise > 0 {
		s.Noise, s.HasNoise = r.Noise, true
	}
	if own.Doubt.Gap > longGap {
		l.gaps, l.longest = l.gaps+1, max(l.longest, own.Doubt.Gap)
	}
	l.addTruth(s, r)
	return s
}

// bow returns the true direction from which a relative bearing is measured.
func (l *Log) bow(c *Contact, r *logfile.Record, own *nav.State) (float64, bool) {
	if !math.IsNaN(r.Heading) {
		return r.Heading, true
	}
	if vessel, coverage := cmp.Or(c.vessel, c.track).At(l.seconds(r.Time)); coverage == nav.Covered {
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
