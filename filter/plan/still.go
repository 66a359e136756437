package plan

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// stop makes the forecast's targets stand still. They were drawn from a Gaussian,
// which ties their rates to their ranges only to first order.
func (f *forecast) stop(ownship r2.Vec) {
	for k, target := range &f.targets {
		f.targets[k] = filter.Cartesian{Position: target.Cartesian().Position, Velocity: r2.Scale(-1, ownship)}.LPC()
	}
}

// placeError returns the mean over still targets of the RMS error in their place
// at the horizon, as a share of their present range. The range at the horizon
// would be no measure: a hunter wants it small.
//
// Each bearing adds its information to the inverse of the covariance, which is
// that of the bearing and the log-range from the present place.
func (f *forecast) placeError(change r2.Vec) float64 {
	const b, r = polar.Bearing, polar.LogRange
	det := f.cov[b][b]*f.cov[r][r] - f.cov[b][r]*f.cov[b][r]
	var sum float64
	for _, target := range &f.targets {
		start := target.Cartesian()
		velocity := r2.Sub(start.Velocity, change)
		bb, br, rr := f.cov[r][r]/det, -f.cov[b][r]/det, f.cov[b][b]/det
		for look := range f.looks {
			to := r2.Add(start.Position, r2.Scale(f.firstLook+float64(look)*f.lookEvery, velocity))
			// A bearing from within the present region is no better than one from its edge.
			scale := 1 / (r2.Norm2(to) + r2.Norm2(start.Position)*min(f.cov[b][b], f.cov[r][r])/(shrink*shrink)) / f.noise
			perBearing, perLogRange := scale*r2.Dot(start.Position, to), scale*r2.Cross(start.Position, to)
			bb, br, rr = bb+perBearing*perBearing, br+perBearing*perLogRange, rr+perLogRange*perLogRange
		}
		sum += deviation((bb + rr) / (bb*rr - br*br))
	}
	return sum / targetCount
}
