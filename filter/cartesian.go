package filter

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/generated/cartesian"
)

// CartesianMoments returns the exact mean of the target's own position and
// velocity, and the exact covariance of its [x, y, vx, vy].
//
// While the range is well known they are close to [Estimate.Target] and
// [Estimate.CartesianCov]. As it grows vague the mean lies beyond Target, which
// is at the median range, and the covariance outgrows the first-order one. Use
// these to pass an estimate to a Cartesian filter. A region that should hold the
// target is better drawn in bearing and log-range, where State is Gaussian.
func (e Estimate) CartesianMoments() (mean Cartesian, cov [4][4]float64) {
	m, cov := cartesian.MeanCovariance(e.State.Mean, e.State.Cov)
	return e.Ownship.Add(Cartesian{r2.Vec{X: m[0], Y: m[1]}, r2.Vec{X: m[2], Y: m[3]}}), cov
}
