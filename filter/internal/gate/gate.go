// Package gate decides which bearings a recursive tracker should believe.
package gate

import (
	"math"

	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// Verdict is what to do with a bearing.
type Verdict uint8

const (
	// Use the bearing.
	Use Verdict = iota
	// Skip the bearing: it is an outlier.
	Skip
	// Restart the track from the bearing: the few before it were the outliers.
	Restart
)

const (
	// width is generous, since a tracker's own spread is often too small.
	width = 6
	// patience is how many bearings in a row may be skipped if they agree with
	// one another. A longer run says that the track is wrong, not the bearings.
	patience = 2
	// mostMisses is how many may be skipped whatever they are.
	mostMisses = 8
	// established is how many used bearings, after the first, outvote such a run.
	established = 3
)

// A Gate remembers the recent verdicts. Its zero value suits a new track.
type Gate struct {
	used, misses int
	missed       float64 // the latest residual beyond the gate
}

// Test returns the verdict on a residual with the given standard deviation.
func (g *Gate) Test(residual, spread float64) Verdict {
	if math.Abs(residual) <= width*spread {
		g.used, g.misses = min(g.used+1, established), 0
		return Use
	}
	return g.testMiss(residual)
}

func (g *Gate) testMiss(residual float64) Verdict {
	agrees := math.Abs(polar.Wrap(residual-g.missed)) <= math.Abs(g.missed)/2
	g.missed = residual
	switch g.misses++; {
	case g.misses <= patience, g.misses <= mostMisses && !agrees:
		return Skip
	case g.used < established:
		*g = Gate{}
		return Restart
	}
	return Use
}
