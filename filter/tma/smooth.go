package tma

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
)

// A Smoother solves for one target with hindsight, so that later bearings improve
// earlier solutions, and all are on the side that is likelier in the end.
type Smoother struct {
	estimator Estimator
	intake    intake
	// For each measurement:
	observations []filter.Observation
	mirrors      []float64
	frames       []geo.Frame
}

// NewSmoother returns a smoother with no measurements.
func NewSmoother(e Estimator) *Smoother {
	return &Smoother{estimator: e.orDefault(), intake: newIntake(e)}
}

// Grow makes room for n more measurements, which saves memory in a long log.
func (s *Smoother) Grow(n int) {
	s.observations, s.mirrors, s.frames = slices.Grow(s.observations, n), slices.Grow(s.mirrors, n), slices.Grow(s.frames, n)
}

// Add takes the next measurement, and refuses it as [Tracker.Update] would.
func (s *Smoother) Add(m Measurement) error {
	p, withdrawn, err := s.intake.take(&m)
	if withdrawn {
		n := slices.IndexFunc(s.observations, func(o filter.Observation) bool { return o.Time > m.Time })
		s.observations, s.mirrors, s.frames = s.observations[:n], s.mirrors[:n], s.frames[:n]
	}
	if err == nil {
		s.observations, s.mirrors, s.frames = append(s.observations, p.Observation), append(s.mirrors, p.mirror), append(s.frames, s.intake.frame)
	}
	return err
}

// Solutions returns a solution for each measurement that was taken, in order,
// and leaves the smoother empty. The error names a bad setting.
func (s *Smoother) Solutions() (iter.Seq[Solution], error) {
	all := *s
	*s = *NewSmoother(s.estimator)
	if all.estimator.Smooth == nil {
		return nil, errors.New("the estimator has no smoother")
	}
	side, err := chooseSides(all.estimator, all.observations, all.mirrors)
	if err != nil {
		return nil, err
	}
	estimates, err := all.estimator.Smooth(all.observations)
	if err != nil {
		return nil, err
	}
	return func(yield func(Solution) bool) {
		for i := range estimates {
			solution := Solution{Estimate: estimates[i], Measured: all.observations[i].Bearing, Side: side}
			if side == Unresolved {
				solution.Ghost = all.mirrors[i]
			}
			if all.intake.finish(&solution, all.frames[i]); !yield(solution) {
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
	r := resolver{estimator: e, whole: true}
	if err := r.rerun(); err != nil {
		return 0, err
	}
	for i := range observations {
		if err := r.update(pair{observations[i], mirrors[i]}, new(Solution)); err != nil {
			return 0, fmt.Errorf("measurement %d: %w", i+1, err)
		}
	}
	for i, p := range r.history {
		observations[i], mirrors[i] = p.Observation, p.mirror
	}
	return r.side, nil
}
