package gsf

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/fixed"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// A nonlinearity is a part of a step that bends a wide Gaussian out of shape.
type nonlinearity interface {
	// strain measures the bending, as a multiple of what is tolerated.
	strain(*filter.Gaussian) float64
	// cause returns the combination of coordinates whose spread does most of it.
	cause(*filter.Gaussian) fixed.Vector
}

// A turnStep is an instant change of the ownship's velocity.
type turnStep struct {
	change     r2.Vec
	thresholds filter.Metrics // the user's
}

// A bend with these metrics holds under a tenth of the variance of a rate.
const mostSkewness, mostKurtosis = 0.5, 1

func (h turnStep) metrics(g *filter.Gaussian) (filter.Metrics, error) {
	return filter.NonGaussianity([2]float64{h.change.X, h.change.Y}, g.Mean, g.Cov)
}

func (h turnStep) strain(g *filter.Gaussian) float64 {
	m, err := h.metrics(g)
	if err != nil {
		return 0 // Its parts would have no metrics either.
	}
	return max(m.Excess(filter.Metrics{Skewness: mostSkewness, Kurtosis: mostKurtosis}), m.Excess(h.thresholds))
}

// cause is the long axis of the position. A turn adds to the rates a multiple
// of exp(−w), for w = ρ + iβ, so every cumulant beyond the second comes from
// powers of δw, whose size does not depend on which way δw points.
func (turnStep) cause(g *filter.Gaussian) fixed.Vector {
	return longAxis(g, polar.Bearing, polar.LogRange)
}

// A legStep is a straight run. It adds log(1 + ẇt) to w, so the bend
// relative to the linear term is the spread of the rates times t.
type legStep struct{ duration float64 }

// mostBend is the largest such product that is tolerated.
const mostBend = 0.06

// strain takes for t the whole time over which the rates were measured. Each
// step's bend is slight, but they all lean the same way.
func (h legStep) strain(g *filter.Gaussian) float64 {
	t := (memory(g) + h.duration) / mostBend
	return t * t * (g.Cov[polar.BearingRate][polar.BearingRate] + g.Cov[polar.LogRangeRate][polar.LogRangeRate])
}

func (legStep) cause(g *filter.Gaussian) fixed.Vector {
	return longAxis(g, polar.BearingRate, polar.LogRangeRate)
}

// twist returns the standard deviation of the term of a leg that is the product
// of the errors in the two rates. Sigma points that vary one at a time never
// see it. It is slight, but a precise bearing would take its absence for
// certainty, and leave weight only on wrong components.
func twist(g *filter.Gaussian, t float64) fixed.Vector {
	// The product of the two columns of the rates' Cholesky factor.
	turning, cross := g.Cov[polar.BearingRate][polar.BearingRate], g.Cov[polar.BearingRate][polar.LogRangeRate]
	area := math.Sqrt(max(turning*g.Cov[polar.LogRangeRate][polar.LogRangeRate]-cross*cross, 0))
	product := complex(area*cross/turning, area)

	// The second derivatives of log(1 + ẇt) and ẇ/(1 + ẇt), without their sign.
	x, y := 1+t*g.Mean[polar.LogRangeRate], t*g.Mean[polar.BearingRate]
	inverse := complex(x/(x*x+y*y), -y/(x*x+y*y))
	common := product * inverse * inverse * complex(t, 0)
	shift, rates := common*complex(t, 0), 2*common*inverse
	return fixed.Vector{imag(shift), imag(rates), real(rates), real(shift)}
}

// memory returns the length of the run of bearings that would give g's ratio
// between the variances of the bearing and its rate.
func memory(g *filter.Gaussian) float64 {
	return math.Sqrt(3 * g.Cov[polar.Bearing][polar.Bearing] / g.Cov[polar.BearingRate][polar.BearingRate])
}

// longAxis returns the unit vector of greatest variance in the plane of
// coordinates i and j.
func longAxis(g *filter.Gaussian, i, j int) (axis fixed.Vector) {
	// Measured from j, the usual answer, the sign cannot flip with rounding.
	axis[i], axis[j] = math.Sincos(math.Atan2(2*g.Cov[i][j], g.Cov[j][j]-g.Cov[i][i]) / 2)
	return axis
}
