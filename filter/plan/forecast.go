package plan

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/fixed"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// A forecast plays a leg against equally likely targets that stand for an
// estimate. The mean alone would not do: a course can be ideal for it, and
// tell nothing of a target that is a little nearer or faster.
type forecast struct {
	targets [targetCount]filter.LPC
	horizon float64

	// cov, noise and processNoise are shrunk, as explained at [shrink].
	cov                 fixed.Matrix
	noise, processNoise float64
	// The leg's bearings are pooled into looks, the first at firstLook.
	looks                int
	firstLook, lookEvery float64
}

const (
	// The targets are a Korobov lattice, so each coordinate takes every one of
	// targetCount quantiles, and the same estimate always gives the same plan.
	targetCount, latticeStride = 127, 49
	// mostLooks bounds the cost however fast the bearings come.
	mostLooks = 24
	// With every standard deviation scaled down by shrink, the unscented
	// filter is linearised about the target's true track, and its covariance
	// is the Cramér-Rao bound on the same scale.
	shrink = 1e-3
	// unknown is the deviation of a log-range that says nothing: a factor of
	// 50 either way at 95 %. A linearised one can grow without limit.
	unknown = 2
)

func newForecast(e *filter.Estimate, horizon, interval float64) (*forecast, error) {
	root, ok := fixed.Cholesky(&e.State.Cov)
	if !ok {
		return nil, errors.New("the estimate is no basis for a plan: its covariance is not positive definite")
	}
	f := &forecast{horizon: horizon, processNoise: shrink * shrink * e.ProcessNoise}
	for k := range f.targets {
		var point fixed.Vector
		for i, stride := 0, 1; i < len(point); i, stride = i+1, stride*latticeStride%targetCount {
			rank := (k*stride + targetCount/2) % targetCount
			point[i] = distuv.UnitNormal.Quantile((float64(rank) + 0.5) / targetCount)
		}
		x := fixed.Apply(&root, &point)
		for i := range x {
			x[i] += e.State.Mean[i]
		}
		f.targets[k] = filter.LPCOf(x)
	}
	for i := range f.cov {
		for j := range f.cov {
			f.cov[i][j] = shrink * shrink * e.State.Cov[i][j]
		}
	}

	// A look stands at the mean time of its bearings, with their precision.
	bearings := math.Floor(horizon/interval + 1e-9)
	f.looks = int(min(bearings, mostLooks))
	pooled := bearings / float64(f.looks)
	f.firstLook, f.lookEvery = interval*(pooled+1)/2, interval*pooled
	f.noise = shrink * e.BearingNoise / math.Sqrt(pooled)
	return f, nil
}

// rangeError returns the mean over the targets of the log-range's deviation at
// the horizon, after the given change of the ownship's velocity.
func (f *forecast) rangeError(change r2.Vec) float64 {
	var sum float64
	for _, target := range &f.targets {
		g := filter.Gaussian{Mean: target.Vector(), Cov: f.cov}.Turn(change)
		remaining, wait := f.horizon, f.firstLook
		for range f.looks {
			g = g.Predict(filter.Manoeuvre{Duration: wait}, f.processNoise)
			g = g.Update(g.Mean[polar.Bearing], f.noise)
			remaining, wait = remaining-wait, f.lookEvery
		}
		g = g.Predict(filter.Manoeuvre{Duration: max(remaining, 0)}, f.processNoise)
		sum += deviation(g.Cov[polar.LogRange][polar.LogRange])
	}
	return sum / targetCount
}

// deviation returns the true standard deviation for a shrunk variance, or unknown
// if that is less or there is none.
func deviation(variance float64) float64 {
	if d := math.Sqrt(variance) / shrink; d < unknown {
		return d
	}
	return unknown
}

// closestApproach returns the 5 % quantile over the targets of the least range
// up to the horizon.
func (f *forecast) closestApproach(change r2.Vec) float64 {
	var least [targetCount]float64
	for k, target := range &f.targets {
		relative := target.Cartesian()
		position, velocity := relative.Position, r2.Sub(relative.Velocity, change)
		if closing := -r2.Dot(position, velocity); closing > 0 {
			position = r2.Add(position, r2.Scale(min(closing/r2.Norm2(velocity), f.horizon), velocity))
		}
		least[k] = r2.Norm(position)
	}
	slices.Sort(least[:])
	return least[targetCount/20]
}
