package main

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/fix"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// region shows how far the region from three rough bearings is from a circle
// about their crossing.
func region() ([]picture, error) {
	bearings := []fix.Bearing{
		{From: r2.Vec{X: -300}, Angle: units.Radians(52)},
		{From: r2.Vec{X: 20, Y: -60}, Angle: units.Radians(-8)},
		{From: r2.Vec{X: 320, Y: 60}, Angle: units.Radians(-50)},
	}
	f, err := fix.Locate(bearings, fix.Options{BearingNoise: units.Radians(12)})
	if err != nil {
		return nil, err
	}
	lines := chart.NewLine(chart.Style{Name: "Bearings", Colour: chart.Grey, Width: 1.2, Loose: true})
	observers := chart.NewMarks(chart.Style{Colour: chart.Ink}, chart.Ring)
	for _, b := range bearings {
		lines.Paths = append(lines.Paths, chart.Path{b.From, r2.Add(b.From, geo.Polar(b.Angle, 2000))})
		observers.Points = append(observers.Points, b.From)
	}
	var circle chart.Path
	for angle := 0.0; angle <= 360; angle += 3 {
		circle = append(circle, r2.Add(f.Place, geo.Polar(units.Radians(angle), f.Radius)))
	}
	c := chart.Chart{X: chart.Axis{Label: "East (m)"}, Y: chart.Axis{Label: "North (m)"}, EqualScale: true}
	c.Add(chart.Area{Style: chart.Style{Name: "95 % region", Colour: chart.Faint(chart.Sky, 0.4)}, Outlines: f.Region()},
		lines, observers,
		chart.NewLine(chart.Style{Name: "radius_m", Colour: chart.Blue, Width: 1.2, Dash: chart.Dashed}, circle),
		chart.NewMarks(chart.Style{Name: "Place", Colour: chart.Blue}, chart.Dot, f.Place))
	return []picture{{"fix-region", "Three bearings, their 95 % region, and the circle about the place that holds as much", c, chart.Narrow}}, nil
}
