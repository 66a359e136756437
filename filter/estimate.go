package filter

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/internal/fixed"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// Estimate is what a tracker believes at the time of one observation.
type Estimate struct {
	Time    float64
	Ownship Cartesian
	// State is the target relative to the ownship.
	State  Gaussian
	Status Status
	// First marks the estimate that a track starts from: the tracker's very
	// first, and any at which it gave up a lost track and began again.
	First bool

	// Turned reports whether the ownship turned in this step. If so, Metrics
	// are those of the whole manoeuvre so far, which began at TurnStart.
	Turned    bool
	Metrics   Metrics
	TurnStart float64

	// Residual is the measured bearing less the predicted one, and
	// ResidualSpread the standard deviation that it was expected to have.
	Residual, ResidualSpread float64

	// BearingNoise and ProcessNoise are the values in use, whether given or
	// estimated.
	BearingNoise, ProcessNoise float64

	// Reason is the cause of a Status that is not OK.
	Reason Reason
	// Sensor is the observation's. Ownship, State and BearingNoise are its own.
	Sensor int
	// PositionError is the observation's. State and BearingNoise allow for it.
	PositionError PositionError
	// Suspect is a sensor that disagrees steadily with the others, by the angle
	// SuspectBias, which the estimate allows for. If that is zero there is none.
	Suspect     int
	SuspectBias float64
}

// Bearing returns the estimated bearing of the target, from 0 to 2π.
func (e Estimate) Bearing() float64 { return compass(e.State.Mean[bearing]) }

// Range returns the median of the range.
func (e Estimate) Range() float64 { return math.Exp(e.State.Mean[logRange]) }

// RangeInterval returns the central 95 % interval of the range.
func (e Estimate) RangeInterval() (low, high float64) {
	const normalQuantile = 1.959963984540054
	centre, reach := e.State.Mean[logRange], normalQuantile*math.Sqrt(e.State.Cov[logRange][logRange])
	return math.Exp(centre - reach), math.Exp(centre + reach)
}

// Target returns the target's own position and velocity, in the ownship's
// frame of reference but not relative to the ownship.
func (e Estimate) Target() Cartesian { return e.Ownship.Add(LPCOf(e.State.Mean).Cartesian()) }

// Course returns the target's course, from 0 to 2π.
func (e Estimate) Course() float64 {
	v := e.Target().Velocity
	return compass(math.Atan2(v.X, v.Y))
}

// Speed returns the target's speed.
func (e Estimate) Speed() float64 { return r2.Norm(e.Target().Velocity) }

// CartesianCov returns the covariance of the target's [x, y, vx, vy], to first
// order about the mean.
func (e Estimate) CartesianCov() [4][4]float64 {
	relative := LPCOf(e.State.Mean).Cartesian()
	jacobian := polar.PerLPC(relative.Position, relative.Velocity)
	return fixed.Sandwich(&jacobian, &e.State.Cov)
}
