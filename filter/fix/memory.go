package fix

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

// A memory holds any number of bearings as a bounded number of looks, in order
// of time. When it is full, neighbours among the older ones are averaged.
type memory struct {
	looks []look
}

// Of at most mostLooks, pairs are taken from the oldest mergeable. The rest stay
// as they came, so that a target that has moved is not averaged out of sight.
const mostLooks, mergeable = 160, 96

// add takes a bearing, given the target's likely place and the usual scatter.
func (m *memory) add(b Bearing, target r2.Vec, scatter float64) {
	if len(m.looks) == mostLooks {
		m.shrink(target, noise{scatter: scatter})
	}
	m.looks = append(m.looks, look{Bearing: b, count: 1})
}

// shrink merges the pairs that lose least. By Ward's criterion that is the
// parallax between them, weighted by their counts. There are more looks than
// sensors, so there is always a pair.
func (m *memory) shrink(target r2.Vec, n noise) {
	type pair struct {
		a, b int
		loss float64
	}
	var pairs []pair
	old := m.looks[:mergeable]
	for b := range old {
		best := pair{loss: math.Inf(1)}
		range2 := r2.Norm2(r2.Sub(target, old[b].From)) + square(nearest)
		for a := range b {
			parallax2 := r2.Norm2(r2.Sub(old[a].From, old[b].From)) / range2
			loss := (parallax2 + 1e-12) * old[a].count * old[b].count / (old[a].count + old[b].count)
			if old[a].Sensor == old[b].Sensor && loss <= best.loss {
				best = pair{a, b, loss}
			}
		}
		if best.b > 0 {
			pairs = append(pairs, best)
		}
	}
	slices.SortStableFunc(pairs, func(p, q pair) int { return cmp.Compare(p.loss, q.loss) })
	var used [mergeable]bool
	for _, p := range pairs[:min(len(pairs), mergeable/2)] {
		if !used[p.a] && !used[p.b] {
			used[p.a], used[p.b] = true, true
			old[p.a], old[p.b].count = merge(old[p.a], old[p.b], target, n), 0
		}
	}
	m.looks = slices.DeleteFunc(m.looks, func(l look) bool { return l.count == 0 })
}

// merge returns the mean of two looks. If they disagree, one is an outlier, and
// it returns the one that points nearer the target.
func merge(a, b look, target r2.Vec, n noise) look {
	const gate = 4 // deviations
	residual := func(l *look) float64 { return filter.WrapAngle(l.Angle - bearingOf(r2.Sub(target, l.From))) }
	ra, rb, va, vb := residual(&a), residual(&b), n.variance(&a), n.variance(&b)
	difference := filter.WrapAngle(rb - ra)
	if square(difference) > gate*gate*(va+vb) {
		if square(rb)/b.count < square(ra)/a.count {
			return b
		}
		return a
	}
	share := va / (va + vb)
	a.Time += share * (b.Time - a.Time)
	a.From = r2.Add(a.From, r2.Scale(share, r2.Sub(b.From, a.From)))
	a.Angle = filter.WrapAngle(bearingOf(r2.Sub(target, a.From)) + ra + share*difference)
	if a.count += b.count; a.Noise != 0 || b.Noise != 0 {
		a.Noise = math.Sqrt(a.count * va * (1 - share))
	}
	return a
}
