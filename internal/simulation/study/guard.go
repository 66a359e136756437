package study

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

// A guard stands between a tracker and the study, so that a failure spoils
// only the rest of its own run.
type guard struct {
	filter.Tracker
	err      error  // the failure, after which the tracker is left alone
	position r2.Vec // of the target, as last estimated
}

// follow puts an estimate for each observation in out, and returns how many it
// got before any failure.
func (g *guard) follow(observations []filter.Observation, out []filter.Estimate) (n int) {
	defer func() {
		if r := recover(); r != nil {
			g.err = fmt.Errorf("panic: %v", r)
		}
	}()
	for g.err == nil && n < len(observations) {
		if out[n], g.err = g.Update(observations[n]); g.err == nil {
			n++
		}
	}
	return n
}

// vet returns how many of the estimates come before the first that is
// nonsense, which is a failure too.
func (g *guard) vet(observations []filter.Observation, estimates []filter.Estimate) (n int) {
	for n < len(estimates) && sensible(&estimates[n].State) {
		n++
	}
	if n < len(estimates) {
		g.err = fmt.Errorf("the estimate at %g s is not finite", observations[n].Time)
	}
	if n > 0 {
		g.position = estimates[n-1].Target().Position
	}
	return n
}

// sensible reports whether every figure taken from g will be finite.
func sensible(g *filter.Gaussian) bool {
	const mostLogRange = 100
	variance := g.Cov[3][3]
	sum := g.Mean[0] + g.Mean[1] + g.Mean[2]
	return !math.IsNaN(sum) && !math.IsInf(sum, 0) &&
		math.Abs(g.Mean[3]) < mostLogRange && variance >= 0 && variance < mostLogRange*mostLogRange
}

// held returns the estimate of a failed tracker: the target still at its last
// position.
func held(position r2.Vec, o filter.Observation) filter.Estimate {
	relative := filter.Cartesian{Position: position}.Sub(o.Ownship)
	return filter.Estimate{
		Time:    o.Time,
		Ownship: o.Ownship,
		State:   filter.Gaussian{Mean: relative.LPC().Vector()},
		Status:  filter.Untrusted,
	}
}
