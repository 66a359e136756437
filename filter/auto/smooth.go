package auto

import (
	"fmt"
	"sort"

	"github.com/logpolar-go/logpolar/filter"
)

// Smooth returns an estimate for each observation, given all of them. It runs
// the tracker, and then fits the hypotheses that it ended with to the bearings.
// A log too long for the tracker's history, which holds about half a day, is
// fitted in overlapping stretches of that length. Beyond the result, it needs a
// few megabytes however long the log is.
//
// The error names a bad setting, or the first bad observation.
func Smooth(c filter.Config, o Options, observations []filter.Observation) ([]filter.Estimate, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	s := smoother{tracker: tracker{config: c, options: o}, observations: observations, estimates: make([]filter.Estimate, 0, len(observations))}
	s.ending = func() {
		end := len(s.estimates)
		s.flush(end)
		s.from, s.final = end, end
	}
	for i := range observations {
		e, err := s.Update(observations[i])
		if err != nil {
			return nil, fmt.Errorf("observation %d: %w", i+1, err)
		}
		s.estimates = append(s.estimates, e)
		if oldest := s.history.nodes[0].first; oldest > observations[s.from].Time {
			s.slide(oldest)
		}
	}
	s.ending()
	return s.estimates, nil
}

type smoother struct {
	tracker
	observations []filter.Observation
	// estimates are smoothed before the row final, and filtered from there on.
	estimates []filter.Estimate
	// The next stretch starts at the row from. It is fitted when the history
	// forgets that row.
	from, final int
}

// slide fits the stretch that the history is starting to forget. The next one
// overlaps it by half, and takes over in the middle of the overlap.
func (s *smoother) slide(oldest float64) {
	rowAfter := func(share float64) int {
		time := oldest + share*(s.latest.Time-oldest)
		return sort.Search(len(s.estimates)-1, func(i int) bool { return s.estimates[i].Time >= time })
	}
	final := max(rowAfter(0.75), s.final)
	s.flush(final)
	s.from, s.final = rowAfter(0.5), final
}

// flush fits the current stretch, and smooths its rows from final up to end. If
// no hypothesis holds, the filter's own estimates are all there is.
func (s *smoother) flush(end int) {
	if end == s.final || !s.search.round(s.history.nodes, len(startRanges)) {
		return
	}
	stretch := s.newStretch(s.observations[s.from:len(s.estimates)], s.estimates[s.from:])
	if stretch.fit(&s.search) {
		stretch.write(&s.tracker, s.final-s.from, end-s.from)
	}
}
