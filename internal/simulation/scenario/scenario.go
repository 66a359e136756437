// Package scenario describes encounters between a target and those who take
// its bearings, and simulates them. Everything is in radians, metres and seconds.
//
// A run's random numbers depend only on the seed and the run's number:
//
//	source, err := scenario.Load("moderate")
//	run := source.Draw(seed, n).Simulate(seed, n)
package scenario

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// A Scenario is one geometry, with its noise and what the estimators are told.
type Scenario struct {
	Step, Duration float64 // bearings are taken at 0, Step, ... up to Duration
	Ownship        Route
	Target         Target
	Sensor         Sensor     // the ownship's
	Observers      []Observer // who take bearings beside the ownship
	Prior          Prior
}

// An Observer is a moving or fixed platform with one sensor.
type Observer struct {
	Name        string
	Start, Step float64 // of its bearings
	Route
	Sensor
}

// ownshipName stands for the ownship in a log that has other observers.
const ownshipName = "ownship"

// observers returns the ownship and then the others, as their sensors are numbered.
func (s Scenario) observers() []Observer {
	return append([]Observer{{ownshipName, 0, s.Step, s.Ownship, s.Sensor}}, s.Observers...)
}

// A Route is the path that a platform or a target means to follow.
type Route struct {
	Position r2.Vec // at time 0
	Legs     []Leg  // in order of time; the first starts at 0
}

// A Leg is a steady course and speed, and the turn that leads into it.
type Leg struct {
	Start    float64 // of the turn
	TurnTime float64 // 0 for an instant turn, which is complete at Start
	Course   float64 // not wrapped: the turn is the difference from the leg before
	Speed    float64
}

// A Target follows its route, but for two kinds of random motion.
type Target struct {
	Route
	ProcessNoise float64 // intensity of the white-noise acceleration, m²/s³
	Wander       Wander
}

// Wander is a smooth, random departure from the course and speed of a route.
type Wander struct {
	Course, Speed float64 // standard deviations
	Time          float64 // over which a departure persists; 0 for no wander
}

// A Sensor takes the bearings.
type Sensor struct {
	Noise    float64 // standard deviation
	Bias     float64 // standard deviation of its steady error, which each run draws
	Outliers float64 // chance that a bearing points anywhere
	Dropout  float64 // chance that a bearing, other than the first or last, is missed
	Gaps     []Span  // in which no bearing is taken
}

// A Prior is what the estimators are told beside the two noise levels.
type Prior struct {
	Range      float64 // the first guess; 0 for the true range
	Drawn      bool    // multiply it by a log-normal factor of relative error RangeError
	RangeError float64 // δr
	MaxSpeed   float64 // v_max
	Still      bool    // the target is known not to move

	// The estimators have to do without these noise levels.
	WithholdProcessNoise, WithholdBearingNoise, WithholdBias bool
}

// A Span is a stretch of time, with both its ends.
type Span struct{ Start, End float64 }

// Contains reports whether t lies in the span.
func (s Span) Contains(t float64) bool { return s.Start-tick <= t && t <= s.End+tick }

// tick is the difference below which two times are the same. It hides the
// rounding in a multiple of a step such as 0.1 s.
const tick = 1e-6

// Steps returns the number of steps, which is one less than that of bearings.
func (s Scenario) Steps() int { return int(math.Floor((s.Duration + tick) / s.Step)) }

// Turns returns the ownship's manoeuvres. Turns that follow one another within
// a step are one manoeuvre.
func (s Scenario) Turns() []Span { return s.Ownship.turns(s.Step) }

// TargetTurns is like Turns for the target's changes of course or speed.
func (s Scenario) TargetTurns() []Span { return s.Target.turns(s.Step) }

// NeedsTurn reports whether the range stays hidden until the ownship manoeuvres.
func (s Scenario) NeedsTurn() bool { return len(s.Observers) == 0 && !s.Prior.Still }

// Bias returns the root mean square of the sensors' Bias.
func (s Scenario) Bias() float64 {
	sum := s.Sensor.Bias * s.Sensor.Bias
	for _, o := range s.Observers {
		sum += o.Bias * o.Bias
	}
	return math.Sqrt(sum / float64(1+len(s.Observers)))
}

// ErrorWindow returns the stretch over which the paper takes the mean range
// error: the last twelfth of the ownship's second leg, which is ten minutes in
// its scenario. Without a turn it is the last twelfth of the only leg.
func (s Scenario) ErrorWindow() Span {
	leg := Span{0, s.end()}
	turns := s.Turns()
	if len(turns) > 0 {
		leg.Start = min(turns[0].End, leg.End)
	}
	if len(turns) > 1 {
		leg.End = min(turns[1].Start, leg.End)
	}
	return Span{leg.End - (leg.End-leg.Start)/12, leg.End}
}
