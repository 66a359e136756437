// Package batchfit fits a straight-running target to a whole log by least
// squares. It shares no arithmetic with the trackers, which makes it a
// reference for them.
package batchfit

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

// The unknowns are the target's log-polar coordinates at the last bearing.
const (
	bearing = iota
	bearingRate
	logRangeRate
	logRange
)

// vagueness is how many times wider than the trackers' the fit's prior is. It
// only keeps the answer finite where the bearings leave it open.
const vagueness = 10

// Fit returns the estimate at the last observation, which is the best of the
// fits from five starting ranges. There must be at least one observation.
func Fit(config filter.Config, observations []filter.Observation) (filter.Estimate, error) {
	p := problem{Config: config, observations: observations, last: observations[len(observations)-1]}
	best := point{cost: math.Inf(1)}
	for _, factor := range [...]float64{1, 1.0 / 3, 3, 1.0 / 9, 9} {
		if fit := p.descend(p.start(factor * config.Range)); fit.cost < best.cost {
			best = fit
		}
	}
	estimate := filter.Estimate{Time: p.last.Time, Ownship: p.last.Ownship, BearingNoise: config.BearingNoise}
	estimate.State.Mean = best.x
	for i := range estimate.State.Cov {
		var unit [4]float64
		unit[i] = 1
		column, ok := p.solve(&best, unit, 0)
		if !ok {
			return filter.Estimate{}, errors.New("the batch fit is singular")
		}
		estimate.State.Cov[i] = column
	}
	return estimate, nil
}

// FitStill is like Fit for a target that does not move.
func FitStill(config filter.Config, observations []filter.Observation) (filter.Estimate, error) {
	// The rates are relative to the last velocity. Seen from rest they are zero.
	observations = slices.Clone(observations)
	observations[len(observations)-1].Ownship.Velocity, config.MaxSpeed = r2.Vec{}, 1e-12
	return Fit(config, observations)
}

type problem struct {
	filter.Config
	observations []filter.Observation
	last         filter.Observation

	// Scratch space, which spares an allocation in each iteration.
	matrix    [16]float64
	rhs, step [4]float64
	cholesky  mat.Cholesky
}

// A point is a state, with the sum of squares and normal equations there.
type point struct {
	x        [4]float64
	cost     float64
	gradient [4]float64
	normal   [4][4]float64 // the upper triangle
}

// add takes in one residual, given its derivative and its standard deviation.
func (p *point) add(residual float64, derivative [4]float64, spread float64) {
	weight := 1 / (spread * spread)
	p.cost += weight * residual * residual
	for i, d := range derivative {
		p.gradient[i] += weight * d * residual
		for j := i; j < 4; j++ {
			p.normal[i][j] += weight * d * derivative[j]
		}
	}
}

// departure returns o's time before the last, and where the ownship then was
// from the line of its last velocity, along and across the given direction.
func (p *problem) departure(o *filter.Observation, along r2.Vec) (dt, ahead, aside float64) {
	dt = o.Time - p.last.Time
	d := r2.Sub(r2.Sub(o.Ownship.Position, p.last.Ownship.Position), r2.Scale(dt, p.last.Ownship.Velocity))
	return dt, r2.Dot(d, along), r2.Cross(d, along)
}

func direction(bearing float64) r2.Vec {
	sin, cos := math.Sincos(bearing)
	return r2.Vec{X: sin, Y: cos}
}

func (p *problem) evaluate(x [4]float64) point {
	at := point{x: x}
	along, s := direction(x[bearing]), math.Exp(-x[logRange])
	for i := range p.observations {
		o := &p.observations[i]
		dt, ahead, aside := p.departure(o, along)
		ahead, aside = s*ahead, s*aside
		// The target lies at (u, v), along and across the last line of sight
		// and in units of the last range.
		u, v := 1+x[logRangeRate]*dt-ahead, x[bearingRate]*dt-aside
		k := 1 / (u*u + v*v)
		at.add(filter.WrapAngle(o.Bearing-x[bearing]-math.Atan2(v, u)),
			[4]float64{1 + k*(u*ahead+v*aside), k * u * dt, -k * v * dt, k * (u*aside - v*ahead)}, p.Noise(*o))
	}
	p.addPrior(&at)
	return at
}

func (p *problem) addPrior(at *point) {
	rate := vagueness * p.MaxSpeed / p.Range
	at.add(-at.x[bearingRate], [4]float64{bearingRate: 1}, rate)
	at.add(-at.x[logRangeRate], [4]float64{logRangeRate: 1}, rate)
	at.add(math.Log(p.Range)-at.x[logRange], [4]float64{logRange: 1}, vagueness)
}

// start returns a state at the given range on the last bearing. With those
// two fixed, the distance from each bearing line is linear in the rates.
func (p *problem) start(distance float64) [4]float64 {
	at := point{x: [4]float64{bearing: p.last.Bearing, logRange: math.Log(distance)}}
	along := direction(p.last.Bearing)
	for i := range p.observations {
		o := &p.observations[i]
		dt, ahead, aside := p.departure(o, along)
		sin, cos := math.Sincos(o.Bearing - p.last.Bearing)
		at.add(sin*(1-ahead/distance)+cos*aside/distance, [4]float64{bearingRate: cos * dt, logRangeRate: -sin * dt}, p.Noise(*o))
	}
	p.addPrior(&at)
	at.normal[bearing][bearing] = 1
	rates, _ := p.solve(&at, at.gradient, 0) // Zero rates will do if it fails.
	at.x[bearingRate], at.x[logRangeRate] = rates[bearingRate], rates[logRangeRate]
	return at.x
}

// descend finds the nearest minimum, by the method of Levenberg and Marquardt.
func (p *problem) descend(x [4]float64) point {
	const (
		iterations = 200
		settled    = 1e-6 // a fall in the sum of squares that no longer matters
	)
	at, damping := p.evaluate(x), 1e-4
	for range iterations {
		step, ok := p.solve(&at, at.gradient, damping)
		if !ok {
			break
		}
		var promised float64
		for i := range x {
			x[i] = at.x[i] + step[i]
			promised += step[i] * at.gradient[i]
		}
		if promised < settled {
			break
		}
		if next := p.evaluate(x); next.cost < at.cost {
			at, damping = next, damping/10
		} else {
			damping = max(10*damping, 1e-9)
		}
	}
	return at
}

// solve solves the normal equations, with their diagonal raised by a share.
func (p *problem) solve(at *point, rhs [4]float64, damping float64) (x [4]float64, ok bool) {
	// The rates are thousands of times smaller than the angles.
	var scale [4]float64
	for i := range scale {
		scale[i] = 1 / math.Sqrt(at.normal[i][i])
		p.rhs[i] = scale[i] * rhs[i]
		for j := range i {
			p.matrix[4*j+i] = scale[i] * scale[j] * at.normal[j][i]
		}
		p.matrix[5*i] = 1 + damping
	}
	if !p.cholesky.Factorize(mat.NewSymDense(4, p.matrix[:])) ||
		p.cholesky.SolveVecTo(mat.NewVecDense(4, p.step[:]), mat.NewVecDense(4, p.rhs[:])) != nil {
		return x, false
	}
	for i := range x {
		x[i] = scale[i] * p.step[i]
	}
	return x, true
}
