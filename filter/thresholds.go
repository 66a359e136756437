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

// Exceeds reports whether any of m is above its threshold. A zero threshold is
// not checked.
func (m Metrics) Exceeds(thresholds Metrics) bool {
	above := func(value, threshold float64) bool { return threshold > 0 && math.Abs(value) > threshold }
	return above(m.M3, thresholds.M3) || above(m.M4, thresholds.M4) ||
		above(m.Skewness, thresholds.Skewness) || above(m.Kurtosis, thresholds.Kurtosis)
}

// DefaultThresholds returns thresholds on the unit-free metrics only, since no
// threshold on M3 or M4 carries from one geometry to another. They best tell
// the turns after which the CFE-UKF's range is over 10 % wrong, across random
// geometries:
//
//	track calibrate -scenario random -error 10% -runs 2000
func DefaultThresholds() Metrics {
	return Metrics{Skewness: 21.4, Kurtosis: 36.9}
}
