package filter

import (
	"fmt"
	"slices"

	"github.com/logpolar-go/logpolar/filter/internal/fixed"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// Smooth takes a tracker's estimates, in order, and returns for each the state
// given all of them, by a backward pass of Rauch, Tung and Striebel. It
// linearises about the smoothed track, not the filtered one, whose range is
// only a guess until the first turn.
//
// An estimate made before the range was known takes the status of the one
// that it now rests on. Smooth returns an error if the estimates are out of
// order or a state is not [Gaussian.Plausible].
func Smooth(estimates []Estimate) ([]Estimate, error) {
	for i := range estimates {
		if !estimates[i].State.Plausible() {
			return nil, fmt.Errorf("cannot smooth: the state of estimate %d is not plausible", i)
		}
		if i > 0 && !(estimates[i].Time >= estimates[i-1].Time) {
			return nil, fmt.Errorf("cannot smooth: time goes backwards at estimate %d", i)
		}
	}
	smoothed := slices.Clone(estimates)
	// The next verdict that rests on a known range, if there is one.
	verdict, reason := Unobservable, Reason("")
	for i := len(smoothed) - 1; i >= 0; i-- {
		e := &smoothed[i]
		guessing := e.Status == Unobservable || e.Status == Untrusted && e.State.vague()
		if i+1 < len(smoothed) {
			if state, ok := smoothStep(e, &smoothed[i+1]); ok {
				e.State = state
			} else {
				verdict = Unobservable // The later estimates are of no help.
			}
		}
		switch {
		case e.Status == Outlier, e.Status == TargetManoeuvre:
		case !guessing:
			verdict, reason = e.Status, e.Reason
		case verdict != Unobservable && e.State.vague():
			e.Status, e.Reason = Untrusted, ReasonVague
		case verdict != Unobservable:
			e.Status, e.Reason = verdict, reason
		}
	}
	return smoothed, nil
}

// smoothStep returns e's state given next, which is already smoothed.
func smoothStep(e, next *Estimate) (Gaussian, bool) {
	if next.First {
		return Gaussian{}, false
	}
	duration := next.Time - e.Time
	later := LPCOf(next.State.Mean)
	earlier := later.Move(ManoeuvreBetween(next.Ownship, e.Ownship, -duration))
	forward, backward := transition(earlier, later, duration), transition(later, earlier, -duration)

	noise := Gaussian{Mean: next.State.Mean}
	noise.addProcessNoise(duration, next.ProcessNoise)
	predicted := fixed.Sandwich(&forward, &e.State.Cov)
	fixed.AddScaled(&predicted, 1, &noise.Cov)
	factor, ok := fixed.Cholesky(&predicted)
	if !ok {
		return Gaussian{}, false
	}

	// With A = Q·predicted⁻¹, the usual gain is F⁻¹(I − A). Written so, it
	// stays exact as the process noise Q goes to zero.
	var share, rest fixed.Matrix
	for i := range share {
		share[i] = fixed.Solve(&factor, noise.Cov[i])
		for j := range rest {
			rest[i][j] = -share[i][j]
		}
		rest[i][i]++
	}
	pull, gain := fixed.Mul(&backward, &share), fixed.Mul(&backward, &rest)
	pull = fixed.Mul(&pull, &forward)

	smoothed := Gaussian{Mean: earlier.Vector()}
	offset := polar.Difference(e.State.Mean, smoothed.Mean)
	for i, shift := range fixed.Apply(&pull, &offset) {
		smoothed.Mean[i] += shift
	}
	smoothed.Mean[bearing] = WrapAngle(smoothed.Mean[bearing])

	// Joseph's form: a sum of terms that are each positive.
	fixed.AddScaled(&noise.Cov, 1, &next.State.Cov)
	smoothed.Cov = fixed.Sandwich(&gain, &noise.Cov)
	own := fixed.Sandwich(&pull, &e.State.Cov)
	fixed.AddScaled(&smoothed.Cov, 1, &own)
	return smoothed, smoothed.Plausible()
}

// transition returns the derivative of the state to with respect to the state
// from, which the target left the given time before.
func transition(from, to LPC, duration float64) fixed.Matrix {
	start, end := from.Cartesian(), to.Cartesian()
	return polar.Transition(start.Position, start.Velocity, end.Position, end.Velocity, duration)
}
