package fix

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// A prior is the density of the target's place before any bearing.
//
// With no first guess it is Cauchy's, (1 + r²/scale²)^(−3/2), about the
// observers. Far off that is flat in 1/r. Bearings measure 1/r, by parallax,
// so the posterior's intervals then hold the truth as often as they say.
//
// With a guess, the range is log-normal about it.
type prior struct {
	centre r2.Vec
	scale  float64

	guess *guess
}

type guess struct {
	from               r2.Vec
	logRange, variance float64
}

// leastScale stops the jitter in one stop's positions from setting the scale.
const leastScale = 100

func newPrior(centre r2.Vec, spread float64, first r2.Vec, o Options) prior {
	p := prior{centre: centre, scale: max(spread, leastScale)}
	if o.Range > 0 {
		p.guess = &guess{first, math.Log(o.Range), math.Log1p(square(cmp.Or(o.RangeError, 1)))}
	}
	return p
}

// typical returns a likely distance from the observers.
func (p *prior) typical() float64 {
	if p.guess != nil {
		return math.Exp(p.guess.logRange)
	}
	return p.scale
}

// logDensity is up to a constant. It adds its derivatives to q, unless that is nil.
func (p *prior) logDensity(x r2.Vec, q *quadratic) float64 {
	if p.guess == nil {
		away := r2.Sub(x, p.centre)
		size := r2.Norm2(away) + square(p.scale)
		if q != nil {
			q.gradient = r2.Add(q.gradient, r2.Scale(-3/size, away))
		}
		return -1.5 * math.Log(size)
	}
	away := r2.Sub(x, p.guess.from)
	range2 := r2.Norm2(away) + square(nearest)
	logRange := math.Log(range2) / 2
	excess := logRange - p.guess.logRange
	if q != nil {
		slope := r2.Scale(1/range2, away)
		q.gradient = r2.Add(q.gradient, r2.Scale(-excess/p.guess.variance-2, slope))
		q.information.add(1/p.guess.variance, slope)
	}
	return -square(excess)/(2*p.guess.variance) - 2*logRange
}
