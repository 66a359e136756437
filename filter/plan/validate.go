package plan

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/logpolar-go/logpolar/filter"
)

func (o *Options) validate() error {
	for _, s := range []struct {
		name               string
		value, least, most float64
	}{
		{"horizon (Horizon, in seconds)", o.Horizon, 1e-3, 1e7},
		{"time between bearings (Interval, in seconds)", o.Interval, 1e-6, 1e7},
		{"speed (Speed, in m/s)", o.Speed, 0, 1e6},
		{"closest approach (Clearance, in metres)", o.Clearance, 0, 1e9},
	} {
		if !(s.least <= s.value && s.value <= s.most) {
			return fmt.Errorf("the %s is %g, but must be from %g to %g", s.name, s.value, s.least, s.most)
		}
	}
	for _, course := range o.Courses {
		if math.IsNaN(course) || math.IsInf(course, 0) {
			return fmt.Errorf("a course is %g, but must be finite", course)
		}
	}
	switch {
	case o.Speed == 0:
		return errors.New("the ownship is stopped, so the new leg needs a speed")
	case o.Interval > o.Horizon:
		return fmt.Errorf("no bearing would be taken: they come every %g s, and the horizon is %g s", o.Interval, o.Horizon)
	}
	c := filter.DefaultConfig()
	c.Thresholds = o.Thresholds
	return c.Validate()
}

func validateEstimate(e *filter.Estimate) error {
	c := filter.DefaultConfig()
	c.BearingNoise, c.ProcessNoise = e.BearingNoise, e.ProcessNoise
	o := filter.Observation{Ownship: e.Ownship}
	err := cmp.Or(c.Validate(), o.Validate(0))
	if err == nil && !e.State.Plausible() {
		err = errors.New("its state is not finite, or has diverged")
	}
	if err != nil {
		return fmt.Errorf("the estimate is no basis for a plan: %w", err)
	}
	return nil
}
