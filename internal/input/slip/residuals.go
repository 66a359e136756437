package slip

import (
	"math"
	"slices"

	"github.com/logpolar-go/logpolar/filter"
)

// linearise returns a row for each point, whose last entry is its residual:
// unwrapped, and with outliers clipped.
//
// Where the target strays from the model, the nearer of a mirror pair may be the
// ghost. So it takes the sides whose residuals change least from point to point
// (Viterbi's algorithm).
func linearise(points []point, row func(p *point, bearing float64) [5]float64) [][5]float64 {
	rows := make([][5]float64, len(points))
	sides := make([]uint8, len(points))
	if slices.ContainsFunc(points, point.mirrored) {
		sides = chooseSides(points, func(p *point, bearing float64) float64 { return row(p, bearing)[4] })
	}
	var recent float64
	for i := range points {
		rows[i] = row(&points[i], points[i].bearings[sides[i]])
		step := filter.WrapAngle(rows[i][4] - recent)
		if rows[i][4] = recent + step; i == 0 {
			recent += step
		} else {
			recent += step / 2 // An outlier must not turn the rest a full circle.
		}
	}
	clipOutliers(rows)
	return rows
}

func chooseSides(points []point, residual func(p *point, bearing float64) float64) []uint8 {
	const nearness = 0.05 // the weight of a residual itself, which settles a straight leg
	loss := func(angle float64) float64 { return math.Log1p(angle * angle / (outlying * outlying)) }
	from := make([][2]uint8, len(points))
	var cost, last [2]float64
	for i := range points {
		var next, now [2]float64
		for side, bearing := range points[i].bearings {
			now[side] = residual(&points[i], bearing)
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
func clipOutliers(rows [][5]float64) {
	const reach = 2
	medians, bends := make([]float64, len(rows)), make([]float64, len(rows)-2)
	for i := range rows {
		var window [2*reach + 1]float64
		from := max(0, min(i-reach, len(rows)-len(window)))
		for j := range window {
			window[j] = rows[from+j][4]
		}
		slices.Sort(window[:])
		if medians[i] = window[reach]; i < len(bends) {
			bends[i] = math.Abs(rows[i][4] - 2*rows[i+1][4] + rows[i+2][4])
		}
	}
	slices.Sort(bends)
	noise := bends[len(bends)/2] / (0.6745 * math.Sqrt(6))
	for i, median := range medians {
		rows[i][4] = min(max(rows[i][4], median-3*noise), median+3*noise)
	}
}
