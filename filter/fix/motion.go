package fix

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"
)

// seemsToMove reports whether a steady velocity would explain most of what the
// place x leaves unexplained. An estimate of the noise would swallow that, and
// give a small region in the wrong place.
//
// It is an F test, to first order in the velocity. Neighbouring bearings share
// their errors, so each short run of them counts once, by its median. A lone
// sensor's steady error looks just like motion, so it is no excuse unless biased
// says that there is one.
func (g *group) seemsToMove(x r2.Vec, biased bool) bool {
	const chance, mostLeft = 1e-3, 0.3
	runs := g.runs(g.see(x, nil))
	if len(runs) <= g.sensors+4 {
		return false
	}
	column := func(f func(*run) float64) []float64 {
		values := make([]float64, len(runs))
		for i := range runs {
			values[i] = f(&runs[i])
		}
		return values
	}
	fit := regression{residuals: column(func(r *run) float64 { return r.residual })}
	for i := range runs {
		if sensor := runs[i].sensor; (biased || g.sensors > 1) && (i == 0 || sensor != runs[i-1].sensor) {
			fit.add(column(func(r *run) float64 { // its steady error
				if r.sensor == sensor {
					return 1
				}
				return 0
			}))
		}
	}
	fit.add(column(func(r *run) float64 { return r.slope.X }))
	still := fit.add(column(func(r *run) float64 { return r.slope.Y }))
	fit.add(column(func(r *run) float64 { return r.slope.X * r.time }))
	left := fit.add(column(func(r *run) float64 { return r.slope.Y * r.time })) / still
	freedom := float64(len(runs) - len(fit.basis))
	return left < mostLeft && math.Pow(left, freedom/2) < chance && still > float64(len(runs))*square(anyScatter.low)
}

// A run is some looks by one sensor that are near in both place and time.
type run struct {
	sensor         int
	residual, time float64
	slope          r2.Vec
}

// runs returns the group's, in order of sensor.
func (g *group) runs(views []view) (runs []run) {
	const parts, reach = 6, siteShare / 2 // of the duration, and a share of the spread
	order := make([]int, len(g.looks))
	first, last := math.Inf(1), math.Inf(-1)
	for i := range order {
		order[i], first, last = i, min(first, g.looks[i].Time), max(last, g.looks[i].Time)
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(g.looks[i].site, g.looks[j].site), cmp.Compare(g.looks[i].Time, g.looks[j].Time))
	})
	for len(order) > 0 && first < last {
		lead := &g.looks[order[0]]
		r := run{sensor: lead.Sensor}
		var residuals []float64
		for ; len(order) > 0; order = order[1:] {
			l, v := &g.looks[order[0]], &views[order[0]]
			if l.site != lead.site || l.Time-lead.Time > (last-first)/parts || r2.Norm(r2.Sub(l.From, lead.From)) > reach*g.spread {
				break
			}
			if residuals = append(residuals, v.residual); l.Mirrored && math.Abs(v.mirror) < math.Abs(v.residual) {
				residuals[len(residuals)-1] = v.mirror
			}
			r.time, r.slope = r.time+l.Time-first, r2.Add(r.slope, v.slope)
		}
		slices.Sort(residuals)
		n := len(residuals)
		r.residual, r.time, r.slope = (residuals[(n-1)/2]+residuals[n/2])/2, r.time/float64(n), r2.Scale(1/float64(n), r.slope)
		runs = append(runs, r)
	}
	return runs
}

// A regression takes one regressor at a time out of some residuals, by
// Gram-Schmidt. It passes over any that the others already span.
type regression struct {
	residuals []float64
	basis     [][]float64
}

// add overwrites the regressor, and returns the sum of squares that is left.
func (r *regression) add(regressor []float64) float64 {
	size := floats.Norm(regressor, 2)
	for _, b := range r.basis {
		floats.AddScaled(regressor, -floats.Dot(regressor, b), b)
	}
	if rest := floats.Norm(regressor, 2); rest > 1e-8*size {
		floats.Scale(1/rest, regressor)
		floats.AddScaled(r.residuals, -floats.Dot(r.residuals, regressor), regressor)
		r.basis = append(r.basis, regressor)
	}
	return floats.Dot(r.residuals, r.residuals)
}
