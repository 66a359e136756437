package report

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/output/report/page"
)

// mapFigures draws the encounter from above. A voyage much longer than the
// range shrinks to a line, so its end is drawn again.
func (c *contact) mapFigures(prefix string) []page.Block {
	points := c.waypoints()
	ends := "The ownship starts at the ring. Dots mark where it and the estimate end"
	if len(c.sensors) > 1 {
		ends = "A sensor that moves starts at a ring. Dots mark where the sensors and the estimate end"
	}
	if c.truth.count > 0 {
		ends += ", and a diamond where the truth does"
	}
	regions := "a few of the regions that"
	if c.Options.Settings.Still {
		regions = "the last region, which"
	}
	whole := page.Figure{
		Name: prefix + "chart", Title: "The ownship and the target, from above", Chart: c.mapChart(points),
		Caption: "Both axes have the same scale. " + ends + ". " +
			"A few of the bearings are drawn, and " + regions + " should hold the target 95 times in 100.",
	}
	if c.track.thinned() {
		whole.Caption += " The tracks join " + count(len(points)) + " of the rows."
	}

	// since returns the waypoints from the last that was so many ranges from the end.
	since := func(ranges float64) []waypoint {
		last := c.Last.Estimate
		for i, w := range slices.Backward(points) {
			if r2.Norm(r2.Sub(w.Ownship.Position, last.Ownship.Position)) > ranges*last.Range() {
				return points[i:]
			}
		}
		return nil
	}
	const longVoyage, closeUp = 12, 2
	if len(c.sensors) > 1 || since(longVoyage) == nil {
		return []page.Block{whole}
	}
	end := since(closeUp)
	return []page.Block{whole, page.Figure{
		Name: prefix + "chart-end", Title: "The end of the run, from above", Chart: c.mapChart(end),
		Caption: "The last " + duration(c.Last.Time-end[0].Time) + ", at a larger scale.",
	}}
}

// mapChart draws the run from the first of the waypoints on. Estimates that were
// not to be believed can lie anywhere, so they do not stretch the chart.
func (c *contact) mapChart(points []waypoint) chart.Chart {
	last := c.Last.Estimate
	var ownships, truth chart.Path
	since := points[0].Time
	for _, w := range points {
		ownships = append(ownships, w.Ownship.Position)
	}
	for _, s := range c.truth.slots {
		if s.end >= since {
			truth = append(truth, s.item.target)
		}
	}
	if c.Options.Settings.Still { // Its earlier estimates are no track, and would hide the last.
		points = lastOf(points)
	}
	believed, others := targetTrack(points)

	regions := []chart.Path{c.Last.Region()}
	for _, w := range evenly(slices.DeleteFunc(slices.Clone(points), waypoint.notOK), 7) {
		if w.Time < last.Time {
			regions = append(regions, w.Region())
		}
	}
	reach := last.Range()
	for _, place := range slices.Concat(ownships, truth, slices.Concat(believed...)) {
		reach = max(reach, r2.Norm(place))
	}
	p := projection{unit: unit(c.Units.Axis(reach))}
	low, high := last.RangeInterval()
	fitsOnChart := c.Status == filter.OK || high < 3*low

	bearings, sensors := c.sensorLayers(since, p)
	return p.chart("East", slices.Concat(bearings, []chart.Layer{
		chart.Area{Style: named(bandStyle, "95 % region"), Outlines: p.paths(regions)},
		chart.NewLine(chart.Style{Colour: chart.Faint(chart.Sky, 0.6), Width: 0.7, Loose: true}, p.paths(regions[1:])...),
		chart.NewLine(chart.Style{Colour: chart.Sky, Width: 1, Loose: !fitsOnChart}, p.path(regions[0]...)),
	}, sensors, []chart.Layer{
		chart.NewLine(chart.Style{Name: "Estimate, not ok", Colour: chart.Faint(chart.Blue, 0.7), Width: 1.6, Dash: chart.Dotted, Loose: true}, p.paths(others)...),
		chart.NewLine(estimateStyle, p.paths(believed)...),
		chart.NewLine(truthStyle, p.path(truth...)),
		chart.NewMarks(truthEndStyle, chart.Diamond, p.path(lastOf(truth)...)...),
		chart.NewMarks(estimateEndStyle, chart.Dot, p.path(last.Target().Position)...),
	})...)
}

// targetTrack returns the estimated track in pieces. A step is believed if the
// estimates at both its ends are.
func targetTrack(points []waypoint) (believed, others []chart.Path) {
	var previous *[]chart.Path
	for i := 1; i < len(points); i++ {
		from, to := points[i-1], points[i]
		pieces := &believed
		if from.notOK() || to.notOK() {
			pieces = &others
		}
		if pieces != previous {
			*pieces, previous = append(*pieces, chart.Path{from.Target().Position}), pieces
		}
		piece := &(*pieces)[len(*pieces)-1]
		*piece = append(*piece, to.Target().Position)
	}
	return believed, others
}
