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
		s.Truth, s.HasTruth = l.stateOf(s.Contact.truth, s)
	}
}

// stateOf returns another vessel's state, on the map and at the time of s.
func (l *Log) stateOf(track *tma.Platform, s *Sighting) (filter.Cartesian, bool) {
	// In a live log the fix for this moment may be on the next line.
	const patience = 60
	at := s.Time
	if _, last := track.Span(); l.Live && last < at && at <= last+patience {
		at = last
	}
	state, err := track.At(at)
	if err != nil || track.Geographic != l.Geographic {
		return filter.Cartesian{}, false
	}
	frame := state.Frame
	if l.Geographic {
		frame = s.Frame.RollTo(state.Frame.Place)
	}
	velocity := frame.ToMap(state.Frame.ToTrue(state.Velocity))
	return filter.Cartesian{Position: r2.Add(frame.Position, r2.Scale(s.Time-at, velocity)), Velocity: velocity}, true
}

// A vessel is a named track, which may be an ownship or a target.
type vessel struct {
	*chart
	name string
	file string
}

func (v *vessel) isCalled(name string) bool {
	return strings.EqualFold(v.name, name) || v.file != "" && strings.EqualFold(stem(v.file), stem(name))
}

// samples is how many of a contact's bearings are set against each vessel.
const samples = 9

// matchTruth gives a contact the vessel that the options name, or else the one
// that its bearings point at.
func (l *Log) matchTruth(c *Contact, label string, sightings []Sighting, vessels []*vessel) {
	const tolerance = 5 * units.Degree
	best := tolerance
	for _, v := range vessels {
		if v.Platform == c.track || v.Platform == c.vessel || l.options.Truth != "" && !v.isCalled(l.options.Truth) {
			continue
		}
		miss := 0.0
		if l.options.Truth == "" {
			miss = l.miss(v.Platform, sightings, tolerance)
		}
		// Of two vessels on one line of sight, the label may say which is meant.
		if miss < tolerance && strings.Contains(" "+label+" ", " "+v.name+" ") {
			miss = -1
		}
		if miss < best {
			best, c.truth, c.Truth = miss, v.Platform, v.name
		}
	}
}

// miss returns the mean angle between some sightings and a vessel, with no one
// angle counting for more than twice the limit.
func (l *Log) miss(track *tma.Platform, sightings []Sighting, limit float64) float64 {
	var sum, n float64
	for i := range sightings {
		s := &sightings[i]
		state, ok := l.stateOf(track, s)
		if !ok {
			continue
		}
		offset := r2.Sub(state.Position, s.Frame.Position)
		miss := math.Abs(filter.WrapAngle(geo.Direction(offset) + s.Frame.North - s.Bearing))
		if twin := math.Abs(filter.WrapAngle(geo.Direction(offset) + s.Frame.North - s.Mirror)); twin < miss {
			miss = twin
		}
		if sum, n = sum+min(miss, 2*limit), n+1; sum > limit*float64(len(sightings)) {
			break
		}
	}
	if n < min(3, float64(len(sightings))) || n == 0 {
		return math.Inf(1)
	}
	return sum / n
}

// findTruths looks for the true track of each contact among some bearings.
func (l *loader) findTruths(bearings []bearing) {
	if len(l.fleet.vessels) == 0 {
		return
	}
	byContact := map[*Contact][]*logfile.Record{}
	for _, b := range bearings {
		byContact[b.contact] = append(byContact[b.contact], b.Record)
	}
	for c, records := range byContact {
		scratch := Log{options: l.options, Origin: l.Origin, Geographic: l.Geographic, compasses: l.compasses} // so as to count no row twice
		var sightings []Sighting
		n := min(samples, len(records))
		for i := range n {
			r := records[(2*i+1)*len(records)/(2*n)]
			if own, err := c.track.At(l.seconds(r.Time)); err == nil {
				if s := scratch.sight(c, r, &own); s != nil {
					sightings = append(sightings, *s)
				}
			}
		}
		l.matchTruth(c, records[0].Label, sightings, l.fleet.candidates)
	}
}
