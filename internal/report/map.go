package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/report/chart"
	"github.com/logpolar-go/logpolar/internal/report/page"
)

// The same things look the same in every plot.
var (
	estimateStyle = chart.Style{Name: "Estimate", Colour: chart.Blue}
	truthStyle    = chart.Style{Name: "Truth", Colour: chart.Vermilion, Width: 1.6, Dash: chart.Dashed}
	bandStyle     = chart.Style{Colour: chart.Faint(chart.Sky, 0.3), Loose: true}
	gap           = r2.Vec{X: math.NaN(), Y: math.NaN()}
)

// A waypoint is a row that stands for a stretch of the run.
type waypoint struct {
	Row
	status filter.Status // the stretch's usual one, never Outlier
}

// waypoints returns the rows that were kept, from the first to the last.
func (c *Contact) waypoints() []waypoint {
	var points []waypoint
	status := filter.Unobservable
	for i, s := range c.track.slots {
		if usual, ok := s.item.usual(); ok {
			status = usual
		}
		if i == 0 && s.start < s.end {
			points = append(points, waypoint{c.first, status})
		}
		points = append(points, waypoint{s.item.last, status})
	}
	return points
}

// mapFigure draws the encounter from above. Estimates that were not to be
// believed can lie anywhere, so they do not stretch the chart.
func (c *Contact) mapFigure(prefix string) page.Figure {
	points := c.waypoints()
	var ownship, believed, doubted, truth chart.Path
	var trusted []waypoint
	for i, w := range points {
		at := w.Estimate.Target().Position
		ownship = append(ownship, w.Estimate.Ownship.Position)
		switch {
		case w.status != filter.OK:
			if i > 0 && points[i-1].status == filter.OK {
				believed, doubted = append(believed, gap), append(doubted, gap, points[i-1].Estimate.Target().Position)
			}
			doubted = append(doubted, at)
			continue
		case i > 0 && points[i-1].status != filter.OK:
			doubted = append(doubted, at)
		}
		believed, trusted = append(believed, at), append(trusted, w)
	}
	for _, s := range c.truth.slots {
		truth = append(truth, s.item.target)
	}
	last := c.last.Estimate
	end := last.Target().Position
	regions := []chart.Path{region(last)}
	for _, w := range evenly(trusted, 7) {
		if w.Estimate.Time < last.Time {
			regions = append(regions, region(w.Estimate))
		}
	}

	reach := last.Range()
	for _, w := range trusted {
		reach = max(reach, w.Estimate.Range())
	}
	u := unitFor(reach)
	in := func(paths ...chart.Path) []chart.Path { return scaled(1/u.size, paths) }
	ends := in(chart.Path{ownship[0], last.Ownship.Position, end})[0]

	plot := chart.Chart{X: chart.Axis{Label: u.label("East")}, Y: chart.Axis{Label: u.label("North")}, EqualScale: true}
	if low, high := last.RangeInterval(); high < 3*low { // a region small enough to show whole
		for _, p := range in(regions[0])[0] {
			plot.X.Include, plot.Y.Include = append(plot.X.Include, p.X), append(plot.Y.Include, p.Y)
		}
	}
	plot.Add(
		chart.NewLine(chart.Style{Name: "Bearings", Colour: chart.Faint(chart.Grey, 0.5), Width: 0.8, Loose: true}, in(c.bearingLines(points)...)...),
		chart.Area{Style: named(bandStyle, "95 % region"), Outlines: in(regions...)},
		chart.NewLine(chart.Style{Colour: chart.Faint(chart.Sky, 0.6), Width: 0.7, Loose: true}, in(regions...)...),
		chart.NewLine(chart.Style{Name: "Ownship", Colour: chart.Ink}, in(ownship)...),
		chart.NewLine(chart.Style{Name: "Estimate, not ok", Colour: chart.Faint(chart.Blue, 0.7), Width: 1.6, Dash: chart.Dotted, Loose: true}, in(doubted)...),
		chart.NewLine(estimateStyle, in(believed)...),
		chart.NewLine(truthStyle, in(truth)...),
		chart.NewMarks(chart.Style{Colour: chart.Ink}, chart.Ring, ends[0]),
		chart.NewMarks(chart.Style{Colour: chart.Ink}, chart.Dot, ends[1]),
		chart.NewMarks(chart.Style{Colour: chart.Vermilion, Width: 10}, chart.Diamond, in(truth[max(len(truth)-1, 0):])[0]...),
		chart.NewMarks(chart.Style{Colour: chart.Blue}, chart.Dot, ends[2]),
	)
	return page.Figure{
		Name: prefix + "chart", Title: "The ownship and the target, from above", Chart: plot,
		Caption: "Both axes have the same scale. The ownship starts at the ring; dots mark where it and the estimate end, and a diamond any truth. " +
			"A few of the bearings are drawn, and a few of the regions that should hold the target 95 times in 100.",
	}
}

// bearingLines returns some of the bearings used, each to just past the target.
func (c *Contact) bearingLines(points []waypoint) []chart.Path {
	used := slices.DeleteFunc(slices.Clone(points), func(w waypoint) bool { return w.Estimate.Status == filter.Outlier })
	var lines []chart.Path
	for _, w := range evenly(used, 25) {
		distance := w.Estimate.Range()
		from := w.Estimate.Ownship.Position
		if w.status != filter.OK { // Where the target would have been, running straight.
			end := c.last.Estimate.Target()
			then := r2.Add(end.Position, r2.Scale(w.Estimate.Time-c.last.Estimate.Time, end.Velocity))
			distance = r2.Norm(r2.Sub(then, from))
		}
		lines = append(lines, chart.Path{from, towards(from, w.Bearing, 1.08*distance)})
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
	sin, cos := math.Sincos(bearing)
	return r2.Add(from, r2.Vec{X: distance * sin, Y: distance * cos})
}

// evenly picks at most n items, evenly spaced from the first to the last.
func evenly[T any](items []T, n int) []T {
	if len(items) <= n {
		return items
	}
	picked := make([]T, n)
	for i := range picked {
		picked[i] = items[i*(len(items)-1)/(n-1)]
	}
	return picked
}

func scaled(factor float64, paths []chart.Path) []chart.Path {
	out := make([]chart.Path, len(paths))
	for i, path := range paths {
		for _, p := range path {
			out[i] = append(out[i], r2.Scale(factor, p))
		}
	}
	return out
}

func named(s chart.Style, name string) chart.Style {
	s.Name = name
	return s
}
