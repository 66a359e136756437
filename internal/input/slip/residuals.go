package slip

import (
	"math"
	"slices"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
)

// linearise returns a row for each point, whose last entry is its residual:
// unwrapped, and with outliers clipped.
//
// Where the target strays from the model, the nearer of a mirror pair may be the
// ghost. So it takes the sides whose residuals change least from point to point
// (Viterbi's algorithm), and puts them first.
func (x *line) linearise(points []point) []row {
	sight := geo.Polar(x[direction], 1)
	model := func(p *point, bearing float64) row {
		return x.row(sight, &point{p.time, p.departed, [2]float64{bearing, bearing}})
	}
	rows := make([]row, len(points))
	sides := make([]uint8, len(points))
	if slices.ContainsFunc(points, point.mirrored) {
		sides = chooseSides(points, func(p *point, bearing float64) float64 { return model(p, bearing)[residual] })
	}
	var recent float64
	for i := range points {
		p := &points[i]
		p.bearings[0], p.bearings[1] = p.bearings[sides[i]], p.bearings[1-sides[i]]
		rows[i] = model(p, p.bearings[0])
		step := filter.WrapAngle(rows[i][residual] - recent)
		if rows[i][residual] = recent + step; i == 0 {
			recent += step
		} else {
			recent += step / 2 // An outlier must not turn the rest a full circle.
		}
	}
	clipOutliers(rows)
	return rows
}

func chooseSides(points []point, miss func(p *point, bearing float64) float64) []uint8 {
	const nearness = 0.05 // the weight of a residual itself, which settles a straight leg
	loss := func(angle float64) float64 { return math.Log1p(angle * angle / (outlying * outlying)) }
	from := make([][2]uint8, len(points))
	var cost, last [2]float64
	for i := range points {
		var next, now [2]float64
		for side, bearing := range points[i].bearings {
			now[side] = miss(&points[i], bearing)
			by := cost
			for j := 0; j < len(by) && i > 0; j++ {
				by[j] += loss(filter.WrapAngle(now[side] - last[j]))
			}
			if next[side] = min(by[0], by[1]) + nearness*loss(now[side]); by[1] < by[0] {
				from[i][side] = 1
			}
		}
		cost, last = next, now
	}
	sides := make([]uint8, len(points))
	if cost[1] < cost[0] {
		sides[len(sides)-1] = 1
	}
	for i := len(sides) - 1; i > 0; i-- {
		sides[i-1] = from[i][sides[i]]
	}
	return sides
}

// clipOutliers is a Hampel filter on the residuals, which leaves steps and ramps alone.
func clipOutliers(rows []row) {
	const reach = 2
	medians, bends := make([]float64, len(rows)), make([]float64, len(rows)-2)
	for i := range rows {
		var window [2*reach + 1]float64
		from := max(0, min(i-reach, len(rows)-len(window)))
		for j := range window {
			window[j] = rows[from+j][residual]
		}
		slices.Sort(window[:])
		if medians[i] = window[reach]; i < len(bends) {
			bends[i] = math.Abs(rows[i][residual] - 2*rows[i+1][residual] + rows[i+2][residual])
		}
	}
	slices.Sort(bends)
	noise := bends[len(bends)/2] / (0.6745 * math.Sqrt(6))
	for i, median := range medians {
		rows[i][residual] = min(max(rows[i][residual], median-3*noise), median+3*noise)
	}
}
