package scenario

import (
	"fmt"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/bound"
)

// A Bound is the Cramér-Rao bound with a scenario's true noise levels, whatever
// the estimators are told.
type Bound struct {
	bound     *bound.Bound
	observers []Observer
}

// NewBound returns the bound for a prior with the given δr and v_max.
func (s Scenario) NewBound(rangeError, maxSpeed float64) (Bound, error) {
	newBound := bound.New
	if s.Prior.Still {
		newBound = bound.NewStill
	}
	b, err := newBound(filter.Config{
		BearingNoise: s.Sensor.Noise, BiasError: s.Bias(), ProcessNoise: s.Target.ProcessNoise,
		RangeError: rangeError, MaxSpeed: maxSpeed,
	})
	return Bound{b, s.observers()}, err
}

// Update returns the bound after o, given the target's true position.
func (b Bound) Update(o filter.Observation, target r2.Vec) (bound.Cov, error) {
	by := &b.observers[o.Sensor]
	if target == o.Ownship.Position {
		return bound.Cov{}, fmt.Errorf("the target is on top of the %s at %g s, and has no bearing", by.role(), o.Time)
	}
	o.Noise = by.Noise
	return b.bound.Update(o, target)
}

func (o *Observer) role() string {
	if o.Name == ownshipName {
		return ownshipName
	}
	return fmt.Sprintf("observer %q", o.Name)
}
