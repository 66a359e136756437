package report

import (
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/output/summary"
	"github.com/logpolar-go/logpolar/internal/tracking/survey"
)

// overviewChart draws every fix about the observers' middle, which it returns.
// If the fixes are few, they get their circles too.
func overviewChart(account summary.Fixes) (overview chart.Chart, origin geo.Frame) {
	const mostCircles = 60
	var xs, ys []float64
	for _, g := range account.Groups {
		for _, b := range g.Bearings {
			xs, ys = append(xs, b.From.X), append(ys, b.From.Y)
		}
	}
	p := projection{origin: r2.Vec{X: survey.Median(xs), Y: survey.Median(ys)}}
	p.unit = unit(account.Units.Axis(max(xs[len(xs)-1]-xs[0], ys[len(ys)-1]-ys[0]) / 2))

	var observers, trusted, untrusted, unbounded, truths chart.Path
	var circles, misses []chart.Path
	seen := map[r2.Vec]bool{}
	for _, g := range account.Groups {
		for i := 0; i < len(g.Bearings); i += 1 + len(g.Bearings)/20 {
			if from := g.Bearings[i].From; !seen[from] {
				seen[from], observers = true, append(observers, p.path(from)...)
			}
		}
		switch g.Status {
		case filter.OK:
			trusted = append(trusted, p.path(g.Place)...)
		case filter.Untrusted:
			untrusted = append(untrusted, p.path(g.Place)...)
		default:
			if g.Located {
				unbounded = append(unbounded, p.path(g.Place)...)
			}
			continue
		}
		if len(account.Groups) <= mostCircles {
			circles = append(circles, p.path(circleAbout(g.Place, g.Radius)...))
		}
		if truth, known := g.Truth(); known {
			truths, misses = append(truths, p.path(truth)...), append(misses, p.path(g.Place, truth))
		}
	}
	size := 7 - 3*min(float64(len(account.Groups))/300, 1)
	return p.chart("East",
		chart.Area{Style: chart.Style{Name: "95 % radius", Colour: chart.Faint(chart.Sky, 0.16), Loose: true}, Outlines: circles},
		chart.NewMarks(chart.Style{Name: "Unobservable", Colour: chart.Faint(chart.Grey, 0.7), Width: vg.Length(size), Loose: true}, chart.Dot, unbounded...),
		chart.NewLine(chart.Style{Colour: chart.Vermilion, Width: 0.8}, misses...),
		chart.NewMarks(chart.Style{Name: "Truth", Colour: chart.Vermilion, Width: 8}, chart.Diamond, truths...),
		chart.NewMarks(chart.Style{Name: "Untrusted", Colour: chart.Orange, Width: vg.Length(size)}, chart.Cross, untrusted...),
		chart.NewMarks(chart.Style{Name: "Ok", Colour: chart.Blue, Width: vg.Length(size)}, chart.Dot, trusted...),
		chart.NewMarks(chart.Style{Name: "Observer", Colour: chart.Faint(chart.Ink, 0.75), Width: 5}, chart.Ring, observers...),
	), account.Origin.At(p.origin)
}
