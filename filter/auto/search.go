package auto

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"
)

// A search keeps the few hypotheses that explain the history best.
type search struct {
	fitter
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
)

// round brings the hypotheses up to date with the nodes, and tries their
// neighbours and the given number of fresh starts. It reports whether any held.
func (s *search) round(nodes []node, starts int) bool {
	s.rounds++
	previous := s.carryOver(nodes)
	s.refit(previous)
	s.tryStarts(starts)
	if len(s.kept) == 0 {
		s.kept = previous
		return false
	}
	s.tradeWanderForManoeuvre()
	s.moveManoeuvre()
	s.addManoeuvre()
	s.tryLevels()
	s.prune()
	return true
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
		h.bias = append(h.bias, make([]float64, len(s.noise)-len(h.bias))...)
		h.manoeuvres = slices.DeleteFunc(h.manoeuvres, func(m manoeuvre) bool { return m.to <= nodes[0].time })
	}
	s.nodes, s.kept, s.times = nodes, make([]*hypothesis, 0, mostKept+1), s.times[:0]
	for k := range nodes {
		s.times = append(s.times, nodes[k].time)
	}
	return previous
}

func (s *search) refit(previous []*hypothesis) {
	for _, h := range previous {
		s.try(h, fitted)
	}
}

func (s *search) prune() {
	s.kept = slices.DeleteFunc(s.kept, func(h *hypothesis) bool { return h.score < s.kept[0].score-hopeless })
}

// try fits h, and keeps it if it earns a place.
func (s *search) try(h *hypothesis, mode passMode) {
	if !s.fit(h, mode) {
		return
	}
	h.score = h.evidence + s.prior.logOddsOfStart(h.path[0], s.nodes[0].ownship)
	for _, m := range h.manoeuvres {
		h.score += m.logOdds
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
	return s.pass(&scratch, fitted)
}

// weights returns the posterior probabilities of the kept hypotheses.
func (s *search) weights() []float64 {
	weights := make([]float64, len(s.kept))
	for i, h := range s.kept {
		weights[i] = math.Exp(h.score - s.kept[0].score)
	}
	floats.Scale(1/floats.Sum(weights), weights)
	return weights
}
