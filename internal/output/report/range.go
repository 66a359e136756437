package report

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/output/report/page"
)

// rangeFigure draws the range over time, under a ribbon of the status. Of several
// sensors, it is from the last, as the answer is, unless that has few rows.
func (c *contact) rangeFigure(prefix string) page.Figure {
	sensor := c.busiest()[0]
	if 4*c.sensors[c.Last.Sensor].track.count >= c.sensors[sensor].track.count {
		sensor = c.Last.Sensor
	}
	t, points := c.timeline(), c.sensors[sensor].waypoints()
	u := unit(c.Units.Axis(max(points[len(points)/2].Range(), c.Last.Range())))
	var estimate, lower, upper, truth chart.Path
	var ranges []float64
	add := func(path *chart.Path, time, distance float64) {
		*path = append(*path, r2.Vec{X: t.x(time), Y: distance / u.Size})
	}
	for _, w := range points {
		low, high := w.RangeInterval()
		add(&estimate, w.Time, w.Range())
		add(&lower, w.Time, low)
		add(&upper, w.Time, high)
	}
	for _, s := range c.sensors[sensor].truth.slots {
		add(&truth, s.end, r2.Norm(r2.Sub(s.item.target, s.item.ownship)))
	}
	for _, p := range slices.Concat(estimate, truth) {
		ranges = append(ranges, p.Y)
	}

	// The last interval is always in view. Earlier ones may be vast, so they
	// stretch the axis only so far.
	end := len(points) - 1
	least, most := slices.Min(ranges), slices.Max(ranges)
	y := chart.Axis{Label: u.label("Range" + c.from(sensor)), Include: []float64{lower[end].Y, upper[end].Y}}
	for i := range points {
		y.Include = append(y.Include, max(lower[i].Y, least/2), min(upper[i].Y, 1.5*most))
	}
	if y.Log = max(most, upper[end].Y) > 12*min(least, lower[end].Y); y.Log {
		y.Label = u.label("Range"+c.from(sensor)) + ", log scale"
	}

	plot := chart.Chart{X: t.axis(), Y: y}
	plot.Add(c.turnRules(), band("95 % interval", lower, upper),
		chart.NewLine(estimateStyle, estimate), chart.NewLine(truthStyle, truth),
		chart.NewMarks(truthEndStyle, chart.Diamond, lastOf(truth)...), chart.NewMarks(estimateEndStyle, chart.Dot, estimate[end]))
	plot.Add(statusRibbons(c.waypoints(), t)...)
	return page.Figure{
		Name: prefix + "range", Title: "The range" + c.from(sensor) + " over time", Chart: plot,
		Caption: "The strip along the top gives the status. Rows by status: " + c.Statuses.String() + ".",
	}
}

// statusRibbons returns a ribbon for each status. They differ in thickness as
// well as colour: the thicker, the worse.
func statusRibbons(points []waypoint, t timeline) []chart.Layer {
	stretches := map[filter.Status][][2]float64{}
	from := 0
	for i, w := range points {
		// A status lasts until the next row.
		if next := min(i+1, len(points)-1); next == i || points[next].usual != w.usual {
			stretches[w.usual] = append(stretches[w.usual], [2]float64{t.x(points[from].Time), t.x(points[next].Time)})
			from = next
		}
		// A brief alarm must not vanish from a long run.
		for _, alarm := range []filter.Status{filter.Untrusted, filter.TargetManoeuvre} {
			if x := t.x(w.Time); alarm != w.usual && w.statuses[alarm] > 0 {
				stretches[alarm] = append(stretches[alarm], [2]float64{x, x})
			}
		}
	}
	var ribbons []chart.Layer
	for _, r := range []struct {
		status filter.Status
		style  chart.Style
	}{
		{filter.OK, chart.Style{Colour: chart.Green, Width: 3}},
		{filter.Unobservable, chart.Style{Colour: chart.Faint(chart.Grey, 0.6), Width: 6}},
		{filter.Untrusted, chart.Style{Colour: chart.Orange, Width: 8}},
		{filter.TargetManoeuvre, chart.Style{Colour: chart.Purple, Width: 10}},
	} {
		ribbons = append(ribbons, chart.Ribbon{Style: named(r.style, r.status.String()), Stretches: stretches[r.status]})
	}
	return ribbons
}
