package filter

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/internal/polar"
	"github.com/logpolar-go/logpolar/generated"
)

// Gaussian is a normal distribution over the state vector [β, β̇, ρ̇, ρ] of
// [LPC]. Its methods take a distribution and return one. They check nothing:
// Cov must be symmetric and positive definite, and the arguments finite.
type Gaussian struct {
	Mean [4]float64
	Cov  [4][4]float64
}

// Predict returns the distribution after a manoeuvre, by the time update of
// Algorithm 1: the unscented transform along the legs, and the closed form at
// the turn between them. The target's acceleration is white noise of intensity
// processNoise, in m²/s³.
func (g Gaussian) Predict(m Manoeuvre, processNoise float64) Gaussian {
	g.predict(&m, processNoise)
	return g
}

// Turn returns the Gaussian that has the exact mean and covariance of the
// state after an instant change of the ownship's velocity (Theorems 1 and 2).
func (g Gaussian) Turn(velocityChange r2.Vec) Gaussian {
	g.turn(velocityChange)
	return g
}

// Residual returns how far a measured bearing lies from the expected one, and
// the standard deviation that this difference should have.
func (g Gaussian) Residual(measured, noise float64) (residual, spread float64) {
	return g.residual(measured, noise)
}

// Update returns the distribution given a measured bearing whose noise has the
// given standard deviation. The bearing is one of the coordinates, so this is
// exact.
func (g Gaussian) Update(measured, noise float64) Gaussian {
	g.update(measured, noise)
	return g
}

// The lower-case forms work in place, which spares a tracker the copies.

func (g *Gaussian) predict(m *Manoeuvre, processNoise float64) {
	if !m.turns() {
		g.predictUnscented(m, processNoise)
		return
	}
	before, after := m.Split()
	g.predictUnscented(&before, processNoise)
	g.turn(m.VelocityChange)
	g.predictUnscented(&after, processNoise)
}

func (g *Gaussian) predictUnscented(m *Manoeuvre, processNoise float64) {
	straight := m.straight()
	if straight && m.Duration == 0 {
		return
	}
	// An exponential is slow to finish, so this one is taken at the old mean, where it can run beside the transform.
	before := g.Mean[logRange]
	perSquareRange := math.Exp(-2 * before)
	if straight {
		g.transformStraight(m.Duration)
	} else {
		g.transform(m)
	}
	if processNoise != 0 {
		g.diffuse(m.Duration, processNoise*perSquareRange*expOfSmall(2*(before-g.Mean[logRange])))
	}
}

// expOfSmall is math.Exp, but quicker for a small x.
func expOfSmall(x float64) float64 {
	if x2 := x * x; x2 < 1.0/(1<<14) { // The first term left out is under 4e-16.
		return 1 + x + x2*(1.0/2+x*(1.0/6)+x2*(1.0/24+x*(1.0/120)))
	}
	return math.Exp(x)
}

func (g *Gaussian) turn(velocityChange r2.Vec) {
	g.Mean, g.Cov = generated.MeanCovariance([2]float64{velocityChange.X, velocityChange.Y}, g.Mean, g.Cov)
}

func (g *Gaussian) residual(measured, noise float64) (residual, spread float64) {
	return polar.Wrap(measured - g.Mean[bearing]), math.Sqrt(g.Cov[bearing][bearing] + noise*noise)
}

func (g *Gaussian) update(measured, noise float64) {
	residual := polar.Wrap(measured - g.Mean[bearing])
	p := &g.Cov
	b0, b1, b2, b3 := p[0][0], p[0][1], p[0][2], p[0][3]
	precision := 1 / (b0 + noise*noise)
	k1, k2, k3 := b1*precision, b2*precision, b3*precision

	g.Mean[0] = polar.Wrap(g.Mean[0] + b0*precision*residual)
	g.Mean[1] += k1 * residual
	g.Mean[2] += k2 * residual
	g.Mean[3] += k3 * residual

	// The first row is a product, not a difference, so that a very precise
	// bearing cannot round its variance to zero.
	kept := noise * noise * precision
	p[0][0], p[0][1], p[0][2], p[0][3] = kept*b0, kept*b1, kept*b2, kept*b3
	p[1][1], p[1][2], p[1][3] = p[1][1]-k1*b1, p[1][2]-k1*b2, p[1][3]-k1*b3
	p[2][2], p[2][3] = p[2][2]-k2*b2, p[2][3]-k2*b3
	p[3][3] -= k3 * b3
	g.mirror()
}

// addProcessNoise adds the covariance that white acceleration builds up in the
// given time, mapped into LPC at the mean: a nudge (δz, δż) to the position z
// and the velocity changes w by δz/z, and ẇ by (δż − ẇδz)/z.
func (g *Gaussian) addProcessNoise(duration, intensity float64) {
	if intensity != 0 {
		g.diffuse(duration, intensity*math.Exp(-2*g.Mean[logRange]))
	}
}

// diffuse is addProcessNoise, given the intensity over the square of the range.
func (g *Gaussian) diffuse(duration, intensity float64) {
	velocity := intensity * duration
	cross := velocity * duration / 2
	position := velocity * duration * duration * (1.0 / 3)

	turning, opening := g.Mean[bearingRate], g.Mean[logRangeRate]
	withOwnRate := cross - opening*position
	rate := velocity - 2*opening*cross + (turning*turning+opening*opening)*position

	p := &g.Cov
	p[bearing][bearing] += position
	p[bearing][bearingRate] += withOwnRate
	p[bearing][logRangeRate] += turning * position
	p[bearingRate][bearingRate] += rate
	p[bearingRate][logRange] -= turning * position
	p[logRangeRate][logRangeRate] += rate
	p[logRangeRate][logRange] += withOwnRate
	p[logRange][logRange] += position
	g.mirror()
}

// mirror copies the covariance's upper triangle into its lower one.
func (g *Gaussian) mirror() {
	p := &g.Cov
	p[1][0], p[2][0], p[3][0], p[2][1], p[3][1], p[3][2] = p[0][1], p[0][2], p[0][3], p[1][2], p[1][3], p[2][3]
}

// Plausible reports whether g could still describe a target: it is finite, its
// variances are positive, and the range and its spread are within reason. A
// tracker whose state is not plausible has diverged.
func (g Gaussian) Plausible() bool { return g.plausible() }

func (g *Gaussian) plausible() bool {
	const mostLogRange, mostLogRangeVariance = 21, 25
	p := &g.Cov
	// Every element feeds one of these within a step, so NaN cannot hide.
	sum := g.Mean[0] + g.Mean[1] + g.Mean[2] + p[0][0] + p[1][1] + p[2][2]
	return math.Abs(sum) < 1e100 && math.Abs(g.Mean[logRange]) < mostLogRange &&
		p[0][0] > 0 && p[1][1] > 0 && p[2][2] > 0 && p[3][3] > 0 && p[3][3] < mostLogRangeVariance
}

// vague reports whether the range interval spans more than a factor of 7. The
// log-range is then too far from Gaussian for the interval to mean much.
func (g *Gaussian) vague() bool { return g.Cov[logRange][logRange] > 0.25 }
