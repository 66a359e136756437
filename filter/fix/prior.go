package fix

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// A prior is the density of the target's place before any bearing.
//
// With a first guess, the range is log-normal about it. With none it is, in
// outline, Cauchy's about the observers: (r² + scale²)^(−3/2). The outline serves
// to find peaks and to weigh noises; [group.logPrior] has the detail.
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

// logPrior returns the log of the prior at x, up to a constant, given its views.
//
// With no first guess it is Jeffreys's, √det Σ ∇β∇βᵀ, which is flat in what the
// bearings measure: in the two bearings, if there are two, and far off in 1/r.
// So regions hold the truth about as often as they say, wherever it lies. It is
// levelled off beside each observer. It vanishes along a straight line of them,
// and everywhere for one place, so a little of Cauchy's is added.
func (g *group) logPrior(x r2.Vec, views []view) float64 {
	const beside, cauchyShare = 0.15, 0.1 // The first is a share of the scale.
	p := &g.prior
	if p.guess != nil {
		return p.logDensity(x, nil)
	}
	var information symmetric
	for i := range views {
		information.add(g.looks[i].count/square(1+square(beside*p.scale)*views[i].inverseRange2), views[i].slope)
	}
	size := r2.Norm2(r2.Sub(x, p.centre)) + square(p.scale)
	return math.Log(math.Sqrt(max(information.xx*information.yy-square(information.xy), 0))/float64(g.bearings) + cauchyShare*p.scale/(size*math.Sqrt(size)))
}

// logDensity is the outline's, up to a constant. It adds its derivatives to q,
// unless that is nil.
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
