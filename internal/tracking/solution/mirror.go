package solution

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/input/geo"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// Side says whether it is known which of a bearing and its twin is real.
type Side uint8

// The sides.
const (
	Unambiguous Side = iota // the contact has had no twins
	Unresolved
	Resolved
)

func (s Side) String() string { return [...]string{"", "unresolved", "resolved"}[s] }

const (
	// decisive is the log-likelihood ratio that settles the side, and
	// loudest the most that one bearing may add, so that no outlier decides.
	decisive = 14
	loudest  = 4
	// minTurn is the least change of course that can tell the sides apart.
	minTurn = 10 * units.Degree
)

// mirror follows the twin of a contact, with a tracker of its own, until the
// ownship turns: the real target then goes on as before, and the ghost swings.
type mirror struct {
	side       Side
	resolvedAt logfile.Time

	twin         filter.Tracker
	estimate     filter.Estimate
	observations []filter.Observation
	evidence     float64 // for Track.Tracker, against twin

	velocity r2.Vec // the ownship's first
	telling  bool   // something has happened that can tell the sides apart
}

func (t *Track) updateMirrored(s *contact.Sighting) (err error) {
	m, row := &t.mirror, &t.Last
	ours, theirs := s.Bearing, s.Mirror
	switch paired := !math.IsNaN(theirs); {
	case t.Tracker == nil:
		if t.Tracker, err = t.newTracker(); err == nil && paired {
			m.side = Unresolved
			m.twin, err = t.newTracker()
		}
		if err != nil {
			return err
		}
	case !paired:
		theirs, m.telling = ours, true
	default:
		// The real bearing may be either of the pair, in any row. Whichever
		// tracker has the better match chooses, and leaves the other one.
		keep, swap := miss(&row.Estimate, &row.Sighting, s, ours), miss(&row.Estimate, &row.Sighting, s, theirs)
		if m.side == Unresolved {
			keep = min(keep, miss(&m.estimate, &row.Sighting, s, theirs))
			swap = min(swap, miss(&m.estimate, &row.Sighting, s, ours))
		}
		if swap < keep {
			ours, theirs = theirs, ours
		}
		if m.side == Unambiguous {
			m.side, m.resolvedAt = Resolved, s.Clock
		}
	}

	row.Sighting = *s
	row.Bearing, row.Mirror = ours, theirs
	if row.Estimate, err = t.Tracker.Update(row.Observation); err == nil && m.side == Unresolved {
		err = t.weigh()
	}
	row.Side = m.side
	return err
}

// miss returns the angle between a bearing and the one that an estimate, made
// at the last sighting, expects now.
func miss(e *filter.Estimate, last, now *contact.Sighting, bearing float64) float64 {
	m := filter.ManoeuvreBetween(last.Ownship, now.Ownship, now.Time-last.Time)
	return math.Abs(filter.WrapAngle(bearing - filter.LPCOf(e.State.Mean).Move(m).Bearing))
}

// weigh updates the twin, and lets it take over if it fits better.
func (t *Track) weigh() (err error) {
	m, row := &t.mirror, &t.Last
	o := row.Observation
	o.Bearing = row.Mirror
	if m.estimate, err = m.twin.Update(o); err != nil {
		return err
	}
	if m.velocity == (r2.Vec{}) {
		m.velocity = o.Ownship.Velocity
	} else if turn := geo.Direction(o.Ownship.Velocity) - geo.Direction(m.velocity); math.Abs(filter.WrapAngle(turn)) > minTurn {
		m.telling = true
	}
	if m.telling {
		m.evidence += min(max(logLikelihood(&row.Estimate)-logLikelihood(&m.estimate), -loudest), loudest)
	}
	if m.evidence < -loudest {
		t.Tracker, m.twin = m.twin, t.Tracker
		t.Observations, m.observations = m.observations, t.Observations
		row.Estimate, m.estimate = m.estimate, row.Estimate
		row.Bearing, row.Mirror, o.Bearing = row.Mirror, row.Bearing, row.Bearing
		m.evidence = -m.evidence
	}
	if m.evidence > decisive {
		*m = mirror{side: Resolved, resolvedAt: row.Clock}
	} else if t.options.Keep || t.options.Smooth {
		m.observations = append(m.observations, o)
	}
	return nil
}

// logLikelihood is that of an estimate's residual, up to a constant, under
// Student's t with four degrees of freedom.
func logLikelihood(e *filter.Estimate) float64 {
	if e.ResidualSpread <= 0 {
		return 0
	}
	z := e.Residual / e.ResidualSpread
	return -math.Log(e.ResidualSpread) - 2.5*math.Log1p(z*z/4)
}
