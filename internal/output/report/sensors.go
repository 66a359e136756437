package report

import (
	"image/color"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/output/report/chart"
)

// sensorLayers draws each sensor's bearings, and its route or its place, from a time on.
func (c *contact) sensorLayers(since float64, p projection) (bearings, routes []chart.Layer) {
	const lines = 25
	colours, sensors := []color.NRGBA{chart.Ink, chart.Green, chart.Orange, chart.Purple}, c.busiest()
	dashes, shapes := []chart.Dash{nil, chart.DashDot, chart.LongDash}, []chart.Shape{chart.Dot, chart.Cross, chart.Diamond}
	for i, sensor := range sensors {
		points := slices.DeleteFunc(c.sensors[sensor].waypoints(), func(w waypoint) bool { return w.Time < since })
		var route chart.Path
		for _, w := range points {
			route = append(route, p.path(w.Ownship.Position)...)
		}
		style, faint := chart.Style{Name: "Ownship", Colour: chart.Ink}, chart.Style{Name: "Bearings", Colour: chart.Faint(chart.Grey, 0.5), Width: 0.8, Loose: true}
		round := i / len(colours)
		switch {
		case len(sensors) == 1:
		case round < len(dashes):
			style = chart.Style{Name: c.SensorName(sensor), Colour: colours[i%len(colours)], Dash: dashes[round]}
			faint.Name, faint.Colour = "", chart.Faint(style.Colour, 0.3)
		default: // There are no looks left to tell them apart by.
			style, faint.Name = chart.Style{Colour: chart.Grey}, ""
		}
		bearings = append(bearings, chart.NewLine(faint, p.paths(c.bearingLines(points, max(3, lines/len(sensors))))...))

		ends := chart.Style{Colour: style.Colour}
		if !slices.ContainsFunc(route, func(at r2.Vec) bool { return r2.Norm(r2.Sub(at, route[0])) > 1/p.Size }) {
			ends.Name, ends.Width = style.Name, 9
			routes = append(routes, chart.NewMarks(ends, shapes[round%len(shapes)], route[0]))
		} else {
			routes = append(routes, chart.NewLine(style, route), chart.NewMarks(ends, chart.Ring, route[0]), chart.NewMarks(ends, chart.Dot, lastOf(route)...))
		}
	}
	return bearings, routes
}

// bearingLines returns at most n of the bearings used, each to just past the target.
func (c *contact) bearingLines(points []waypoint, n int) (lines []chart.Path) {
	used := slices.DeleteFunc(slices.Clone(points), func(w waypoint) bool { return w.Status == filter.Outlier })
	for _, w := range evenly(used, n) {
		from, distance := w.Ownship.Position, w.Range()
		if w.notOK() || c.Options.Settings.Still { // Where the target would have been, running straight.
			end := c.Last.Target()
			distance = r2.Norm(r2.Sub(r2.Add(end.Position, r2.Scale(w.Time-c.Last.Time, end.Velocity)), from))
		}
		lines = append(lines, chart.Path{from, towards(from, w.Measured-w.Frame.North, 1.08*distance)})
	}
	return lines
}
