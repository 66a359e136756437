package tma

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/logpolar-go/logpolar/filter"
)

// Smooth returns a solution for each of one target's measurements, in order,
// given all of them. The solutions are made as they are asked for, from the
// measurements, which must not change meanwhile.
func Smooth(e Estimator, measurements []Measurement) (iter.Seq[Solution], error) {
	if e = e.orDefault(); e.Smooth == nil {
		return nil, errors.New("the estimator has no smoother")
	}
	whole := navigation{still: e.Still}
	observations := make([]filter.Observation, len(measurements))
	mirrors := make([]float64, len(measurements))
	for i := range measurements {
		p, err := whole.observe(&measurements[i])
		if err != nil {
			return nil, fmt.Errorf("measurement %d: %w", i+1, err)
		}
		observations[i], mirrors[i] = p.Observation, p.mirror
	}
	side, err := chooseSides(e, observations, mirrors)
	if err != nil {
		return nil, err
	}
	estimates, err := e.Smooth(observations)
	if err != nil {
		return nil, err
	}
	return func(yield func(Solution) bool) {
		var again navigation // Frames are found again, to save their memory.
		for i := range estimates {
			_, _ = again.place(&measurements[i].Pose)
			s := Solution{Estimate: estimates[i], Measured: observations[i].Bearing, Side: side, Ghost: mirrors[i]}
			if whole.finish(&s, again.frame); !yield(s) {
				return
			}
		}
	}, nil
}

// chooseSides swaps bearings and mirrors so that the observations all hold the
// side that is likelier in the end.
func chooseSides(e Estimator, observations []filter.Observation, mirrors []float64) (Side, error) {
	if !slices.ContainsFunc(mirrors, func(mirror float64) bool { return !math.IsNaN(mirror) }) {
		return Unambiguous, nil
	}
	var r resolver
	if err := r.start(e); err != nil {
		return 0, err
	}
	swaps := make([]int, len(observations))
	for i := range observations {
		o := &observations[i]
		var s Solution
		if err := r.update(pair{*o, mirrors[i]}, &s); err != nil {
			return 0, fmt.Errorf("measurement %d: %w", i+1, err)
		}
		if swaps[i] = r.swaps; s.Measured != o.Bearing || math.IsNaN(mirrors[i]) {
			o.Bearing, mirrors[i] = s.Measured, o.Bearing
		}
	}
	for i := range observations {
		if (r.swaps-swaps[i])%2 == 1 {
			observations[i].Bearing, mirrors[i] = mirrors[i], observations[i].Bearing
		}
	}
	return r.side, nil
}
