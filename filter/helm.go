package filter

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// A helm tells the ownship's manoeuvres from the jitter in its logged velocity.
// It compares velocities with the leg's, not with the step's before, so a slow
// turn is found however finely it is sampled.
type helm struct {
	leg     r2.Vec  // the mean velocity of the leg; during a manoeuvre, of the one before
	legSize float64 // how many velocities that mean weighs

	latest, change r2.Vec  // the last velocity, and its difference from the one before
	jitter         float64 // mean square error of a velocity
	jitterSize     float64

	// deliberate tells a manoeuvre from a yaw that only just counts as one: it
	// departs twice as far from the last steady velocity, or has been held.
	deliberate bool
	lastSteady r2.Vec

	turning  bool
	furthest float64 // the largest departure from leg in this manoeuvre
	held     r2.Vec  // the velocity last seen to be new, and since when
	heldFrom float64
}

const (
	// A manoeuvre changes the velocity by more than these, added in quadrature.
	leastTurnShare   = 0.08 // of the speed: between 4° and 5° of course
	leastTurnJitters = 5
	leastTurnSpeed   = 0.05

	// settlingTime of steady velocity ends a manoeuvre.
	settlingTime = 120
	// A yaw is over within holdingTime.
	holdingTime = 60
	// Jitter is known after learningSize steps. Means forget beyond memorySize.
	learningSize, memorySize = 8, 1000
)

// A helmEvent is what one step did.
type helmEvent uint8

const (
	steady helmEvent = iota
	turnBegins
	turnContinues
)

func newHelm(velocity r2.Vec) helm { return helm{leg: velocity, legSize: 1, latest: velocity} }

// follow takes the velocity at the next time.
func (h *helm) follow(time float64, velocity r2.Vec) helmEvent {
	previous, change := h.latest, r2.Sub(velocity, h.latest)
	// A second difference is blind to a steady turn, and has six times the
	// variance of white jitter.
	roughness := r2.Norm2(r2.Sub(change, h.change)) * (1.0 / 6)
	h.latest, h.change = velocity, change

	tolerance2 := h.tolerance2()
	if h.deliberate = false; h.turning {
		h.judge(time, tolerance2)
		if time-h.heldFrom > settlingTime && r2.Norm2(change) <= tolerance2 {
			h.turning, h.leg, h.legSize = false, previous, 1
		}
	}
	departure2 := r2.Norm2(r2.Sub(velocity, h.leg))
	switch {
	case h.turning:
		return h.followTurn(time, previous, math.Sqrt(departure2), math.Sqrt(tolerance2))
	case departure2 > tolerance2:
		h.turning, h.furthest, h.held, h.heldFrom = true, math.Sqrt(departure2), velocity, time
		h.lastSteady = h.leg
		h.judge(time, tolerance2)
		return turnBegins
	}
	if h.legSize < memorySize {
		h.legSize++
	}
	if h.jitterSize < memorySize {
		h.jitterSize++
	}
	h.leg = r2.Add(h.leg, r2.Scale(1/h.legSize, r2.Sub(velocity, h.leg)))
	h.jitter += (roughness - h.jitter) / h.jitterSize
	return steady
}

// judge decides whether the manoeuvre is deliberate, as of the latest velocity.
func (h *helm) judge(time, tolerance2 float64) {
	departure2 := r2.Norm2(r2.Sub(h.latest, h.lastSteady))
	h.deliberate = departure2 > 4*tolerance2 || departure2 > tolerance2 && time-h.heldFrom >= holdingTime
}

func (h *helm) followTurn(time float64, previous r2.Vec, departure, tolerance float64) helmEvent {
	moved := r2.Norm(r2.Sub(h.latest, h.held)) > tolerance
	if moved {
		h.held, h.heldFrom = h.latest, time
	}
	// Turning back starts a new manoeuvre: a zigzag or a circle would
	// otherwise add up to no change at all.
	if departure < h.furthest-tolerance {
		h.leg, h.furthest = previous, r2.Norm(h.change)
		return turnBegins
	}
	h.furthest = max(h.furthest, departure)
	// In a fine log one step of a real turn may be lost in the jitter, and
	// then only every few steps are seen to turn.
	least2 := leastTurnJitters*leastTurnJitters*h.jitter + leastVelocityChange*leastVelocityChange
	if moved || r2.Norm2(h.change) > least2 {
		return turnContinues
	}
	return steady
}

// tolerance2 returns the square of the largest change that is no manoeuvre.
func (h *helm) tolerance2() float64 {
	share2 := leastTurnShare * leastTurnShare
	if h.jitterSize < learningSize {
		share2 *= 6
	}
	return share2*r2.Norm2(h.leg) + leastTurnJitters*leastTurnJitters*h.jitter + leastTurnSpeed*leastTurnSpeed
}
