package auto

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

// A search keeps the few hypotheses that explain the history best. Each round
// fits them again, tries their neighbours and some fresh starts, and drops
// those that have fallen far behind.
type search struct {
	fitter
	levels []float64 // the process noises on offer, rising
	hazard float64   // the prior rate of alterations

	kept  []*hypothesis // best first
	times []float64     // of the nodes that their paths belong to
	spare []vec
	// rounds and starts count what has been tried, so that it can take turns.
	rounds, starts int
}

const (
	mostKept = 12
	// A hypothesis is dropped when its score is this far below the best, and
	// has its neighbours tried while it is within promising.
	hopeless, promising = 8, 4
	// Rather than take more alterations, a search raises the process noise.
	mostAlterations = 12
	// leastGain is the least support for which an alteration is worth a fit.
	leastGain = 1
)

// processNoises are equally likely before any bearing. In ten minutes the first
// changes a ship's velocity by 0.01 m/s, and the last by 13 m/s.
var processNoises = []float64{3e-7, 1e-5, 6e-5, 3e-4, 2e-3, 1e-2, 6e-2, 3e-1}

// steadyLevels is how many of them suit a ship on autopilot.
const steadyLevels = 2

// The prior rates of alterations. A user who states the process noise has said
// how the target moves, so it takes more to be persuaded otherwise.
const freeHazard, statedHazard = 1.0 / (2 * 3600), 1.0 / (60 * 3600)

func newSearch(c filter.Config, o Options, start filter.Gaussian) search {
	s := search{levels: []float64{c.ProcessNoise}, hazard: statedHazard}
	if o.EstimateProcessNoise {
		s.levels, s.hazard = processNoises, freeHazard
	}
	s.noise = c.BearingNoise
	s.prior = prior{start.Mean[logRange], start.Cov[logRange][logRange], c.MaxSpeed * c.MaxSpeed}
	return s
}

// round fits the nodes, with the given number of fresh starts. It reports
// whether any hypothesis held, and if so returns the review of the best.
func (s *search) round(nodes []node, starts int) (review, bool) {
	s.rounds++
	previous := s.carryOver(nodes)
	for _, h := range previous {
		s.try(h, fitted)
	}
	for i := 0; i < starts || len(s.kept) == 0 && i < len(startRanges); i++ {
		s.tryStart()
	}
	if len(s.kept) == 0 {
		s.kept = previous
		return review{}, false
	}

	// A manoeuvre first shows as the failure of the old favourite, and may
	// have been mistaken for wander by the new one.
	best := s.kept[0]
	if len(previous) > 0 && previous[0] != best && slices.Contains(s.kept, previous[0]) {
		s.tryAlteration(previous[0], previous[0].level)
	}
	if best.level >= 2 {
		s.tryAlteration(best, best.level-2)
	}
	s.reconsider(s.kept[0])
	best = s.kept[0]
	r := s.tryAlteration(best, best.level)
	s.tryLevels()
	s.kept = slices.DeleteFunc(s.kept, func(h *hypothesis) bool { return h.score < s.kept[0].score-hopeless })
	return r, true
}

// carryOver moves the search on to new nodes, and hands back the hypotheses.
func (s *search) carryOver(nodes []node) []*hypothesis {
	previous := s.kept
	if len(previous) > 0 && nodes[0].time > s.times[0] {
		// The node that the guess was made for is forgotten: guess again.
		first := resample(s.spare[:0], nodes[:1], previous[0].path, s.times)[0]
		s.prior.logRange = math.Log(r2.Norm(r2.Sub(first.position(), nodes[0].ownship)))
	}
	for _, h := range previous {
		h.path, s.spare = resample(s.spare[:0], nodes, h.path, s.times), h.path
		h.alterations = slices.DeleteFunc(h.alterations, func(a alteration) bool { return a.to <= nodes[0].time })
	}
	s.nodes, s.kept, s.times = nodes, make([]*hypothesis, 0, mostKept+1), s.times[:0]
	for k := range nodes {
		s.times = append(s.times, nodes[k].time)
	}
	return previous
}

// try fits h, and keeps it if it earns a place.
func (s *search) try(h *hypothesis, mode passMode) {
	if !s.fit(h, s.levels[h.level], mode) {
		return
	}
	h.score = h.evidence + s.logOddsOfStart(h)
	for _, a := range h.alterations {
		h.score += s.logOdds(a)
	}
	ownship := s.nodes[len(s.nodes)-1].ownship
	twin := func(other *hypothesis) bool { return h.resembles(other, ownship) }
	if i := slices.IndexFunc(s.kept, twin); i >= 0 && s.kept[i].score >= h.score {
		return
	}
	s.kept = append(slices.DeleteFunc(s.kept, twin), h)
	slices.SortStableFunc(s.kept, func(a, b *hypothesis) int { return cmp.Compare(b.score, a.score) })
	s.kept = s.kept[:min(len(s.kept), mostKept)]
}

// revisit fills s.work with a pass over h, which it leaves as it is.
func (s *search) revisit(h *hypothesis) bool {
	scratch := *h
	return s.pass(&scratch, s.levels[h.level], fitted)
}

// logOdds returns the log of the prior odds of an alteration.
func (s *search) logOdds(a alteration) float64 { return math.Log(min(s.hazard*a.leeway, 1)) }

// logOddsOfStart counts against a path that begins far closer than the guess,
// by the share of the sea that lies so close. Without it a wild first bearing
// passes for a target that started alongside, whence any bearing is possible.
func (s *search) logOddsOfStart(h *hypothesis) float64 {
	const closeShare = 1.0 / 4 // of the guess
	closest := closeShare * math.Exp(s.prior.logRange)
	return math.Log(min(r2.Norm2(r2.Sub(h.path[0].position(), s.nodes[0].ownship))/(closest*closest), 1))
}

// startRanges are the first and last ranges of the fresh starts, as multiples
// of the guess.
var startRanges = [...][2]float64{{1, 1}, {3, 3}, {1. / 3, 1. / 3}, {1, 1. / 4}, {9, 9}, {1, 3}, {3, 1}, {1. / 9, 1. / 9}, {1. / 3, 1. / 12}}

// tryStart tries the next straight path from an early bearing to the last.
func (s *search) tryStart() {
	ranges, guess := startRanges[s.starts%len(startRanges)], math.Exp(s.prior.logRange)
	// The early bearing takes turns too, in case one is wild.
	first, last := &s.nodes[min(s.starts%earlyNodes, (len(s.nodes)-1)/2)], &s.nodes[len(s.nodes)-1]
	s.starts++
	from := r2.Add(first.ownship, r2.Scale(guess*ranges[0], first.along()))
	state := vecOf(from, r2.Vec{})
	if last.time > first.time {
		to := r2.Add(last.ownship, r2.Scale(guess*ranges[1], last.along()))
		state = vecOf(from, r2.Scale(1/(last.time-first.time), r2.Sub(to, from)))
	}
	h := &hypothesis{level: len(s.levels) / 4, path: resample(nil, s.nodes, []vec{state}, []float64{first.time})}
	if len(s.kept) > 0 && s.starts%3 == 0 {
		h.level = s.kept[0].level
	}
	s.try(h, fitted)
}

// tryAlteration tries h at the given level with one more alteration, if the
// residuals call for one. It returns their review.
func (s *search) tryAlteration(h *hypothesis, level int) review {
	c := h.clone()
	if !s.pass(c, s.levels[h.level], fitted) || level != h.level && !s.pass(c, s.levels[level], probing) {
		return review{}
	}
	r := s.review(c)
	promise := h.score + c.evidence - h.evidence + r.gain + s.logOdds(r.alteration)
	if r.gain > leastGain && promise > s.kept[0].score-promising && len(c.alterations) < mostAlterations {
		c.level = level
		c.alter(r.alteration)
		s.try(c, borrowed)
	}
	return r
}

// reconsider tries h with one of its alterations moved to where it now fits
// best, and without it. Every other round it is the latest one.
func (s *search) reconsider(h *hypothesis) {
	if len(h.alterations) == 0 {
		return
	}
	i := len(h.alterations) - 1
	if s.rounds%2 == 0 {
		i = s.rounds / 2 % len(h.alterations)
	}
	if !s.revisit(h) {
		return
	}
	c := h.clone()
	c.alterations = slices.Delete(c.alterations, i, i+1)
	if !s.pass(c, s.levels[h.level], probing) {
		return
	}
	r := s.review(c)
	if r.gain+s.logOdds(r.alteration) < hopeless {
		s.try(c.clone(), borrowed)
	}
	if r.gain > 0 {
		c.alter(r.alteration)
		s.try(c, borrowed)
	}
}

// tryLevels tries more and less process noise on each promising hypothesis
// that is told the same story as the best, until the score falls away.
func (s *search) tryLevels() {
	best := s.kept[0]
	for _, direction := range []int{1, -1} {
		for h := best; h != nil && h.score > s.kept[0].score-promising; {
			level := h.level + direction
			if level < 0 || level >= len(s.levels) {
				break
			}
			next := s.sibling(best, level)
			if next == nil {
				c := h.clone()
				c.level = level
				s.try(c, borrowed)
				next = s.sibling(best, level)
			}
			h = next
		}
	}
}

// sibling returns the best kept hypothesis with as many alterations as h, at
// the given level, or nil.
func (s *search) sibling(h *hypothesis, level int) *hypothesis {
	for _, other := range s.kept {
		if other.level == level && len(other.alterations) == len(h.alterations) {
			return other
		}
	}
	return nil
}
