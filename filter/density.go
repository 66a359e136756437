package filter

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// TurnedLPC is the exact distribution of an [LPC] state that was Gaussian until
// an instant turn of the ownship. It is not itself Gaussian: [Gaussian.Turn]
// keeps only its mean and covariance.
//
// Bearings count modulo 2π, each taken within π of the mean bearing. That is
// exact so long as the bearing's standard deviation is well below π.
type TurnedLPC struct{ turned }

// TurnedMPC is [TurnedLPC] for a state that was Gaussian in [MPC].
type TurnedMPC struct{ turned }

type turned struct {
	before         Gaussian // in either system of coordinates
	velocityChange r2.Vec
}

// NewTurnedLPC returns the distribution after the ownship changes its velocity.
// It fails unless the arguments are finite and the covariance is symmetric and
// positive definite.
func NewTurnedLPC(before Gaussian, velocityChange r2.Vec) (TurnedLPC, error) {
	t := turned{before, velocityChange}
	return TurnedLPC{t}, t.validate()
}

// NewTurnedMPC is [NewTurnedLPC] for the mean and covariance of [β, β̇, ρ̇, s].
func NewTurnedMPC(mean [4]float64, cov [4][4]float64, velocityChange r2.Vec) (TurnedMPC, error) {
	t := turned{Gaussian{mean, cov}, velocityChange}
	return TurnedMPC{t}, t.validate()
}

// LogDensity returns the logarithm of the density at x. A turn preserves
// volume, so this is the earlier density at the state that the turn takes to x
// (Proposition 1).
func (d TurnedLPC) LogDensity(x LPC) float64 {
	return d.logDensity(x.Vector(), math.Exp(-x.LogRange))
}

// Given returns the mean and covariance of the rates [β̇, ρ̇], which are
// Gaussian once the bearing and the log-range are known (Proposition 2).
//
// This differs from the proposition as printed. The turn's terms f₁ and f₂ are
// subtracted, and they are applied to the conditional mean. The covariance is
// the Schur complement, which is a part of Σ only when Σ is diagonal.
func (d TurnedLPC) Given(beta, rho float64) (mean [2]float64, cov [2][2]float64) {
	g := d.before
	g.condition(bearing, beta)
	g.condition(logRange, rho)
	kick, s := d.kick(beta), math.Exp(-rho)
	for i := range mean {
		mean[i] = g.Mean[i+1] + kick[i]*s
		cov[i] = [2]float64(g.Cov[i+1][1:])
	}
	return mean, cov
}

// LogDensity is [TurnedLPC.LogDensity], with the probability of a negative
// inverse range moved to the opposite bearing, as by [MPC.Fold]. It is −∞ where
// the inverse range is negative.
func (d TurnedMPC) LogDensity(x MPC) float64 {
	s := x.InverseRange
	if s < 0 {
		return math.Inf(-1)
	}
	ahead := d.logDensity([4]float64{x.Bearing, x.BearingRate, x.LogRangeRate, s}, s)
	behind := d.logDensity([4]float64{x.Bearing + math.Pi, x.BearingRate, x.LogRangeRate, -s}, -s)
	larger, smaller := max(ahead, behind), min(ahead, behind)
	if math.IsInf(larger, -1) {
		return larger
	}
	return larger + math.Log1p(math.Exp(smaller-larger))
}

// Given returns the mean and covariance of [β̇, ρ̇, s], which are Gaussian once
// the bearing is known (Proposition 2, with the conditional mean and the Schur
// complement). They describe the state before any folding, so s may be negative.
func (d TurnedMPC) Given(beta float64) (mean [3]float64, cov [3][3]float64) {
	g := d.before
	g.condition(bearing, beta)
	// The turn is now linear: it adds a multiple of s to each rate.
	kick := d.kick(beta)
	perS := [3]float64{kick[0], kick[1], 0}
	const s = logRange // the last coordinate, in either system
	for i := range mean {
		mean[i] = g.Mean[i+1] + perS[i]*g.Mean[s]
		for j := range i + 1 {
			cov[i][j] = g.Cov[i+1][j+1] + perS[i]*g.Cov[s][j+1] + perS[j]*g.Cov[i+1][s] + perS[i]*perS[j]*g.Cov[s][s]
			cov[j][i] = cov[i][j]
		}
	}
	return mean, cov
}

// Fold returns the same position and velocity with an inverse range that is not
// negative: a negative range is a positive one on the opposite bearing.
func (x MPC) Fold() MPC {
	if x.InverseRange < 0 {
		x.Bearing, x.InverseRange = WrapAngle(x.Bearing+math.Pi), -x.InverseRange
	}
	return x
}

// kick returns what the turn adds to [β̇, ρ̇] for each unit of inverse range.
func (t turned) kick(beta float64) [2]float64 {
	x := MPC{Bearing: beta, InverseRange: 1}.Turn(t.velocityChange)
	return [2]float64{x.BearingRate, x.LogRangeRate}
}

// logDensity undoes the turn, and applies the chain rule to the four coordinates.
func (t turned) logDensity(x [4]float64, inverseRange float64) (sum float64) {
	if math.IsInf(inverseRange, 0) {
		return math.Inf(-1)
	}
	kick := t.kick(x[bearing])
	x[bearingRate] -= kick[0] * inverseRange
	x[logRangeRate] -= kick[1] * inverseRange
	for k, value := range x {
		deviation, variance := t.before.condition(k, value)
		sum -= (deviation*deviation/variance + math.Log(2*math.Pi*variance)) / 2
	}
	return sum
}

// condition fixes coordinate k at value. It returns how far that was from the
// mean, and the variance that the coordinate had.
func (g *Gaussian) condition(k int, value float64) (deviation, variance float64) {
	deviation, variance = value-g.Mean[k], g.Cov[k][k]
	if k == bearing {
		deviation = WrapAngle(deviation)
	}
	with := g.Cov[k]
	for i := range g.Mean {
		g.Mean[i] += with[i] / variance * deviation
		for j := range g.Mean {
			g.Cov[i][j] -= with[i] * with[j] / variance
		}
	}
	return deviation, variance
}

func (t turned) validate() error {
	dv, g := [2]float64{t.velocityChange.X, t.velocityChange.Y}, t.before
	sum := dv[0] + dv[1] + g.Mean[0] + g.Mean[1] + g.Mean[2] + g.Mean[3]
	if math.IsNaN(sum) || math.IsInf(sum, 0) || asymmetry(&g.Cov) != [2]int{} || !isDefinite(&g.Cov) {
		return turnInputError(dv, g.Mean, &g.Cov)
	}
	return nil
}
