package monitor

import (
	"math"

	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// Residuals tests normalised innovations: a track's residuals over their
// standard deviations. Where the model holds they are independent and standard
// normal. Its zero value suits a new track.
type Residuals struct {
	excess       float64 // the recent mean of their squares, less 1
	above, below float64 // the two sums of a CUSUM test
}

const (
	// No one innovation counts for more than this, so that none alone alarms.
	mostInnovation = 4
	// The mean square is of about 1/misfitGain innovations, and passes
	// mostMeanSquare by chance in one step in thousands.
	misfitGain, mostMeanSquare = 0.1, 2.8
	// The CUSUM allows each innovation so much, which suits a shift of 1.
	driftAllowance = 0.5
)

// Add takes the next normalised innovation.
func (r *Residuals) Add(z float64) {
	if !(math.Abs(z) < mostInnovation) {
		z = math.Copysign(mostInnovation, z)
	}
	r.excess += misfitGain * (z*z - 1 - r.excess)
	r.above, r.below = positive(r.above+z-driftAllowance), positive(r.below-z-driftAllowance)
}

// positive is max(x, 0) with no branch, which noise would defeat.
func positive(x float64) float64 { return (x + math.Abs(x)) / 2 }

// Misfit reports whether the recent innovations are too large.
func (r *Residuals) Misfit() bool { return 1+r.excess > mostMeanSquare }

// Drift returns the CUSUM statistic, which grows while the innovations keep to
// one side. By chance it reaches h about once in 3eʰ steps.
func (r *Residuals) Drift() float64 { return max(r.above, r.below) }

// ResetDrift starts the CUSUM again, once its alarm has been answered.
func (r *Residuals) ResetDrift() { r.above, r.below = 0, 0 }

// Jumps finds, in one sensor's residuals, the bearings of several targets: the
// residuals then keep jumping back to a value that they had just before. It
// takes angles, since a tracker that estimates the noise takes the jumps for
// noise. Its zero value suits a new track.
type Jumps struct {
	recent [4]float64 // the latest first
	share  float64    // of the recent residuals that were such jumps
}

const (
	// A step below leastJump may be the rounding of a bearing. One above
	// greatJump is too large for noise, whatever it returns to.
	leastJump, greatJump = 1.2 * math.Pi / 180, math.Pi / 4
	// The share is of about 1/jumpGain residuals. Noise gives under a quarter,
	// two targets at random nearly a half, and two or three in turn all.
	jumpGain, mostJumpShare = 1.0 / 24, 0.5
)

// Add takes the next residual.
func (j *Jumps) Add(residual float64) {
	j.share -= jumpGain * j.share
	if step := math.Abs(polar.Wrap(residual - j.recent[0])); step > leastJump {
		// An older residual has to match more closely, or chance would often find one.
		off := func(i int) float64 { return 4 * float64(i) * math.Abs(residual-j.recent[i]) }
		if step > greatJump || off(1) < step || off(2) < step || off(3) < step {
			j.share += jumpGain
		}
	}
	j.recent = [...]float64{residual, j.recent[0], j.recent[1], j.recent[2]}
}

// Several reports whether the bearings seem to be of several targets.
func (j *Jumps) Several() bool { return j.share > mostJumpShare }
