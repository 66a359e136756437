// Package monitor holds the tests that decide an estimate's status: of the
// ownship's turns, the residuals, the clock, and the errors in the ownship's
// position.
package monitor

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// A TurnDetector tells the ownship's manoeuvres from the jitter in its logged
// velocity. It compares velocities with the leg's, not with the step's before,
// so a slow turn is found however finely it is sampled. Its zero value suits a
// new track.
type TurnDetector struct {
	// Leg is the mean velocity of the leg; during a manoeuvre, of the one before.
	Leg     r2.Vec
	legSize float64 // how many velocities that mean weighs

	latest, change r2.Vec  // the last velocity, and its difference from the one before
	jitter         float64 // mean square error of a velocity
	jitterSize     float64

	// Deliberate tells a manoeuvre from a yaw that only just counts as one: it
	// departs twice as far from the last steady velocity, or has been held.
	Deliberate bool
	lastSteady r2.Vec

	turning  bool
	furthest float64 // the largest departure from Leg in this manoeuvre
	held     r2.Vec  // the velocity last seen to be new, and since when
	heldFrom float64
}

const (
	// A manoeuvre changes the velocity by more than these, added in quadrature.
	leastTurnShare   = 0.08 // of the speed: between 4° and 5° of course
	leastTurnJitters = 5
	leastTurnSpeed   = 0.05
	// A change below roundingError is none.
	roundingError = 1e-9

	// settlingTime of steady velocity ends a manoeuvre.
	settlingTime = 120
	// A yaw is over within holdingTime.
	holdingTime = 60
	// Jitter is known after learningSize steps. Means forget beyond memorySize.
	learningSize, memorySize = 8, 1000
)

// An Event is what the ownship did in one step.
type Event uint8

// The events.
const (
	Steady Event = iota
	TurnBegins
	TurnContinues
)

// Follow takes the velocity at the next time.
func (d *TurnDetector) Follow(time float64, velocity r2.Vec) Event {
	if d.legSize == 0 {
		d.Leg, d.legSize, d.latest = velocity, 1, velocity
		return Steady
	}
	previous, change := d.latest, r2.Sub(velocity, d.latest)
	// A second difference is blind to a steady turn, and has six times the
	// variance of white jitter.
	roughness := r2.Norm2(r2.Sub(change, d.change)) * (1.0 / 6)
	d.latest, d.change = velocity, change

	tolerance2 := d.tolerance2()
	if d.Deliberate = false; d.turning {
		d.classify(time, tolerance2)
		if time-d.heldFrom > settlingTime && r2.Norm2(change) <= tolerance2 {
			d.turning, d.Leg, d.legSize = false, previous, 1
		}
	}
	departure2 := r2.Norm2(r2.Sub(velocity, d.Leg))
	switch {
	case d.turning:
		return d.followTurn(time, previous, math.Sqrt(departure2), math.Sqrt(tolerance2))
	case departure2 > tolerance2:
		d.turning, d.furthest, d.held, d.heldFrom = true, math.Sqrt(departure2), velocity, time
		d.lastSteady = d.Leg
		d.classify(time, tolerance2)
		return TurnBegins
	}
	if d.legSize < memorySize {
		d.legSize++
	}
	if d.jitterSize < memorySize {
		d.jitterSize++
	}
	d.Leg = r2.Add(d.Leg, r2.Scale(1/d.legSize, r2.Sub(velocity, d.Leg)))
	d.jitter += (roughness - d.jitter) / d.jitterSize
	return Steady
}

// classify decides whether the manoeuvre is deliberate, as of the latest velocity.
func (d *TurnDetector) classify(time, tolerance2 float64) {
	departure2 := r2.Norm2(r2.Sub(d.latest, d.lastSteady))
	d.Deliberate = departure2 > 4*tolerance2 || departure2 > tolerance2 && time-d.heldFrom >= holdingTime
}

func (d *TurnDetector) followTurn(time float64, previous r2.Vec, departure, tolerance float64) Event {
	moved := r2.Norm(r2.Sub(d.latest, d.held)) > tolerance
	if moved {
		d.held, d.heldFrom = d.latest, time
	}
	// Turning back starts a new manoeuvre: a zigzag or a circle would
	// otherwise add up to no change at all.
	if departure < d.furthest-tolerance {
		d.Leg, d.furthest = previous, r2.Norm(d.change)
		return TurnBegins
	}
	d.furthest = max(d.furthest, departure)
	// In a fine log one step of a real turn may be lost in the jitter, and
	// then only every few steps are seen to turn.
	least2 := leastTurnJitters*leastTurnJitters*d.jitter + roundingError*roundingError
	if moved || r2.Norm2(d.change) > least2 {
		return TurnContinues
	}
	return Steady
}

// tolerance2 returns the square of the largest change that is no manoeuvre.
func (d *TurnDetector) tolerance2() float64 {
	share2 := leastTurnShare * leastTurnShare
	if d.jitterSize < learningSize {
		share2 *= 6
	}
	return share2*r2.Norm2(d.Leg) + leastTurnJitters*leastTurnJitters*d.jitter + leastTurnSpeed*leastTurnSpeed
}
