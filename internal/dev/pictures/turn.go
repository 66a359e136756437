package main

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// turn shows why a turn reveals the range. Scaling a target's motion relative
// to the ownship's first leg changes none of that leg's bearings.
func turn() ([]picture, error) {
	const turnAt, end = 12, 24 // minutes; lengths are in kilometres
	firstLeg := func(t float64) r2.Vec { return r2.Vec{X: 0.3 * t} }
	ownship := func(t float64) r2.Vec {
		return r2.Add(firstLeg(min(t, turnAt)), r2.Scale(max(t-turnAt, 0), r2.Vec{X: -0.26, Y: 0.1}))
	}
	target := func(scale, t float64) r2.Vec {
		return r2.Add(firstLeg(t), r2.Scale(scale, r2.Vec{X: 1.5 - 0.17*t, Y: 6.5 + 0.02*t}))
	}
	over := func(at func(t float64) r2.Vec) (path chart.Path) {
		for t := 0.0; t <= end; t += 0.5 {
			path = append(path, at(t))
		}
		return path
	}

	plan := chart.Chart{X: chart.Axis{Label: "East (km)"}, Y: chart.Axis{Label: "North (km)"}, EqualScale: true}
	bearings := chart.Chart{X: chart.Axis{Label: "Time (min)", Tight: true}, Y: chart.Axis{Label: "Bearing (degrees from north)"}}
	sights := chart.NewLine(chart.Style{Name: "First leg’s bearings", Colour: chart.Grey, Width: 0.8})
	for t := 0.0; t <= turnAt; t += turnAt / 3 {
		sights.Paths = append(sights.Paths, chart.Path{ownship(t), target(1.65, t)})
	}
	own := chart.Style{Name: "Ownship", Colour: chart.Ink}
	plan.Add(sights, chart.NewLine(own, over(ownship)), chart.NewMarks(chart.Style{Colour: chart.Ink}, chart.Dot, ownship(end)))
	bearings.Add(chart.NewLine(chart.Style{Name: "The turn", Colour: chart.Grey, Width: 1}, chart.Vertical(turnAt)))
	for i, style := range []chart.Style{
		{Name: "Near", Colour: chart.Orange, Dash: chart.Dashed},
		{Name: "Middle", Colour: chart.Blue},
		{Name: "Far", Colour: chart.Green, Dash: chart.Dotted},
	} {
		scale := 0.5 * float64(i+1)
		plan.Add(chart.NewLine(style, over(func(t float64) r2.Vec { return target(scale, t) })),
			chart.NewMarks(chart.Style{Colour: style.Colour}, chart.Dot, target(scale, end)))
		bearings.Add(chart.NewLine(style, over(func(t float64) r2.Vec {
			sight := r2.Sub(target(scale, t), ownship(t))
			return r2.Vec{X: t, Y: units.Degrees(math.Atan2(sight.X, sight.Y))}
		})))
	}
	return []picture{
		{"turn-chart", "Three targets at different ranges lie on the same bearings of the ownship's first leg", plan, chart.Narrow},
		{"turn-bearings", "Their bearings are the same until the ownship turns, and part after it", bearings, chart.Narrow},
	}, nil
}
