package tma

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
)

// Side says whether it is known which of a bearing and its mirror is real.
type Side uint8

// The sides.
const (
	Unambiguous Side = iota // there has been no mirror bearing
	Unresolved
	Resolved
)

// String returns "", "unresolved" or "resolved".
func (s Side) String() string { return [...]string{"", "unresolved", "resolved"}[s] }

// ReasonMirror is the reason for [filter.Untrusted] while the side is [Unresolved].
const ReasonMirror filter.Reason = "mirror"

const (
	// decisive is the log-likelihood ratio that settles the side, and
	// mostEvidence the most that one bearing may add, so that no outlier decides.
	decisive     = 14
	mostEvidence = 4
	// leastTurn is the least change of course that can tell the sides apart.
	leastTurn = 10 * degree
)

// A pair is an observation and its mirror bearing, or NaN.
type pair struct {
	filter.Observation
	mirror float64
}

// A hypothesis is a filter that follows one side.
type hypothesis struct {
	filter.Tracker
	latest filter.Estimate
}

// A resolver follows both sides of a mirrored contact until the ownship turns:
// the real target then goes on as before, and the ghost swings.
type resolver struct {
	likelier, other hypothesis
	side            Side
	started         bool
	swaps           int     // of the two hypotheses
	evidence        float64 // for the likelier, against the other

	velocity   r2.Vec // the first sensor's first
	sensor     int
	separating bool // something has happened that can tell the sides apart
}

func (r *resolver) start(e Estimator) (err error) {
	*r = resolver{}
	if r.likelier.Tracker, err = e.New(); err == nil {
		r.other.Tracker, err = e.New()
	}
	return err
}

// update sets the estimate and the side of s, and its bearings on the map.
func (r *resolver) update(p pair, s *Solution) (err error) {
	paired := !math.IsNaN(p.mirror)
	if !paired {
		p.mirror = p.Bearing
	} else if r.started && r.miss(&p, p.mirror, p.Bearing) < r.miss(&p, p.Bearing, p.mirror) {
		p.Bearing, p.mirror = p.mirror, p.Bearing
	}
	if s.Estimate, err = r.likelier.Update(p.Observation); err != nil {
		return err
	}
	switch {
	case paired && !r.started:
		r.side, r.sensor = Unresolved, p.Sensor
	case paired && r.side == Unambiguous:
		r.side = Resolved
	}
	r.started, r.likelier.latest = true, s.Estimate
	if r.side == Unresolved {
		r.separating = r.separating || !paired || p.Sensor != r.sensor
		err = r.weigh(&p)
		s.Estimate, s.Ghost = r.likelier.latest, r.other.latest.Bearing()
	}
	s.Measured, s.Side = p.Bearing, r.side
	return err
}

// miss returns how badly the bearings suit the hypotheses, if the likelier is
// given ours. Whichever has the better match chooses, and leaves the other one.
func (r *resolver) miss(p *pair, ours, theirs float64) float64 {
	miss := r.likelier.miss(p, ours)
	if r.side == Unresolved {
		miss = min(miss, r.other.miss(p, theirs))
	}
	return miss
}

// miss returns the angle between a bearing and the one expected at p.
func (h *hypothesis) miss(p *pair, bearing float64) float64 {
	m := filter.ManoeuvreBetween(h.latest.Ownship, p.Ownship, p.Time-h.latest.Time)
	return math.Abs(filter.WrapAngle(bearing - filter.LPCOf(h.latest.State.Mean).Move(m).Bearing))
}

// weigh updates the other hypothesis, and lets it take over if it fits better.
func (r *resolver) weigh(p *pair) (err error) {
	o := p.Observation
	o.Bearing = p.mirror
	if r.other.latest, err = r.other.Update(o); err != nil {
		return err
	}
	if r.velocity == (r2.Vec{}) {
		r.velocity = o.Ownship.Velocity
	} else if turn := geo.Direction(o.Ownship.Velocity) - geo.Direction(r.velocity); math.Abs(filter.WrapAngle(turn)) > leastTurn {
		r.separating = true
	}
	if r.separating {
		r.evidence += min(max(r.likelier.logLikelihood()-r.other.logLikelihood(), -mostEvidence), mostEvidence)
	}
	if r.evidence < -mostEvidence {
		r.likelier, r.other, p.Bearing = r.other, r.likelier, p.mirror
		r.evidence, r.swaps = -r.evidence, r.swaps+1
	}
	if r.evidence > decisive {
		r.side, r.other = Resolved, hypothesis{}
	}
	return nil
}

// logLikelihood is that of the latest residual, up to a constant, under
// Student's t with four degrees of freedom.
func (h *hypothesis) logLikelihood() float64 {
	e := &h.latest
	if e.ResidualSpread <= 0 {
		return 0
	}
	z := e.Residual / e.ResidualSpread
	return -math.Log(e.ResidualSpread) - 2.5*math.Log1p(z*z/4)
}
