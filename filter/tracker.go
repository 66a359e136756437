package filter

import (
	"fmt"
	"math"
)

// A Tracker follows one target. It is not safe for concurrent use.
type Tracker interface {
	// Update takes the next observation and returns the estimate at its
	// time. A bad observation gives an error that names the fault, and leaves
	// the tracker as it was. A time mistyped far into the future cannot be
	// known for one until three in a row go on from the time before it: two are
	// refused, and the track starts again at the third.
	Update(Observation) (Estimate, error)
}

// Observation is one bearing, and the ownship's state when it was taken.
type Observation struct {
	// Time may have any origin, and may repeat but not go backwards.
	Time    float64
	Bearing float64
	// Noise is the standard deviation of this bearing's error. Zero means
	// [Config.BearingNoise].
	Noise   float64
	Ownship Cartesian
	// Sensor numbers the sensor that took the bearing, from 0 to [MaxSensors]−1,
	// and Ownship is that sensor's state. Only the auto tracker takes any but 0.
	Sensor        int
	PositionError PositionError
}

// MaxSensors is the most sensors whose bearings one tracker can fuse.
const MaxSensors = 64

// Limits far beyond any real observation, short of where arithmetic overflows.
const mostTime, mostBearing, mostDistance, mostSpeed = 1e15, 1e9, 1e12, 1e8

// Validate returns an error that names what is wrong with o as the successor
// of an observation at the time previous. For a first observation, pass −∞.
func (o Observation) Validate(previous float64) error { return o.validate(previous) }

func (o *Observation) validate(previous float64) error {
	p, v := o.Ownship.Position, o.Ownship.Velocity
	switch {
	case !within(o.Time, -mostTime, mostTime):
		return fmt.Errorf("the observation's time is %g, but must be finite and within ±%g s", o.Time, mostTime)
	case o.Time < previous:
		return fmt.Errorf("time goes backwards, from %.15g s to %.15g s", previous, o.Time)
	case !within(o.Bearing, -mostBearing, mostBearing):
		return fmt.Errorf("the bearing is %g, but must be finite and within ±%g rad", o.Bearing, mostBearing)
	case o.Noise != 0 && !within(o.Noise, leastNoise, mostNoise):
		return fmt.Errorf("the bearing's noise is %g rad, but must be zero or from %g to π", o.Noise, leastNoise)
	case !(math.Abs(p.X)+math.Abs(p.Y) <= mostDistance):
		return fmt.Errorf("the ownship's position is (%g, %g), but must be finite and within %g m", p.X, p.Y, mostDistance)
	case !(math.Abs(v.X)+math.Abs(v.Y) <= mostSpeed):
		return fmt.Errorf("the ownship's velocity is (%g, %g), but must be finite and within %g m/s", v.X, v.Y, mostSpeed)
	case o.Sensor < 0 || o.Sensor >= MaxSensors:
		return fmt.Errorf("the sensor's number is %d, but must be from 0 to %d", o.Sensor, MaxSensors-1)
	case !o.PositionError.valid():
		return fmt.Errorf("the position error is %+v, but must be finite and not negative", o.PositionError)
	}
	return nil
}
