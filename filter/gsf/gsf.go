// Package gsf tracks a target with a Gaussian-sum filter: a weighted bank of
// CFE-UKFs, each narrow enough for the motion to be nearly linear across it.
//
// A component is split before a turn if the closed-form third and fourth
// moments say that the turn would leave it far from Gaussian, as the paper's
// conclusions propose. That alone is too late: most of what one Gaussian loses,
// it loses on the first leg, by linearising at the wrong range rate. So the
// bank starts spread over range, and components are split on straight legs too.
// Merging and pruning bring it back to one Gaussian when one is enough.
package gsf

import (
	"cmp"
	"fmt"

	"github.com/logpolar-go/logpolar/filter"
)

// Options set the filter's cost. The zero value suits most uses.
type Options struct {
	// Components is the most Gaussians that are kept from one bearing to the
	// next, from 8 to 1024. Zero means 64. Within a step there may be up to
	// four times as many.
	Components int
}

const leastComponents, defaultComponents, mostComponents = 8, 64, 1024

// New returns a Gaussian-sum filter, or an error that names a bad setting.
//
// It splits a component well before the default thresholds are reached, and
// sooner still if c.Thresholds are tighter. An estimate's State has the mean
// and covariance of the whole mixture. Its Status is Untrusted if there was no
// room to split enough for a turn.
func New(c filter.Config, o Options) (filter.Tracker, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	capacity := cmp.Or(o.Components, defaultComponents)
	if capacity < leastComponents || capacity > mostComponents {
		return nil, fmt.Errorf("the number of components (Components) is %d, but must be zero or from %d to %d",
			capacity, leastComponents, mostComponents)
	}
	m := &mixture{config: c, capacity: capacity}
	c.Thresholds = filter.Metrics{} // They are for one Gaussian, not for the whole mixture.
	return filter.NewTracker(c, m)
}
