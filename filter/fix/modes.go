package fix

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// A peak is the posterior's quadratic model about a place.
//
// Its height is the density per unit of bearing and log-range, not of area, so
// that even bearings that give no range have a highest point.
type peak struct {
	place  r2.Vec
	height float64
	quadratic
}

// peakAt returns the model about x, given the views of x.
func (g *group) peakAt(x r2.Vec, views []view, n noise) peak {
	p := peak{place: x}
	distance2 := square(g.distance(x))
	p.height = g.logLikelihood(views, n, &p.quadratic) + g.prior.logDensity(x, &p.quadratic) + math.Log(distance2)
	p.gradient = r2.Add(p.gradient, r2.Scale(2/distance2, r2.Sub(x, g.centre)))
	// Where the bearings say nothing, the prior is about as wide as the range.
	p.information.xx += 1 / distance2
	p.information.yy += 1 / distance2
	return p
}

// step returns the way to the top of the model, and the rise that it promises.
func (p *peak) step() (r2.Vec, float64) {
	step := p.information.inverse().apply(p.gradient)
	return step, r2.Dot(step, p.gradient) / 2
}

// logMass is Laplace's approximation to the integral under a peak.
func (g *group) logMass(p *peak) float64 {
	_, rise := p.step()
	return p.height + rise - math.Log(p.information.det()*square(square(g.distance(p.place))))/2
}

// climb returns the peak above x, by Gauss-Newton steps in a chart.
func (g *group) climb(x r2.Vec, n noise, views []view) peak {
	const mostSteps, levelEnough, mostZoom = 25, 0.005, 3
	top, share := g.peakAt(x, g.see(x, views), n), 1.0
	for range mostSteps {
		step, rise := top.step()
		if rise*share < levelEnough {
			break
		}
		c, depth := g.chartAt(top.place)
		across, inward := c.gradients(depth)
		u := r2.Scale(share, r2.Vec{X: r2.Dot(across, step), Y: r2.Dot(inward, step)})
		u = r2.Scale(1/max(1, math.Abs(u.X), u.Y*depth/(mostZoom-1), -u.Y*depth/(1-1.0/mostZoom)), u)
		x = c.point(r2.Vec{X: u.X, Y: u.Y + 1/depth})
		if next := g.peakAt(x, g.see(x, views), n); next.height > top.height {
			top, share = next, min(1, 2*share)
		} else {
			share /= 4
		}
	}
	return top
}

// A seed is a place to climb from: where two lines cross, or a point along one.
type seed struct {
	place   r2.Vec
	lines   [2]line
	density float64
}

// peaks returns the posterior's distinct peaks, the most massive first. There
// is at least one.
func (g *group) peaks(n noise) []weighted[peak] {
	const seedLooks, mostClimbs = 9, 6
	views, lines := make([]view, len(g.looks)), g.lines(seedLooks)
	var seeds []seed
	sow := func(x r2.Vec, a, b line) {
		seeds = append(seeds, seed{x, [2]line{a, b}, g.logDensity(x, n, views)})
	}
	for i, a := range lines {
		sow(r2.Add(a.from, r2.Scale(2*g.prior.typical(), a.along)), a, a)
		for _, b := range lines[:i] {
			if x, ok := crossing(a, b); ok {
				sow(x, a, b)
			}
		}
	}
	slices.SortStableFunc(seeds, func(a, b seed) int { return cmp.Compare(b.density, a.density) })

	var peaks []weighted[peak]
	for climbs := 0; len(seeds) > 0 && climbs < mostClimbs; climbs++ {
		top := g.climb(seeds[0].place, n, views)
		if !slices.ContainsFunc(peaks, func(p weighted[peak]) bool { return p.value.information.form(r2.Sub(top.place, p.value.place)) < 1 }) {
			peaks = append(peaks, weighted[peak]{top, g.logMass(&top)})
		}
		// Lines that point at this peak would only lead to it again.
		g.see(top.place, views)
		explained := func(l line) bool {
			residual := views[l.look].residual
			if l.mirror {
				residual = views[l.look].mirror
			}
			return square(residual) < 9*(n.variance(&g.looks[l.look])+square(n.shared))
		}
		seeds = slices.DeleteFunc(seeds[1:], func(s seed) bool { return explained(s.lines[0]) && explained(s.lines[1]) })
	}
	normalise(peaks)
	slices.SortStableFunc(peaks, func(a, b weighted[peak]) int { return cmp.Compare(b.weight, a.weight) })
	return peaks
}
