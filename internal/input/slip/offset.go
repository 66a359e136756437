package slip

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// tows are the offsets at which the search starts, in metres.
var tows = []float64{0, 100, 250, 450, 700, 1000, 1400, 2000, 2800, 4000}

// at tries a reading with another offset.
func (l *Log) at(r Reading, offset float64) trial {
	r.Offset = offset
	return l.try(r)
}

// offsetHelps is a quick look, which spares most logs the whole search.
func (l *Log) offsetHelps(from trial) bool {
	if from.Offset > 0 || l.mayTurn { // Few logs come so far as a manoeuvre.
		return true
	}
	gain := from.score - l.at(from.Reading, 300).score
	return gain > misfit/2 || gain > -1 && from.score-l.at(from.Reading, 900).score > misfit/2
}

// steadily returns the log with no manoeuvre allowed. A search needs that, since
// the fit of a manoeuvre is slow, and jumps from one offset to the next.
func (l *Log) steadily() *Log {
	steady := *l
	steady.mayTurn = false
	return &steady
}

// bestOffset returns the offset that fits best, to a metre or a hundredth.
func (l *Log) bestOffset(from Reading) trial {
	best := l.at(from, 0)
	for _, offset := range tows[1:] {
		if t := l.at(from, offset); t.score < best.score {
			best = t
		}
	}
	// Golden-section search between its neighbours.
	i := slices.Index(tows, best.Offset)
	low, high := tows[max(0, i-1)], tows[min(i+1, len(tows)-1)]
	for high-low > max(2, best.Offset/100) {
		far := low
		if high-best.Offset > best.Offset-low {
			far = high
		}
		t := l.at(from, best.Offset+0.382*(far-best.Offset))
		if t.score < best.score {
			best, t = t, best
		}
		if t.Offset < best.Offset {
			low = t.Offset
		} else {
			high = t.Offset
		}
	}
	return best
}

// An Estimate is what the bearings say of the sensor's distance astern.
type Estimate struct {
	Offset    float64 // the posterior's median
	Low, High float64 // its central 95 %
	// RangeError is the spread that this leaves in the range's logarithm.
	RangeError float64
}

// Offset integrates over every offset, since the posterior may have several
// modes. It reports false if the bearings set no upper limit.
func (l *Log) Offset() (e Estimate, found bool) {
	l.mayTurn = true
	best, longest := l.steadily().bestOffset(l.Given), tows[len(tows)-1]
	if !best.turned {
		return e, false
	}
	offsets := []float64{0, best.Offset, longest}
	for step := 2.0; step < longest; step *= 1.3 {
		offsets = append(offsets, max(0, best.Offset-step), min(best.Offset+step, longest))
	}
	slices.Sort(offsets)
	offsets = slices.Compact(offsets)
	last := len(offsets) - 1
	scores, ranges, weights := make([]float64, last+1), make([]float64, last+1), make([]float64, last+1)
	for i, offset := range offsets {
		t := l.at(l.Given, offset)
		scores[i], ranges[i] = t.score, t.logRange
	}
	const quantile = 3.84 // of χ² with one degree of freedom
	least := slices.Min(scores)
	if !(scores[last] > least+quantile) {
		return e, false
	}
	// Each offset stands for those nearest to it, up to its edge.
	edges, mass := make([]float64, last+2), make([]float64, last+2)
	for i := range offsets {
		edges[i+1] = (offsets[i] + offsets[min(i+1, last)]) / 2
		weights[i] = (edges[i+1] - edges[i]) * math.Exp((least-scores[i])/2)
		mass[i+1] = mass[i] + weights[i]
	}
	below := func(share float64) float64 {
		share *= mass[last+1]
		i, _ := slices.BinarySearch(mass, share)
		return edges[i] - (edges[i]-edges[i-1])*(mass[i]-share)/(mass[i]-mass[i-1])
	}
	// Only the range's trend counts, since a weak range also jumps from fit to fit.
	e.Offset = below(0.5)
	centre, spread := stat.PopMeanStdDev(offsets, weights)
	mean := stat.Mean(ranges, weights)
	for i := range ranges {
		ranges[i] = (ranges[i] - mean) * (offsets[i] - centre) / max(spread, 1)
	}
	e.RangeError = math.Abs(stat.Mean(ranges, weights))
	// The navigation does not say just when, between two rows, a turn began.
	reach := func(share float64) float64 { return math.Hypot(below(share)-e.Offset, best.stride/10) }
	e.Low, e.High = max(0, e.Offset-reach(0.025)), e.Offset+reach(0.975)
	if e.Low < e.Offset/10 && best.Offset == 0 {
		e.Offset, e.Low = 0, 0 // None at all fits best, and a median never says so.
	}
	return e, true
}
