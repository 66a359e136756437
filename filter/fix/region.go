package fix

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// Region returns the outlines of the smallest region that holds 95 % of the
// probability. It may be curved, or in several parts. Each outline is closed, and
// runs anticlockwise, or clockwise round a hole. There are none unless the fix
// is Located. It costs a few times as much as the fix did.
func (f *Fix) Region() [][]r2.Vec {
	if !f.Located || f.group == nil {
		return nil
	}
	g, views := f.group, make([]view, len(f.group.looks))
	c, logIntegrals := g.posterior(f.noises)
	terms := make([]weighted[struct{}], len(f.noises))
	logDensity := func(x r2.Vec) float64 {
		g.see(x, views)
		for i, n := range f.noises {
			terms[i].weight = math.Log(n.weight) + g.logLikelihood(views, n.value, nil) - logIntegrals[i]
		}
		return normalise(terms) + g.logPrior(x, views)
	}
	densities := make(distribution, len(c))
	for i, p := range c {
		densities[i] = weighted[float64]{logDensity(p.value), p.weight}
	}
	level := distributionOf(densities, func(d float64) float64 { return d }).quantile(1 - confidence)

	// The grid lies along the ellipse, and is finest where the region is.
	major := unit(f.Ellipse.Orientation)
	minor := r2.Scale(-1, clockwise(major))
	var us, vs []float64
	for i, p := range c {
		if d := r2.Sub(p.value, f.Place); densities[i].value >= level {
			us, vs = append(us, r2.Dot(d, major)), append(vs, r2.Dot(d, minor))
		}
	}
	at := func(u r2.Vec) r2.Vec { return r2.Add(f.Place, r2.Add(r2.Scale(u.X, major), r2.Scale(u.Y, minor))) }
	outlines := contour(gridLines(us), gridLines(vs), func(u r2.Vec) float64 { return logDensity(at(u)) - level })
	for _, outline := range outlines {
		for i, u := range outline {
			outline[i] = at(u)
		}
	}
	return outlines
}

// gridLines returns lines that enclose some values: at their quantiles, at even
// steps, and just outside each cluster of them.
func gridLines(values []float64) []float64 {
	const quantiles, steps, margin = 24, 20, 0.15
	slices.Sort(values)
	last := len(values) - 1
	width := values[last] - values[0] + nearest
	var lines []float64
	for i := range steps + 1 {
		lines = append(lines, values[0]+width*((1+2*margin)*float64(i)/steps-margin))
	}
	for i := range quantiles + 1 {
		lines = append(lines, values[i*last/quantiles])
	}
	for i := range last {
		if values[i+1]-values[i] > width/steps {
			lines = append(lines, values[i], values[i+1])
		}
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

// contour returns the outlines of where f is positive, by marching squares. It
// takes f to be negative on the grid's rim, so that every outline closes.
func contour(xs, ys []float64, f func(r2.Vec) float64) (outlines [][]r2.Vec) {
	place := func(node int) r2.Vec { return r2.Vec{X: xs[node%len(xs)], Y: ys[node/len(xs)]} }
	values := make([]float64, len(xs)*len(ys))
	for node := range values {
		values[node] = f(place(node))
		if i, j := node%len(xs), node/len(xs); i == 0 || j == 0 || i == len(xs)-1 || j == len(ys)-1 {
			values[node] = min(values[node], -1e-9)
		}
	}

	// An edge joins a node inside to one outside. Going anticlockwise round a
	// cell, the outline runs from where one leaves the region to where one next
	// comes in.
	type edge struct{ in, out int }
	next := map[edge]edge{}
	var starts []edge
	for j := range len(ys) - 1 {
		for i := range len(xs) - 1 {
			node := j*len(xs) + i
			corners := [4]int{node, node + 1, node + 1 + len(xs), node + len(xs)}
			inside := func(k int) bool { return values[corners[k%4]] >= 0 }
			for k := range corners {
				if inside(k) && !inside(k+1) {
					entry := k + 1
					for !inside(entry + 1) {
						entry++
					}
					leaving := edge{corners[k], corners[(k+1)%4]}
					next[leaving], starts = edge{corners[(entry+1)%4], corners[entry%4]}, append(starts, leaving)
				}
			}
		}
	}

	for _, e := range starts {
		var outline []r2.Vec
		for to, ok := next[e]; ok; to, ok = next[e] {
			outline = append(outline, zeroBetween(place(e.in), place(e.out), values[e.in], values[e.out], f))
			delete(next, e)
			e = to
		}
		if len(outline) > 0 {
			outlines = append(outlines, append(outline, outline[0]))
		}
	}
	return outlines
}

// zeroBetween returns where f changes sign between a place inside and one outside.
func zeroBetween(in, out r2.Vec, high, low float64, f func(r2.Vec) float64) r2.Vec {
	const halvings = 3
	for range halvings {
		middle := r2.Scale(0.5, r2.Add(in, out))
		if value := f(middle); value >= 0 {
			in, high = middle, value
		} else {
			out, low = middle, value
		}
	}
	return r2.Add(in, r2.Scale(high/(high-low), r2.Sub(out, in)))
}
