package auto

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

// prior is what is assumed of the target before any bearing.
type prior struct {
	// Of its state at the first node.
	logRange, logRangeVariance, speedVariance float64

	levels        []float64 // the process noises on offer, rising and equally likely
	manoeuvreRate float64
	biasVariance  float64 // of each sensor
}

// In ten minutes the first of processNoises changes a ship's velocity by
// 0.01 m/s, and the last by 13 m/s. The first steadyLevels suit an autopilot.
var processNoises = []float64{3e-7, 1e-5, 6e-5, 3e-4, 2e-3, 1e-2, 6e-2, 3e-1}

const steadyLevels = 2

func newPrior(c filter.Config, o Options) prior {
	const hour = 3600
	p := prior{
		logRange: math.Log(c.Range), logRangeVariance: math.Log1p(c.RangeError * c.RangeError),
		speedVariance: c.MaxSpeed * c.MaxSpeed, levels: processNoises, manoeuvreRate: 1.0 / (2 * hour),
		biasVariance: c.BiasError * c.BiasError,
	}
	if !o.EstimateProcessNoise {
		// The user has said how the target moves, so it takes more to be persuaded otherwise.
		p.levels, p.manoeuvreRate = []float64{c.ProcessNoise}, 1.0/(60*hour)
	}
	return p
}

// linearise returns the prior on the first state as an offset from the given
// one, and its covariance. It is log-normal in range, vague in bearing, and
// centred on a still target. Both have heavy tails, so that a wrong guess gives way.
func (p *prior) linearise(state vec, ownship r2.Vec) (offset vec, cov sym) {
	const speedTail = 2.5 // standard deviations, beyond which the tail is Huber's
	sight := r2.Sub(state.position(), ownship)
	short := p.logRange - math.Log(r2.Norm2(sight))/2
	cov.addSquare(max(p.logRangeVariance, short*short), vec{x: sight.X, y: sight.Y})
	cov.addSquare(1, vec{x: sight.Y, y: -sight.X})
	excess := max(math.Sqrt(r2.Norm2(state.velocity())/p.speedVariance)/speedTail, 1)
	cov.uu, cov.vv = excess*p.speedVariance, excess*p.speedVariance
	return vecOf(r2.Scale(short, sight), r2.Scale(-1, state.velocity())), cov
}

// logOddsOfStart counts against a path that begins far closer than the guess,
// by the share of the sea that lies so close. Without it outliers at the start
// pass for a target that began alongside, whence any bearing is possible.
func (p *prior) logOddsOfStart(state vec, ownship r2.Vec) float64 {
	near := math.Exp(p.logRange) / 4
	return math.Log(min(r2.Norm2(r2.Sub(state.position(), ownship))/(near*near), 1))
}

// manoeuvreVariance returns what a manoeuvre adds to the variance of each
// component of the given velocity: as much as a turn of 60° does.
func (p *prior) manoeuvreVariance(velocity r2.Vec) float64 {
	// A slow target may still speed up, and a fast one may be a poor fit.
	return min(max(r2.Norm2(velocity), p.speedVariance/10), 2*p.speedVariance) / 2
}
