package study

import (
	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
)

// A smoother gives a run's smoothed estimates as a tracker would. It does its
// work in the first Update, where that is timed and guarded like any other.
type smoother struct {
	name string
	run  *scenario.Run
	rest []filter.Estimate
}

func (s *smoother) Update(filter.Observation) (next filter.Estimate, err error) {
	if s.rest == nil {
		if s.rest, err = estimator.Smooth(s.name, s.run.Settings, s.run.Observations); err != nil {
			return next, err
		}
	}
	next, s.rest = s.rest[0], s.rest[1:]
	return next, nil
}
