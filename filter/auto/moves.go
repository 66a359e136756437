package auto

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// startRanges are the first and last ranges of the fresh starts, as multiples
// of the guess.
var startRanges = [...][2]float64{{1, 1}, {3, 3}, {1. / 3, 1. / 3}, {1, 1. / 4}, {9, 9}, {1, 3}, {3, 1}, {1. / 9, 1. / 9}, {1. / 3, 1. / 12}}

// tryStarts tries so many straight paths from an early bearing to its sensor's last,
// and more until one holds.
func (s *search) tryStarts(count int) {
	const earlyNodes = 5 // These take turns too, in case some are outliers.
	for i := 0; i < count || len(s.kept) == 0 && i < len(startRanges); i++ {
		ranges, guess := startRanges[s.starts%len(startRanges)], math.Exp(s.prior.logRange)
		first := &s.nodes[min(s.starts%earlyNodes, (len(s.nodes)-1)/2)]
		last := &s.nodes[lastOf(s.nodes, first.sensor)]
		s.starts++
		from, velocity := first.at(guess*ranges[0]), r2.Vec{}
		if last.time > first.time {
			velocity = r2.Scale(1/(last.time-first.time), r2.Sub(last.at(guess*ranges[1]), from))
		}
		path := resample(nil, s.nodes, []vec{vecOf(from, velocity)}, []float64{first.time})
		s.try(&hypothesis{level: len(s.prior.levels) / 4, path: path, bias: make([]float64, len(s.noise))}, fitted)
	}
}

// tradeWanderForManoeuvre tries the best hypothesis with far less process noise
// and one more manoeuvre, since a manoeuvre is first mistaken for wander.
func (s *search) tradeWanderForManoeuvre() {
	const calmer = 2 // levels
	if best := s.kept[0]; best.level >= calmer {
		s.tryManoeuvre(best, best.level-calmer)
	}
}

// addManoeuvre tries the best hypothesis with one more manoeuvre.
func (s *search) addManoeuvre() { s.tryManoeuvre(s.kept[0], s.kept[0].level) }

// tryManoeuvre tries h at the given level with one more manoeuvre, if the
// residuals call for one.
func (s *search) tryManoeuvre(h *hypothesis, level int) {
	const (
		mostManoeuvres = 12 // Rather than take more, a search raises the process noise.
		leastGain      = 1  // for which one is worth a fit
	)
	c := h.clone()
	c.level = level
	mode := fitted
	if level != h.level {
		mode = probing
	}
	if mode == probing && !s.revisit(h) || !s.pass(c, mode) {
		return
	}
	m, gain := s.likeliestManoeuvre(c)
	promise := h.score + c.evidence - h.evidence + gain + m.logOdds
	if gain > leastGain && promise > s.kept[0].score-promising && len(c.manoeuvres) < mostManoeuvres {
		c.add(m)
		s.try(c, borrowed)
	}
}

// moveManoeuvre tries the best hypothesis with one of its manoeuvres moved to
// where it now fits best, and without it. Every other round it is the latest.
func (s *search) moveManoeuvre() {
	h := s.kept[0]
	if len(h.manoeuvres) == 0 {
		return
	}
	c, i := h.clone(), len(h.manoeuvres)-1
	if s.rounds%2 == 0 {
		i = s.rounds / 2 % len(h.manoeuvres)
	}
	c.manoeuvres = slices.Delete(c.manoeuvres, i, i+1)
	if !s.revisit(h) || !s.pass(c, probing) {
		return
	}
	m, gain := s.likeliestManoeuvre(c)
	if gain+m.logOdds < hopeless {
		s.try(c.clone(), borrowed)
	}
	if gain > 0 {
		c.add(m)
		s.try(c, borrowed)
	}
}

// branchAtGap gives each hypothesis a twin, as likely as itself, in which the
// target did anything between the given times. The residuals could not call for
// it, since the bearings after a gap may fit a turn as well as none.
func (s *search) branchAtGap(from, to float64) {
	s.kept = s.kept[:min(len(s.kept), mostKept)]
	for _, h := range s.kept {
		c := h.clone()
		c.add(manoeuvre{from: from, to: to, variance: 2 * s.prior.manoeuvreVariance(h.end().velocity())})
		s.kept = append(s.kept, c)
	}
}

// tryLevels tries more and less process noise on the best hypothesis, until the
// score falls away.
func (s *search) tryLevels() {
	best := s.kept[0]
	for _, direction := range []int{1, -1} {
		for h := best; h != nil && h.score > s.kept[0].score-promising; {
			level := h.level + direction
			if level < 0 || level >= len(s.prior.levels) {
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

// sibling returns the best kept hypothesis with as many manoeuvres as h, at
// the given level, or nil.
func (s *search) sibling(h *hypothesis, level int) *hypothesis {
	for _, other := range s.kept {
		if other.level == level && len(other.manoeuvres) == len(h.manoeuvres) {
			return other
		}
	}
	return nil
}
