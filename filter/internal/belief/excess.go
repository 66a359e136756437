package belief

import (
	"math"

	"github.com/logpolar-go/logpolar/filter"
)

// Excess returns the largest ratio of a metric to its threshold. A zero
// threshold is not checked.
func Excess(m, thresholds filter.Metrics) float64 {
	ratio := func(value, threshold float64) float64 {
		if threshold == 0 {
			return 0
		}
		return min(math.Abs(value)/threshold, math.MaxFloat64)
	}
	return max(ratio(m.M3, thresholds.M3), ratio(m.M4, thresholds.M4),
		ratio(m.Skewness, thresholds.Skewness), ratio(m.Kurtosis, thresholds.Kurtosis))
}
