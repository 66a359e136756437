package slip

import (
	"math"
	"slices"
)

// tows are the offsets at which the search starts, in metres.
var tows = []float64{0, 100, 250, 450, 700, 1000, 1400, 2000, 2800, 4000}

// at tries a reading with another offset.
func (l *Log) at(from trial, offset float64) trial {
	if offset == from.Offset {
		return from
	}
	from.Offset = offset
	return l.try(from.Reading)
}

// offsetHelps is a quick look, which spares most logs the whole search.
func (l *Log) offsetHelps(from trial) bool {
	return from.Offset > 0 || l.at(from, 300).score < from.score-misfit/2 || l.at(from, 900).score < from.score-misfit/2
}

// bestOffset returns the offset that fits best, to a metre or a hundredth.
func (l *Log) bestOffset(from trial) trial {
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

// Offset estimates the sensor's distance astern, with a 95 % interval from the
// profile likelihood. If the bearings set no upper limit, that is infinite.
func (l *Log) Offset() (offset, low, high float64) {
	const quantile = 3.84 // of χ² with one degree of freedom
	from := l.try(l.Given)
	if !from.turned {
		return 0, 0, math.Inf(1)
	}
	best := l.bestOffset(from)
	edge := func(direction float64) float64 {
		for step := 5.0; step < tows[len(tows)-1]; step *= 1.5 {
			if offset := best.Offset + direction*step; offset <= 0 {
				return 0
			} else if rise := l.at(best, offset).score - best.score; rise > quantile {
				return best.Offset + direction*step*max(math.Sqrt(quantile/rise), 1/1.5)
			}
		}
		return math.Inf(1)
	}
	return best.Offset, edge(-1), edge(1)
}
