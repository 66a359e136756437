package filter

import "math"

// PositionError says how far out the ownship's position may be. Its lengths
// are standard deviations of each coordinate, and zero for an exact position.
type PositionError struct {
	// Independent is the error that is new at each bearing. The angle that it
	// subtends at the target is added to the bearing's noise.
	Independent float64
	// Correlated is the error that lasts for about CorrelationTime, such as
	// what smoothing leaves of a noisy route. A tracker takes it for motion of
	// the ownship, so it widens the range interval.
	Correlated, CorrelationTime float64
}

// Widen returns a bearing's noise with the independent error added, for a
// target at the given distance.
func (p PositionError) Widen(noise, distance float64) float64 {
	if p.Independent == 0 {
		return noise
	}
	return min(math.Hypot(noise, math.Atan2(p.Independent, distance)), mostNoise)
}

func (p *PositionError) valid() bool {
	return within(p.Independent, 0, mostDistance) && within(p.Correlated, 0, mostDistance) && p.CorrelationTime >= 0
}
