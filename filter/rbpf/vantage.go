package rbpf

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

// A vantage is the mean time and place from which the bearings that still
// matter were taken.
//
// Each bearing confines a straight-running target to a flat slab of states,
// whose thickness grows with the range at that time. Modified polar coordinates
// keep slabs flat and divide by the range, so in those of the vantage the
// posterior is as near to Gaussian as one set of coordinates can make it.
type vantage struct {
	// back takes a present state to the vantage. Its duration is negative.
	back filter.Manoeuvre
	// information is the sum of 1/noise² over the bearings remembered.
	information float64
}

// follow keeps the vantage where it is while the ownship moves on.
func (v *vantage) follow(m filter.Manoeuvre, logRange, processNoise float64) {
	v.back.Duration -= m.Duration
	moved := r2.Add(m.Displacement, r2.Scale(v.back.Duration, m.VelocityChange))
	v.back.Displacement = r2.Sub(v.back.Displacement, moved)

	// Bearings fade in the time τ that the target takes to wander as far as
	// they can resolve: qτ³/3 = r²/information.
	fading := math.Cbrt(processNoise * v.information * math.Exp(-2*logRange) / 3)
	v.information *= math.Exp(-m.Duration * fading)
}

// observe draws the vantage towards the present, by one bearing's share.
func (v *vantage) observe(noise float64) {
	before := v.information
	v.information += 1 / (noise * noise)
	kept := before / v.information
	v.back.Duration *= kept
	v.back.Displacement = r2.Scale(kept, v.back.Displacement)
}

// forth undoes back.
func (v *vantage) forth() filter.Manoeuvre {
	return filter.Manoeuvre{Duration: -v.back.Duration, Displacement: r2.Scale(-1, v.back.Displacement)}
}
