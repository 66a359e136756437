package auto

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/fixed"
	"github.com/logpolar-go/logpolar/filter/internal/monitor"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// A stretch is a run of rows that is smoothed as one, on nodes far finer than
// the history's.
type stretch struct {
	fitter
	observations []filter.Observation
	rows         []filter.Estimate
	// atNodes are the estimates at the nodes: the filter's, and then the blend's.
	atNodes []filter.Estimate
}

// newStretch gives each bearing a node, unless there are too many for that.
func (t *tracker) newStretch(observations []filter.Observation, rows []filter.Estimate) *stretch {
	const mostFine = 4096
	s := &stretch{fitter: fitter{noise: t.search.noise, prior: t.search.prior}, observations: observations, rows: rows}
	dense, length := len(rows) > mostFine, (rows[len(rows)-1].Time-rows[0].Time)*float64(len(s.noise))/mostFine
	for i := range rows {
		n := newNode(&observations[i], &rows[i], t.place(rows[i].Sensor))
		if k := lastOf(s.nodes, n.sensor); !dense || k < 0 || n.time-s.nodes[k].first > length && !n.outlier {
			s.nodes = append(s.nodes, n)
		} else if !n.outlier {
			s.nodes[k].absorb(&n)
		}
	}
	slices.SortStableFunc(s.nodes, func(a, b node) int { return cmp.Compare(a.time, b.time) })
	for k, n := range s.nodes {
		if dense {
			k = sort.Search(len(rows)-1, func(i int) bool { return rows[i].Time >= n.time })
		}
		e := rows[k]
		e.Time, e.Ownship.Position, e.First = n.time, n.ownship, false
		s.atNodes = append(s.atNodes, e)
	}
	return s
}

// fit blends the search's likelier hypotheses, and reports whether any held.
func (s *stretch) fit(search *search) bool {
	const leastWeight = 0.01
	var best []filter.Estimate
	var states [][]filter.Gaussian
	var weights []float64
	var total, processNoise float64
	for i, weight := range search.weights() {
		if weight < leastWeight {
			break
		}
		h := search.kept[i].clone()
		h.path = resample(nil, s.nodes, h.path, search.times)
		estimates := s.smooth(h)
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
		total, processNoise = total+weight, processNoise+weight*s.prior.levels[h.level]
	}

	parts, allowance := make([]filter.Gaussian, len(states)), search.allowance(search.weights())
	for k := range best {
		for i := range states {
			parts[i] = states[i][k]
		}
		best[k].State, best[k].ProcessNoise = blend(parts, weights, allowance), processNoise/total
	}
	s.atNodes = best
	return best != nil
}

// smooth fits h, and returns the estimates at the nodes, or nil if it does not fit.
func (s *stretch) smooth(h *hypothesis) []filter.Estimate {
	if !s.fitter.fit(h, fitted) {
		return nil
	}
	estimates := slices.Clone(s.atNodes)
	s.filtered = func(k int, offset vec, cov *sym) {
		estimates[k].State = toLPC(h.path[k], offset, cov, estimates[k].Ownship)
	}
	ok := s.pass(h, fitted)
	if s.filtered = nil; !ok {
		return nil
	}
	judgedLater, trustedLater := false, false
	for k := len(estimates) - 1; k >= 0; k-- {
		e := &estimates[k]
		unjudged := e.Status == filter.Outlier || e.Status == filter.TargetManoeuvre
		switch e.ProcessNoise = s.work[k].intensity; {
		case e.ProcessNoise > s.prior.levels[h.level]:
			e.Status, e.Reason = filter.TargetManoeuvre, filter.ReasonTargetManoeuvre
		case unjudged && judgedLater, e.Status == filter.Untrusted && trustedLater:
			e.Status, e.Reason = filter.Unobservable, filter.ReasonWeakGeometry // It takes the verdict of the rows after it.
		}
		judgedLater, trustedLater = judgedLater || !unjudged, trustedLater || e.Status == filter.OK
	}
	estimates, err := filter.Smooth(estimates)
	if err != nil {
		return nil
	}
	for k, cov := range s.smoothedBiasCov(h) {
		// The fit has the means exactly; only the covariances were wanted.
		given := estimates[k].State.Cov
		estimates[k].State = toLPC(h.path[k], vec{}, &cov, estimates[k].Ownship)
		fixed.AddScaled(&estimates[k].State.Cov, 1, &given)
	}
	return estimates
}

// smoothedBiasCov returns what the biases add to the covariance at each node of
// the last pass, which was over h. The smoother is linear in the innovations, so
// a unit bias's pull is the change that its column makes to the corrections.
func (f *fitter) smoothedBiasCov(h *hypothesis) []sym {
	covs, m := make([]sym, len(f.work)), len(f.noise)
	if !f.biased() {
		return covs
	}
	pulls := make([]vec, m*len(f.work))
	offset, cov := f.prior.linearise(h.path[0], f.nodes[0].ownship)
	for j, column := range f.biases.columns {
		for k := range f.work {
			pulls[k*m+j] = f.work[k].correction
			f.work[k].innovation += column[k]
		}
		f.backward()
		f.correct(offset, &cov)
		for k := range f.work {
			pulls[k*m+j] = f.work[k].correction.minus(pulls[k*m+j])
		}
	}
	for k := range covs {
		covs[k] = f.biases.spread(pulls[k*m:][:m])
	}
	return covs
}

// write replaces the rows from first up to end, each from the node before it.
func (s *stretch) write(t *tracker, first, end int) {
	var exposures [filter.MaxSensors]monitor.Exposure // In hindsight, the later errors count too.
	for i := range s.rows {
		exposures[s.rows[i].Sensor].Add(s.rows[i].Time, s.rows[i].BearingNoise)
	}
	t.concludeBiases(t.search.weights())
	for i, k := first, 0; i < end; i++ {
		e, o := &s.rows[i], &s.observations[i]
		for k+1 < len(s.nodes) && s.nodes[k+1].time <= e.Time {
			k++
		}
		at, sensor := &s.atNodes[k], t.place(o.Sensor)
		state, _ := transfer(&at.State, at.Ownship, e.Ownship, e.Time-at.Time)
		if !state.Plausible() {
			continue // The filter's estimate stands.
		}
		e.State, e.Status, e.Reason, e.ProcessNoise = state, at.Status, at.Reason, at.ProcessNoise
		e.Suspect, e.SuspectBias = t.latest.Suspect, t.latest.SuspectBias
		e.BearingNoise = o.PositionError.Widen(cmp.Or(o.Noise, s.noise[sensor]), e.Range())
		if p := &o.PositionError; p.Correlated > 0 &&
			exposures[o.Sensor].Widen(&e.State.Cov[logRange][logRange], p.Correlated/e.Range(), p.CorrelationTime) && e.Status == filter.OK {
			e.Status, e.Reason = filter.Untrusted, filter.ReasonPositionError
		}
		if residual := filter.WrapAngle(o.Bearing - t.sensors[sensor].bias - e.State.Mean[polar.Bearing]); math.Abs(residual) > outlierBeyond*e.BearingNoise {
			e.Status, e.Reason, e.Residual = filter.Outlier, filter.ReasonOutlier, residual
		}
	}
}
