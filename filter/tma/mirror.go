package tma

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
)

const (
	// decisive is the log-likelihood ratio that settles the side, and
	// mostEvidence the most that one bearing may add, so that no outlier decides.
	decisive     = 14
	mostEvidence = 4
	// leastTurn is the least change of course that can tell the sides apart.
	leastTurn = 10 * degree
)

// A resolver follows both sides of a mirrored sensor until something tells them
// apart. When the ownship turns, the real target goes on as before and the ghost
// swings; and a ghost seldom agrees with another sensor.
//
// It takes one sensor at a time. Another that is mirrored waits its turn.
type resolver struct {
	estimator       Estimator
	likelier, other hypothesis
	side            Side
	sensor          int    // the one that is unresolved
	settled         uint64 // a bit for each sensor whose side is known

	evidence   float64 // for the likelier, against the other
	velocity   r2.Vec  // the sensor's first
	separating bool    // something has happened that can tell the sides apart

	// history has the bearings that the two were given, the other's as the mirror.
	// Unless it is whole, it is a bounded sample that gets sparser with age.
	history []pair
	whole   bool
}

// rerun gives each hypothesis a new filter, which has seen the history.
func (r *resolver) rerun() error {
	run := func(h *hypothesis, bearing func(pair) float64) (err error) {
		h.Tracker, err = r.estimator.New()
		for i := 0; i < len(r.history) && err == nil; i++ {
			o := r.history[i].Observation
			o.Bearing = bearing(r.history[i])
			h.latest, err = h.Update(o)
		}
		return err
	}
	if err := run(&r.likelier, func(p pair) float64 { return p.Bearing }); err != nil || r.side != Unresolved {
		return err
	}
	return run(&r.other, func(p pair) float64 { return p.mirror })
}

// forget withdraws what is later than a time.
func (r *resolver) forget(time float64) error {
	if r.history = slices.DeleteFunc(r.history, func(p pair) bool { return p.Time > time }); len(r.history) == 0 {
		*r = resolver{estimator: r.estimator}
	}
	return r.rerun()
}

// update sets the estimate and the side of s, and its bearings on the map.
func (r *resolver) update(p pair, s *Solution) (err error) {
	if err := r.assign(&p); err != nil {
		return err
	}
	if s.Estimate, err = r.likelier.Update(p.Observation); err != nil {
		return err
	}
	r.likelier.latest = s.Estimate
	r.remember(p)
	if r.side == Unresolved {
		err = r.weigh(p)
		s.Estimate, s.Ghost = r.likelier.latest, r.other.latest.Bearing()
	}
	s.Measured, s.Side = r.history[len(r.history)-1].Bearing, r.side
	return err
}

// assign leaves in p the bearing for the likelier hypothesis, and as its mirror
// the bearing for the other.
func (r *resolver) assign(p *pair) error {
	bit := uint64(1) << p.Sensor
	if math.IsNaN(p.mirror) {
		if p.mirror, r.separating = p.Bearing, true; r.side != Unresolved || p.Sensor != r.sensor {
			r.settled |= bit
		}
		return nil
	}
	if r.settled&bit == 0 && r.side != Unresolved {
		r.side, r.sensor, r.evidence, r.velocity, r.separating = Unresolved, p.Sensor, 0, r2.Vec{}, len(r.history) > 0
		if err := r.rerun(); err != nil {
			return err
		}
	}
	if len(r.history) > 0 && r.miss(p, p.mirror, p.Bearing) < r.miss(p, p.Bearing, p.mirror) {
		p.Bearing, p.mirror = p.mirror, p.Bearing
	}
	switch {
	case r.side != Unresolved:
		r.side, p.mirror = Resolved, p.Bearing
	case r.settled&bit != 0:
		p.mirror = p.Bearing
	case p.Sensor != r.sensor:
		p.mirror, p.Noise = p.Bearing, math.Pi // It tells nothing yet.
	}
	return nil
}

func (r *resolver) remember(p pair) {
	const most = 1024
	if len(r.history) == most && !r.whole {
		for i := range most / 2 {
			r.history[i] = r.history[2*i]
		}
		r.history = r.history[:most/2]
	}
	r.history = append(r.history, p)
}

// miss returns how badly the bearings suit the hypotheses, if the likelier is
// given ours. Whichever has the better match chooses, and leaves the other one.
func (r *resolver) miss(p *pair, ours, theirs float64) float64 {
	miss := r.likelier.miss(p, ours)
	if r.side == Unresolved && p.Sensor == r.sensor {
		miss = min(miss, r.other.miss(p, theirs))
	}
	return miss
}

// weigh updates the other hypothesis, and lets it take over if it fits better.
func (r *resolver) weigh(p pair) (err error) {
	o := p.Observation
	o.Bearing = p.mirror
	if r.other.latest, err = r.other.Update(o); err != nil {
		return err
	}
	if o.Sensor == r.sensor {
		r.velocity = cmp.Or(r.velocity, o.Ownship.Velocity)
		turn := geo.Direction(o.Ownship.Velocity) - geo.Direction(r.velocity)
		r.separating = r.separating || math.Abs(filter.WrapAngle(turn)) > leastTurn
	}
	if r.separating && o.Noise != math.Pi {
		r.evidence += min(max(r.likelier.logLikelihood()-r.other.logLikelihood(), -mostEvidence), mostEvidence)
	}
	if r.evidence < -mostEvidence {
		r.likelier, r.other, r.evidence = r.other, r.likelier, -r.evidence
		for i := range r.history {
			r.history[i].Bearing, r.history[i].mirror = r.history[i].mirror, r.history[i].Bearing
		}
	}
	if r.evidence > decisive {
		r.side, r.other, r.settled = Resolved, hypothesis{}, r.settled|1<<r.sensor
		for i := range r.history {
			r.history[i].mirror = r.history[i].Bearing
		}
	}
	return nil
}
