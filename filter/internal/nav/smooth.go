package nav

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

const (
	exact      = 0.5  // metres of noise, below which positions stand as logged
	steady     = 0.01 // metres per second of noise, below which a velocity will do
	maxNoise   = 60   // metres; anything rougher is the platform's own doing
	window     = 64   // entries
	great      = 10   // metres of noise, above which it would mislead a tracker
	errorLasts = 30   // seconds for which the errors of entries are alike, at least
)

// logsVelocity reports whether entry i's own velocity is to be used.
func (t *Track) logsVelocity(i int) bool { return !t.overrule && known(t.entries[i].velocity) }

// reckons reports whether every entry has a velocity that is believed.
func (t *Track) reckons() bool { return t.derived == 0 && !t.overrule }

// ahead returns how many later entries may bear on the state at entry i.
func (t *Track) ahead(i int) int {
	if t.reckons() {
		return 0
	}
	return len(t.entries) - 1 - i
}

// witness returns the entry whose noise and spacing speak for entry i.
func (t *Track) witness(i int) *entry { return &t.entries[i+min(t.ahead(i), window)] }

// smoothed returns the state at entry i, and the share of the noise's variance
// that is left in its position.
//
// It fits lines to ever more entries, for as long as the results agree within
// their noise (the intersection of confidence intervals): many on a leg, few at
// a turn. With logged velocities it fits only what dead reckoning leaves, and
// only earlier entries, so that a file and a live log give the same states. A
// file's route, if it has one, replaces all this.
func (t *Track) smoothed(i int) (state filter.Cartesian, kept float64) {
	now := &t.entries[i]
	if t.route != nil {
		if state = t.route.at(now.time); t.logsVelocity(i) {
			state.Velocity = now.velocity
		}
		if t.route.ofDrift {
			state.Position = r2.Add(state.Position, now.reckoned)
		}
		return state, t.route.kept
	}
	state, kept = filter.Cartesian{Position: now.position, Velocity: now.velocity}, 1
	reckon, noise, ahead := t.reckons(), t.witness(i).noise, t.ahead(i)
	if t.Stops {
		noise = 0
	}
	if noise <= exact && t.logsVelocity(i) {
		return state, kept
	}

	// A velocity that is late in a turn does little harm, while an outlying one
	// passes for a turn, so the velocity is given the wider intervals.
	offset, slope := newConsensus(3), newConsensus(4.5)
	offset.admit(r2.Vec{}, noise)
	slope.admit(t.difference(i, noise))
	var fit lineFit
	add := func(f *entry) {
		y := r2.Sub(f.position, now.position)
		if reckon {
			y = r2.Sub(y, r2.Sub(f.reckoned, now.reckoned))
		}
		fit.add(f.time-now.time, y)
	}
	add(now)
	improving := func(h int) bool {
		return noise > exact && h <= window || !t.logsVelocity(i) && h <= 4*window && slope.spread > steady+0.005*length(slope.value)
	}
	for h := 1; improving(h); h++ {
		if h <= i {
			add(&t.entries[i-h])
		}
		if h <= ahead {
			add(&t.entries[i+h])
		}
		if h > 1 && h&(h-1) == 0 && fit.n > 2 {
			agreed := offset.admit(fit.intercept(noise))
			if !slope.admit(fit.slope(noise)) && !agreed {
				break
			}
		}
	}
	if noise > exact {
		state.Position = r2.Add(state.Position, offset.value)
		// With nothing ahead and no velocity to go by, the fit lags as much as it smooths.
		if reckon || t.closed {
			kept = min(1, offset.spread*offset.spread/(noise*noise)*max(1, errorLasts/t.witness(i).spacing))
		}
	}
	if !t.logsVelocity(i) {
		state.Velocity = slope.value
	}
	return state, kept
}

// difference returns the velocity at entry i from its nearest neighbours, which
// is exact for a parabola, and its noise.
func (t *Track) difference(i int, noise float64) (v r2.Vec, spread float64) {
	var total, shortest float64
	for _, j := range [2]int{i - 1, i + 1} {
		if j < 0 || j >= len(t.entries) {
			continue
		}
		dt := t.entries[j].time - t.entries[i].time
		weight := 1 / math.Abs(dt)
		v = r2.Add(v, r2.Scale(weight/dt, r2.Sub(t.entries[j].position, t.entries[i].position)))
		total, shortest = total+weight, max(shortest, weight)
	}
	if total == 0 {
		return v, 0
	}
	return r2.Scale(1/total, v), math.Sqrt2 * noise * shortest
}

// A consensus is the latest of a series of estimates whose intervals overlap.
type consensus struct {
	deviations float64 // in half an interval
	value      r2.Vec
	spread     float64
	low, high  r2.Vec
	broken     bool
}

func newConsensus(deviations float64) consensus {
	inf := math.Inf(1)
	return consensus{deviations: deviations, low: r2.Vec{X: -inf, Y: -inf}, high: r2.Vec{X: inf, Y: inf}}
}

func (c *consensus) admit(value r2.Vec, spread float64) bool {
	w := c.deviations * spread
	c.low = r2.Vec{X: max(c.low.X, value.X-w), Y: max(c.low.Y, value.Y-w)}
	c.high = r2.Vec{X: min(c.high.X, value.X+w), Y: min(c.high.Y, value.Y+w)}
	if c.broken = c.broken || !(c.low.X <= c.high.X && c.low.Y <= c.high.Y); !c.broken {
		c.value, c.spread = value, spread
	}
	return !c.broken
}

// lineFit is a least-squares line in time that grows a point at a time.
type lineFit struct {
	n, t, tt float64
	y, ty    r2.Vec
}

func (f *lineFit) add(t float64, y r2.Vec) {
	f.n, f.t, f.tt = f.n+1, f.t+t, f.tt+t*t
	f.y, f.ty = r2.Add(f.y, y), r2.Add(f.ty, r2.Scale(t, y))
}

func (f *lineFit) determinant() float64 { return f.n*f.tt - f.t*f.t }

func (f *lineFit) intercept(noise float64) (r2.Vec, float64) {
	d := f.determinant()
	return r2.Sub(r2.Scale(f.tt/d, f.y), r2.Scale(f.t/d, f.ty)), noise * math.Sqrt(f.tt/d)
}

func (f *lineFit) slope(noise float64) (r2.Vec, float64) {
	d := f.determinant()
	// Rounding errors run in long stretches, and beyond a dozen entries they
	// average away no further.
	return r2.Sub(r2.Scale(f.n/d, f.ty), r2.Scale(f.t/d, f.y)), noise * math.Sqrt(f.n/d*max(1, f.n/12))
}
