package rbpf

import (
	"math"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/belief"
	"github.com/logpolar-go/logpolar/filter/internal/fixed"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

const (
	// bandwidth is the size of a move, in the cloud's standard deviations. It
	// is the best width of a Gaussian kernel for a thousand points in four
	// dimensions, by Silverman's rule.
	bandwidth = 0.4
	// A finite cloud errs in its own mean at each renewal, and knows nothing
	// of it. Its variance is widened by this, over the number of particles.
	allowance = 30
)

// A kernel moves particles at random without changing the cloud's mean and
// covariance. As in Liu and West's kernel, it shrinks them towards the mean by
// as much as its noise spreads them.
//
// The log-range moves by itself, since the prior is Gaussian in it. A turn ties
// the other three coordinates to the inverse range, so they follow their
// regression on that, and only what it leaves unexplained is shaken. A kernel
// that was linear in the log-range would smear that thin, curved ridge.
type kernel struct {
	logRange, logRangeNoise float64
	// mean is of the other three coordinates and the nearness, and slope is
	// their regression on the nearness.
	mean, slope fixed.Vector
	// noise is the Cholesky factor of the covariance of their moves.
	noise fixed.Matrix
}

// newKernel fits a kernel to weighted states, whose moments are g, and reports
// whether they have the spread for one. It never widens the log-range's
// variance beyond widest.
func newKernel(states []fixed.Vector, weights []float64, g *filter.Gaussian, widest float64) (k kernel, ok bool) {
	const last = polar.LogRange
	extra := allowance / float64(len(states))
	variance := g.Cov[last][last]
	k.logRange = g.Mean[last]
	k.logRangeNoise = math.Sqrt(bandwidth*bandwidth*variance + min(extra*variance, max(widest-variance, 0)))

	sums := belief.Moments{Origin: g.Mean}
	sums.Origin[last] = 0
	for i, x := range states {
		x[last] = k.nearness(x[last])
		sums.Add(weights[i], &x)
	}
	modified := sums.Gaussian()
	k.mean = modified.Mean

	// The floor keeps a direction that the bearings have pinned, or that no
	// particle has yet been drawn in, from making the covariance singular.
	const floorShare, floor = 1e-12, 1e-200
	moves := fixed.Matrix{last: {last: 1}}
	for i := range last {
		k.slope[i] = modified.Cov[i][last] / modified.Cov[last][last]
		for j := range last {
			moves[i][j] = (bandwidth*bandwidth + extra) * (modified.Cov[i][j] - k.slope[i]*modified.Cov[j][last])
		}
		moves[i][i] += floorShare*modified.Cov[i][i] + floor
	}
	k.noise, ok = fixed.Cholesky(&moves)
	return k, ok
}

// nearness is the inverse range, as its relative excess over the median's.
func (k *kernel) nearness(logRange float64) float64 { return math.Expm1(k.logRange - logRange) }

// move returns where x goes, given four standard normal draws.
func (k *kernel) move(x, draws *fixed.Vector) (moved fixed.Vector) {
	const last = polar.LogRange
	shrink := math.Sqrt(1 - bandwidth*bandwidth)
	moved[last] = k.logRange + shrink*(x[last]-k.logRange) + k.logRangeNoise*draws[last]

	before, after := k.nearness(x[last])-k.mean[last], k.nearness(moved[last])-k.mean[last]
	offset, shake := polar.Difference(*x, k.mean), fixed.Apply(&k.noise, draws)
	for i := range last {
		moved[i] = k.mean[i] + k.slope[i]*after + shrink*(offset[i]-k.slope[i]*before) + shake[i]
	}
	return moved
}
