// Package rbpf tracks a target with the Rao-Blackwellised particle filter that
// Proposition 2 allows: particles carry the bearing and the log-range, and
// given those the two rates are Gaussian through any manoeuvre.
//
// A ship's motion is so nearly certain that plain resampling would soon leave
// copies of one particle. Here a precise bearing is taken in by stages, and
// each resampling is followed by a random move that keeps the cloud's shape.
package rbpf

import (
	"cmp"
	"fmt"

	"github.com/logpolar-go/logpolar/filter"
)

// Options set the filter's cost and its random numbers. The zero value suits
// most uses.
type Options struct {
	// Particles is the size of the cloud, from 200 to a million. Zero means
	// 2000. Time and memory are proportional to it.
	Particles int
	// Seed fixes the random numbers: the same seed and observations give the
	// same estimates.
	Seed uint64
}

const leastParticles, defaultParticles, mostParticles = 200, 2000, 1_000_000

// New returns a particle filter, or an error that names a bad setting.
//
// An estimate's State has the mean and covariance of the whole cloud. Its
// Status is Untrusted after a bearing that no particle could explain, until a
// turn has measured the range afresh. The filter relies on no single Gaussian,
// so it ignores c.Thresholds.
func New(c filter.Config, o Options) (filter.Tracker, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	size := cmp.Or(o.Particles, defaultParticles)
	if size < leastParticles || size > mostParticles {
		return nil, fmt.Errorf("the number of particles (Particles) is %d, but must be zero or from %d to %d",
			size, leastParticles, mostParticles)
	}
	c.Thresholds = filter.Metrics{}
	return filter.NewTracker(c, newCloud(c, size, o.Seed))
}
