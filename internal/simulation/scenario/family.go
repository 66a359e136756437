package scenario

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A Family proposes geometries at random.
type Family func(dice) Scenario

// Draw returns the first geometry proposed for the run in which the observers
// keep clear of the target and the range is observable.
func (f Family) Draw(seed uint64, number int) Scenario {
	d := dice{newStream(seed, number, geometryStream)}
	for {
		if s := f(d); s.observable() {
			return s
		}
	}
}

var families = map[string]Family{"random": random, "harbour": harbour, "evasive": evasive, "fused": fused, "coast": coast, "still": still}

// random has a straight-running target, on any bearing and any course.
func random(d dice) Scenario {
	s := d.encounter(2+d.IntN(3), d.logUniform(2e3, 60e3), d.logUniform(0.1, 2))
	s.Target.ProcessNoise = d.logUniform(1e-7, 1e-5)
	return s
}

// harbour has a ship that wanders about its route, and now and then alters its
// course or speed by a moderate amount.
func harbour(d dice) Scenario {
	s := d.encounter(3+d.IntN(3), d.logUniform(2e3, 12e3), d.logUniform(0.1, 1))
	speed := d.uniform(5, 16) * units.Knot
	s.Target.Legs[0].Speed = speed
	s.Target.Wander = Wander{
		Course: d.logUniform(1, 8) * units.Degree,
		Speed:  d.logUniform(0.01, 0.08) * speed,
		Time:   d.logUniform(60, 600),
	}
	const meanInterval = 1800 // between manoeuvres
	for t := meanInterval * d.ExpFloat64(); t < s.Duration; t += meanInterval * d.ExpFloat64() {
		leg := s.Target.Legs[len(s.Target.Legs)-1]
		leg.Start, leg.TurnTime = t, d.uniform(60, 240)
		if d.IntN(3) > 0 {
			leg.Course += d.sign() * d.uniform(5, 30) * units.Degree
		} else {
			leg.Speed = speed * d.uniform(0.7, 1.2)
		}
		s.Target.Legs = append(s.Target.Legs, leg)
		t += leg.TurnTime
	}
	s.Prior.MaxSpeed = 8
	s.Prior.WithholdProcessNoise = true
	return s
}

// evasive has a target that makes one distinct turn, on the ownship's second
// or third leg. At least two ownship turns follow.
func evasive(d dice) Scenario {
	during := 1 + d.IntN(2)
	s := d.encounter(during+3, d.logUniform(3e3, 25e3), d.logUniform(0.1, 1))
	from, to := s.Ownship.Legs[during], s.Ownship.Legs[during+1]
	s.Target.Legs[0].Speed = max(s.Target.Legs[0].Speed, 6*units.Knot)
	leg := s.Target.Legs[0]
	leg.Start = from.Start + d.uniform(0.4, 0.7)*(to.Start-from.Start)
	leg.TurnTime = d.uniform(0, 0.15) * (to.Start - from.Start)
	leg.Course += d.sign() * d.uniform(40, 140) * units.Degree
	s.Target.Legs = append(s.Target.Legs, leg)
	s.Target.ProcessNoise = 1e-6
	s.Prior.WithholdProcessNoise = true
	return s
}

// fused is like random, with further observers.
func fused(d dice) Scenario { return d.addObservers(random(d)) }

// coast is like harbour, with further observers.
func coast(d dice) Scenario { return d.addObservers(harbour(d)) }

// still has a target that does not move, and an observer on foot or in a car,
// who may go straight.
func still(d dice) Scenario {
	distance := d.logUniform(200, 20e3)
	s := d.encounter(1+d.IntN(3), distance, d.logUniform(1, 10))
	s.Target.Legs, s.Prior.Still = []Leg{{}}, true
	// The route's length suits the range, whatever the speed that it was drawn for.
	scale := d.uniform(0.7, 2) * distance / (s.Duration * s.Ownship.Legs[0].Speed)
	for i := range s.Ownship.Legs {
		s.Ownship.Legs[i].Speed *= scale
	}
	return s
}

// observable reports whether the routes keep clear of the target, and the bearings
// alone give the range, both on the ownship's second leg and at the end.
func (s Scenario) observable() bool {
	const (
		clearance = 0.1 // of the initial range
		accuracy  = 0.1 // the bound on the position error, over the range
	)
	limit, err := s.NewBound(1e3, 1e3)
	if err != nil {
		panic(err) // The families draw only valid noise levels.
	}
	target, secondLegEnd := newFollower(s.Target.Route), math.Floor(s.ErrorWindow().End/s.Step)*s.Step
	for o := range s.looks() {
		truth := target.at(o.Time).position
		distance := r2.Norm(r2.Sub(truth, o.Ownship.Position))
		if distance < clearance*s.initialRange() {
			return false
		}
		cov, err := limit.Update(o, truth)
		if err != nil || o.Sensor == 0 && (o.Time == secondLegEnd || o.Time == s.end()) && cov.PositionError() > accuracy*distance {
			return false
		}
	}
	return true
}
