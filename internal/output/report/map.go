package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/output/report/page"
)

// mapFigures draws the encounter from above. A voyage much longer than the
// range shrinks to a line, so its end is drawn again.
func (c *contact) mapFigures(prefix string) []page.Block {
	points := c.waypoints()
	ends := "Dots mark where it and the estimate end"
	if c.truth.count > 0 {
		ends += ", and a diamond where the truth does"
	}
	whole := page.Figure{
		Name: prefix + "chart", Title: "The ownship and the target, from above", Chart: c.mapChart(points),
		Caption: "Both axes have the same scale. The ownship starts at the ring. " + ends + ". " +
			"A few of the bearings are drawn, and a few of the regions that should hold the target 95 times in 100.",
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
	if since(longVoyage) == nil {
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
	var ownship, truth chart.Path
	for _, w := range points {
		ownship = append(ownship, w.Ownship.Position)
	}
	for _, s := range c.truth.slots {
		if s.end >= points[0].Time {
			truth = append(truth, s.item.target)
		}
	}
	believed, others := targetTrack(points)

	regions := []chart.Path{region(last)}
	for _, w := range evenly(slices.DeleteFunc(slices.Clone(points), waypoint.notOK), 7) {
		if w.Time < last.Time {
			regions = append(regions, region(w.Estimate))
		}
	}
	reach := last.Range()
	for _, p := range slices.Concat(ownship, truth, slices.Concat(believed...)) {
		reach = max(reach, r2.Norm(p))
	}
	u := unit(c.Units.Axis(reach))
	low, high := last.RangeInterval()
	fitsOnChart := c.Status == filter.OK || high < 3*low

	return chart.Chart{
		X: chart.Axis{Label: u.label("East")}, Y: chart.Axis{Label: u.label("North")}, EqualScale: true,
		Layers: []chart.Layer{
			chart.NewLine(chart.Style{Name: "Bearings", Colour: chart.Faint(chart.Grey, 0.5), Width: 0.8, Loose: true}, u.paths(c.bearingLines(points))...),
			chart.Area{Style: named(bandStyle, "95 % region"), Outlines: u.paths(regions)},
			chart.NewLine(chart.Style{Colour: chart.Faint(chart.Sky, 0.6), Width: 0.7, Loose: true}, u.paths(regions[1:])...),
			chart.NewLine(chart.Style{Colour: chart.Sky, Width: 1, Loose: !fitsOnChart}, u.path(regions[0])),
			chart.NewLine(chart.Style{Name: "Ownship", Colour: chart.Ink}, u.path(ownship)),
			chart.NewLine(chart.Style{Name: "Estimate, not ok", Colour: chart.Faint(chart.Blue, 0.7), Width: 1.6, Dash: chart.Dotted, Loose: true}, u.paths(others)...),
			chart.NewLine(estimateStyle, u.paths(believed)...),
			chart.NewLine(truthStyle, u.path(truth)),
			chart.NewMarks(chart.Style{Colour: chart.Ink}, chart.Ring, u.path(ownship[:1])...),
			chart.NewMarks(chart.Style{Colour: chart.Ink}, chart.Dot, u.path(lastOf(ownship))...),
			chart.NewMarks(truthEndStyle, chart.Diamond, u.path(lastOf(truth))...),
			chart.NewMarks(estimateEndStyle, chart.Dot, u.point(last.Target().Position)),
		},
	}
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

// bearingLines returns some of the bearings used, each to just past the target.
func (c *contact) bearingLines(points []waypoint) []chart.Path {
	used := slices.DeleteFunc(slices.Clone(points), func(w waypoint) bool { return w.Status == filter.Outlier })
	var lines []chart.Path
	for _, w := range evenly(used, 25) {
		distance := w.Range()
		from := w.Ownship.Position
		if w.notOK() { // Where the target would have been, running straight.
			end := c.Last.Target()
			then := r2.Add(end.Position, r2.Scale(w.Time-c.Last.Time, end.Velocity))
			distance = r2.Norm(r2.Sub(then, from))
		}
		lines = append(lines, chart.Path{from, towards(from, w.Measured-w.Frame.North, 1.08*distance)})
	}
	return lines
}

// region outlines where 95 % of the position's probability lies. It is an
// ellipse in bearing and log-range, and so a curved wedge on the chart.
func region(e filter.Estimate) chart.Path {
	const bearing, logRange, corners = 0, 3, 64
	radius := math.Sqrt(-2 * math.Log(0.05))
	mean, cov := e.State.Mean, e.State.Cov
	along := math.Sqrt(cov[logRange][logRange])
	slant := cov[bearing][logRange] / along
	across := math.Sqrt(max(cov[bearing][bearing]-slant*slant, 0))

	outline := make(chart.Path, corners+1)
	for i := range outline {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / corners)
		outline[i] = towards(e.Ownship.Position, mean[bearing]+radius*(slant*cos+across*sin), math.Exp(mean[logRange]+radius*along*cos))
	}
	return outline
}

func towards(from r2.Vec, bearing, distance float64) r2.Vec {
	return r2.Add(from, geo.Polar(bearing, distance))
}

// point, path and paths convert from metres.

func (u unit) point(p r2.Vec) r2.Vec { return r2.Scale(1/u.Size, p) }

func (u unit) path(path chart.Path) (converted chart.Path) {
	for _, p := range path {
		converted = append(converted, u.point(p))
	}
	return converted
}

func (u unit) paths(paths []chart.Path) (converted []chart.Path) {
	for _, path := range paths {
		converted = append(converted, u.path(path))
	}
	return converted
}
