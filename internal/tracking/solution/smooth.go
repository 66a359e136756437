package solution

import (
	"fmt"
	"iter"

	"github.com/logpolar-go/logpolar/filter/tma"
)

// MaxSmoothed is the most bearings that are smoothed. Each takes about 1 kB.
const MaxSmoothed = 2_000_000

// hold keeps a sighting for smoothing.
func (s *solver) hold(t *Track, source Source, m tma.Measurement) error {
	if s.pending == nil {
		if s.log.Bearings > MaxSmoothed {
			return fmt.Errorf("%s: %d bearings are more than the limit of %d for -smooth: split the log, or choose a -contact", source.Where.File, s.log.Bearings, MaxSmoothed)
		}
		s.pending = make([]Source, 0, s.log.Bearings)
	}
	if t.smoother == nil {
		t.smoother = tma.NewSmoother(s.estimator)
		t.smoother.Grow(s.log.Bearings / len(s.log.Contacts))
	}
	if err := t.smoother.Add(m); err != nil {
		return source.Where.Wrap(err)
	}
	s.pending = append(s.pending, source)
	return nil
}

// smooth smooths each contact, and emits the rows in the order of the sightings.
func (s *solver) smooth() error {
	next := make([]func() (tma.Solution, bool), len(s.tracks))
	for _, source := range s.pending {
		i := source.Contact.Index
		if next[i] == nil {
			solutions, err := s.tracks[i].smoother.Solutions()
			if err != nil {
				return fmt.Errorf("smoothing %s: %w", source.Where.File, err)
			}
			var stop func()
			next[i], stop = iter.Pull(solutions)
			defer stop()
		}
		s.tracks[i].Last.Solution, _ = next[i]()
		if err := s.finish(s.tracks[i], source); err != nil {
			return err
		}
	}
	return nil
}
