package filter

import "math"

// Metrics measure how far from Gaussian a turn leaves the state. All four are
// zero for a Gaussian.
type Metrics struct {
	// M3 and M4 are the Frobenius norms of the third and fourth cumulant
	// tensors. They depend on the units of time and range.
	M3, M4 float64
	// Skewness and Kurtosis are Mardia's, the kurtosis as its excess over a
	// Gaussian's. They depend on no units.
	Skewness, Kurtosis float64
}

// Excess returns the largest ratio of one of m to its threshold. A zero
// threshold is not checked.
func (m Metrics) Excess(thresholds Metrics) float64 {
	ratio := func(value, threshold float64) float64 {
		if threshold == 0 {
			return 0
		}
		return min(math.Abs(value)/threshold, math.MaxFloat64)
	}
	return max(ratio(m.M3, thresholds.M3), ratio(m.M4, thresholds.M4),
		ratio(m.Skewness, thresholds.Skewness), ratio(m.Kurtosis, thresholds.Kurtosis))
}

// Exceeds reports whether any of m is above its threshold.
func (m Metrics) Exceeds(thresholds Metrics) bool { return m.Excess(thresholds) > 1 }

// DefaultThresholds returns thresholds on the unit-free metrics only, since no
// threshold on M3 or M4 carries from one geometry to another. They best tell
// the turns after which the CFE-UKF's range is over 10 % wrong, across random
// geometries:
//
//	track calibrate -scenario random -error 10% -runs 2000
func DefaultThresholds() Metrics {
	return Metrics{Skewness: 21.3, Kurtosis: 36.9}
}
