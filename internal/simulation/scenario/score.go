package scenario

import (
	"math"
	"sort"
)

// Rows returns the observations from first up to but not including end that
// lie in the span. If it holds none, the last one before it stands in.
func (r *Run) Rows(span Span) (first, end int) {
	after := func(t float64) int {
		return sort.Search(len(r.Observations), func(i int) bool { return r.Observations[i].Time > t })
	}
	end = max(after(span.End+tick), 1)
	return min(after(span.Start-tick), end-1), end
}

// MeanRangeError returns the paper's measure of accuracy: the mean size of the
// range error within the window, as a share of the initial range. The i-th
// estimate of the range is estimated(i).
func (r *Run) MeanRangeError(window Span, estimated func(i int) float64) float64 {
	first, end := r.Rows(window)
	var sum float64
	for i := first; i < end; i++ {
		sum += math.Abs(estimated(i) - r.Range(i))
	}
	return sum / float64(end-first) / r.Range(0)
}
