package belief

import (
	"math"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// A doubt remembers that a track has been contradicted. These trackers do not
// forget a bearing that they misread, so residuals that fall quiet again prove
// nothing: the doubt stands until new information outweighs the old.
type doubt struct {
	// lean is the recent mean of the residuals over their spread. A target
	// that turns pushes it one way long before their size gives it away.
	lean float64
	// variance is the log-range's greatest since the last contradiction, or
	// zero if there is no doubt.
	variance float64
}

const (
	// lean averages about 1/leanGain residuals. Where the model holds its
	// standard deviation is 0.23, so mostLean is nearly five of them.
	leanGain, mostLean = 0.1, 1.1
	// No one residual counts for more than this, so that none alone alarms.
	mostResidual = 4
	// outweighed is the share of that variance at which a doubt is lifted.
	outweighed = 0.25
)

// stands takes each estimate whose bearing was used, and whether the belief
// stayed faithful. It reports whether the estimate is in doubt.
func (d *doubt) stands(e *filter.Estimate, faithful bool) bool {
	residual := min(max(e.Residual/e.ResidualSpread, -mostResidual), mostResidual)
	d.lean += leanGain * (residual - d.lean)

	switch variance := e.State.Cov[polar.LogRange][polar.LogRange]; {
	case !faithful, math.Abs(d.lean) > mostLean:
		d.variance = variance
	case variance < outweighed*d.variance:
		d.variance = 0
	case d.variance > 0:
		d.variance = max(d.variance, variance)
	}
	return d.variance > 0
}
