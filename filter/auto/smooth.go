package auto

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/monitor"
)

// Smooth returns an estimate for each observation, given all of them. It runs
// the tracker, and then fits the accounts that it ended with to every bearing.
// A log too long for the tracker's history, which holds about half a day, is fitted
// in overlapping stretches of that length.
//
// The error names a bad setting, or the first bad observation.
func Smooth(c filter.Config, o Options, observations []filter.Observation) ([]filter.Estimate, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	s := smoother{tracker: &tracker{config: c, options: o}, observations: observations, smoothed: make([]filter.Estimate, len(observations))}
	s.ending = func() {
		s.flush()
		s.from, s.final, s.due = len(s.filtered), len(s.filtered), len(s.filtered)
	}
	for i := range observations {
		e, err := s.Update(observations[i])
		if err != nil {
			return nil, fmt.Errorf("observation %d: %w", i+1, err)
		}
		s.filtered = append(s.filtered, e)
		if oldest := s.history.nodes[0].first; oldest > observations[s.due].Time {
			s.slide(oldest)
		}
	}
	s.flush()
	return s.smoothed, nil
}

type smoother struct {
	*tracker
	observations       []filter.Observation
	filtered, smoothed []filter.Estimate
	// The next stretch starts at the row from, and leaves the rows before
	// final as they are. It is fitted when the history forgets the row due.
	from, final, due int
}

// slide fits the stretch that the history is starting to forget. The next one
// overlaps it by half, and takes over in the middle of the overlap.
func (s *smoother) slide(oldest float64) {
	s.flush()
	rowAfter := func(share float64) int {
		time := oldest + share*(s.latest.Time-oldest)
		return sort.Search(len(s.filtered)-1, func(i int) bool { return s.filtered[i].Time >= time })
	}
	s.from, s.due, s.final = rowAfter(0.5), rowAfter(0.5), rowAfter(0.75)
}

// flush smooths the current stretch, up to the last row filtered.
func (s *smoother) flush() {
	filtered := s.filtered[s.from:]
	if len(filtered) == 0 {
		return
	}
	stretch := s.fitStretch(s.observations[s.from:len(s.filtered)], filtered)
	if stretch == nil {
		// No account holds, so the filter's own estimates are all there is.
		stretch = filtered
	}
	copy(s.smoothed[s.final:], stretch[s.final-s.from:])
}

// fitStretch returns the blend of the likelier hypotheses, or nil if none fits.
func (s *smoother) fitStretch(observations []filter.Observation, filtered []filter.Estimate) []filter.Estimate {
	const leastWeight = 0.01
	if !s.search.round(s.history.nodes, len(startRanges)) {
		return nil
	}
	fine := fitter{noise: s.search.noise, prior: s.search.prior, nodes: make([]node, len(observations))}
	for i := range observations {
		fine.nodes[i] = newNode(&observations[i], &filtered[i])
	}

	var best []filter.Estimate
	var states [][]filter.Gaussian
	var weights []float64
	var total, processNoise float64
	for i, weight := range s.search.weights() {
		if weight < leastWeight {
			break
		}
		h := *s.search.kept[i]
		h.path = resample(nil, fine.nodes, h.path, s.search.times)
		estimates := fine.smooth(&h, filtered)
		if estimates == nil {
			continue
		}
		if best == nil {
			best = estimates
		}
		row := make([]filter.Gaussian, len(estimates))
		for k := range estimates {
			row[k] = estimates[k].State
		}
		states, weights = append(states, row), append(weights, weight)
		total, processNoise = total+weight, processNoise+weight*s.search.prior.levels[h.level]
	}

	parts, allowance := make([]filter.Gaussian, len(states)), s.search.allowance(s.search.weights())
	var exposure monitor.Exposure // In hindsight, the later errors count too.
	for k := 1; k < len(best); k++ {
		exposure.Add(best[k].Time-best[k-1].Time, filtered[k].BearingNoise)
	}
	for k := range best {
		for i := range states {
			parts[i] = states[i][k]
		}
		best[k].State, best[k].ProcessNoise = blend(parts, weights, allowance), processNoise/total
		e := &best[k]
		if p := e.PositionError; p.Correlated > 0 && exposure.Widen(&e.State.Cov[logRange][logRange], p.Correlated/e.Range(), p.CorrelationTime) && e.Status == filter.OK {
			e.Status, e.Reason = filter.Untrusted, filter.ReasonPositionError
		}
	}
	return best
}

// smooth fits h, and returns the filtered estimates revised to match, or nil
// if it does not fit.
func (f *fitter) smooth(h *hypothesis, filtered []filter.Estimate) []filter.Estimate {
	if !f.fit(h, fitted) {
		return nil
	}
	estimates := slices.Clone(filtered)
	f.filtered = func(k int, offset vec, cov *sym) {
		estimates[k].State = toLPC(h.path[k], offset, cov, estimates[k].Ownship)
	}
	ok := f.pass(h, fitted)
	if f.filtered = nil; !ok {
		return nil
	}
	trustedLater := false
	for k := len(estimates) - 1; k >= 0; k-- {
		f.revise(&estimates[k], k, h, trustedLater)
		trustedLater = trustedLater || estimates[k].Status == filter.OK
	}
	estimates, err := filter.Smooth(estimates)
	if err != nil {
		return nil
	}
	for k := range estimates {
		// The fit has the means exactly; only the covariances were wanted.
		estimates[k].State.Mean = h.path[k].cartesian().Sub(estimates[k].Ownship).LPC().Vector()
	}
	return estimates
}

// revise replaces what the tracker thought of node k by what the fit knows.
func (f *fitter) revise(e *filter.Estimate, k int, h *hypothesis, trustedLater bool) {
	s, n := &f.work[k], &f.nodes[k]
	e.ProcessNoise, e.BearingNoise = s.intensity, math.Sqrt(n.variance(f.noise))
	switch {
	case s.outlier:
		e.Status, e.Reason, e.Residual = filter.Outlier, filter.ReasonOutlier, s.residual
	case k > 0 && h.burst(f.nodes[k-1].time, n.time) > 0:
		e.Status, e.Reason = filter.TargetManoeuvre, filter.ReasonTargetManoeuvre
	case e.Status == filter.Outlier, e.Status == filter.TargetManoeuvre, e.Status == filter.Untrusted && trustedLater:
		e.Status, e.Reason = filter.Unobservable, filter.ReasonWeakGeometry // It takes the verdict of the rows after it.
	}
}
