package solution

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
)

// RegionRadius is the Mahalanobis radius that holds 95 % of a Gaussian in two
// dimensions: √(−2 ln 0.05).
const RegionRadius = 2.4477468306808166

// A region is where 95 % of the position's probability lies. It is an ellipse
// in bearing and log-range, and so a curved wedge on a chart. The fields are
// the Cholesky factor of its covariance.
type region struct{ along, slant, across float64 }

const bearing, logRange = 0, 3

func regionOf(e *filter.Estimate) region {
	cov := &e.State.Cov
	along := math.Sqrt(cov[logRange][logRange])
	slant := cov[bearing][logRange] / along
	return region{along, slant, math.Sqrt(max(cov[bearing][bearing]-slant*slant, 0))}
}

// Region returns the outline of the 95 % region, on the map.
func (r *Row) Region() []r2.Vec {
	const corners = 64
	g, mean, outline := regionOf(&r.Estimate), r.State.Mean, make([]r2.Vec, corners+1)
	for i := range outline {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / corners)
		offset := geo.Polar(mean[bearing]+RegionRadius*(g.slant*cos+g.across*sin), math.Exp(mean[logRange]+RegionRadius*g.along*cos))
		outline[i] = r2.Add(r.Ownship.Position, offset)
	}
	return outline
}

// RegionHolds reports whether the truth is in the 95 % region.
func (r *Row) RegionHolds() bool {
	g, offset := regionOf(&r.Estimate), r2.Sub(r.Truth.Position, r.Ownship.Position)
	along := (math.Log(r2.Norm(offset)) - r.State.Mean[logRange]) / g.along
	across := (filter.WrapAngle(geo.Direction(offset)-r.State.Mean[bearing]) - g.slant*along) / g.across
	return math.Hypot(along, across) <= RegionRadius
}
