package contact

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// addTruth takes the truth from the record's own columns, or from the
// contact's true track.
func (l *Log) addTruth(s *Sighting, r *logfile.Record) {
	switch {
	case r.Truth != nil && r.Geographic == l.Geographic:
		frame := s.Frame.Locate(r.Truth.Position, l.Geographic)
		s.Truth, s.HasTruth = filter.Cartesian{Position: frame.Position, Velocity: frame.ToMap(r.Truth.Velocity)}, true
	case s.Contact.truth != nil:
		s.Truth, s.HasTruth = l.stateOf(s.Contact.truth, &s.Pose)
	default:
		s.Truth, s.HasTruth = filter.Cartesian{}, false
	}
}

// stateOf returns a vessel's state, on the map and at the time of another's pose.
func (l *Log) stateOf(v *platform, from *tma.Pose) (filter.Cartesian, bool) {
	const patience = 60 // seconds; live, the position for this moment may be on the next line
	at := from.Time
	if _, last := v.track.Span(); l.Live && last < at && at <= last+patience {
		at = last
	}
	pose, err := v.at(at)
	if err != nil || v.track.Geographic != l.Geographic {
		return filter.Cartesian{}, false
	}
	frame := pose.Frame
	if l.Geographic {
		frame = from.Frame.RollTo(pose.Frame.Place)
	}
	velocity := frame.ToMap(pose.Frame.ToTrue(pose.Velocity))
	return filter.Cartesian{Position: r2.Add(frame.Position, r2.Scale(from.Time-at, velocity)), Velocity: velocity}, true
}

// matchTruth gives a contact that has no true track the vessel that the options
// name, or else the one that some of its bearings point at.
func (l *Log) matchTruth(c *Contact, bearings []bearing) {
	if c.truth != nil || len(l.carriers) == 0 || len(bearings) == 0 {
		return
	}
	var measurements []tma.Measurement
	for _, b := range sample(bearings, few) {
		if m := (tma.Measurement{}); l.measure(b, &reading{Reading: b.sensor.reading.Reading, trial: true}, &m, false) == nil {
			measurements = append(measurements, m)
		}
	}
	const tolerance = 5 * units.Degree
	best, first := tolerance, bearings[0]
	for _, v := range l.carriers {
		if v.track == nil || v == first.sensor.carrier || v == l.navigatorOf(first) || l.options.Truth != "" && !v.isCalled(l.options.Truth) {
			continue
		}
		miss := 0.0
		if l.options.Truth == "" {
			miss = l.miss(v, measurements, tolerance)
		}
		// Of two vessels on one line of sight, the label may say which is meant.
		if miss < tolerance && strings.Contains(" "+first.Label+" ", " "+v.name+" ") {
			miss = -1
		}
		if miss < best {
			best, c.truth, c.Truth = miss, v, v.name
		}
	}
}

// miss returns the mean angle between some bearings and a vessel, with no one
// angle counting for more than twice the limit.
func (l *Log) miss(v *platform, measurements []tma.Measurement, limit float64) float64 {
	var sum, n float64
	for i := range measurements {
		m := &measurements[i]
		state, ok := l.stateOf(v, &m.Pose)
		if !ok {
			continue
		}
		direction := geo.Direction(r2.Sub(state.Position, m.Frame.Position)) + m.Frame.North
		miss := math.Abs(filter.WrapAngle(direction - m.Bearing))
		if m.Mirrored {
			miss = min(miss, math.Abs(filter.WrapAngle(direction-m.Mirror)))
		}
		if sum, n = sum+min(miss, 2*limit), n+1; sum > limit*float64(len(measurements)) {
			break
		}
	}
	if n < min(3, float64(len(measurements))) || n == 0 {
		return math.Inf(1)
	}
	return sum / n
}
