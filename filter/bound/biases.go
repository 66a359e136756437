package bound

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

// biases holds the part of the covariance that concerns the sensors' steady
// errors. A bearing's gradient is 1 in its own sensor's, and 0 in the others.
type biases struct {
	variance float64 // of each, before any bearing
	n        int     // the sensors numbered so far
	cov      [filter.MaxSensors][filter.MaxSensors]float64
	cross    [filter.MaxSensors][4]float64 // with the target's state
}

// predict moves the target on by dt, and makes room for the next sensor.
func (b *biases) predict(dt float64, sensor int) {
	for i := range b.n {
		b.cross[i][0] += dt * b.cross[i][2]
		b.cross[i][1] += dt * b.cross[i][3]
	}
	for ; b.n <= sensor; b.n++ {
		b.cov[b.n][b.n] = b.variance
	}
}

// observe takes in a bearing whose gradient in the target's position is h.
// Given the bearing's covariance with the target's state and its variance, both
// without the bias, it completes the first in place and returns the second.
func (b *biases) observe(h r2.Vec, sensor int, withState *[4]float64, variance float64) float64 {
	var withBias [filter.MaxSensors]float64
	for i := range b.n {
		withBias[i] = b.cross[i][0]*h.X + b.cross[i][1]*h.Y + b.cov[i][sensor]
	}
	variance += 2*withBias[sensor] - b.cov[sensor][sensor]
	for k := range withState {
		withState[k] += b.cross[sensor][k]
	}
	for i := range b.n {
		gain := withBias[i] / variance
		for k := range withState {
			b.cross[i][k] -= gain * withState[k]
		}
		for j := range b.n {
			b.cov[i][j] -= gain * withBias[j]
		}
	}
	return variance
}
