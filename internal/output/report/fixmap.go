package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/output/summary"
	"github.com/logpolar-go/logpolar/internal/tracking/survey"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A plan draws places about an origin, since grid references make poor labels.
type plan struct {
	unit
	origin r2.Vec
}

func (p plan) path(places ...r2.Vec) (path chart.Path) {
	for _, place := range places {
		path = append(path, p.point(r2.Sub(place, p.origin)))
	}
	return path
}

func (p plan) chart(of string, layers ...chart.Layer) chart.Chart {
	return chart.Chart{X: chart.Axis{Label: p.label("East of " + of)}, Y: chart.Axis{Label: p.label("North")}, EqualScale: true, Layers: layers}
}

// fixCharts draws a group's bearings and its region. If the region is too small
// to see, and large is set, it draws that again. Only large charts have a legend.
func fixCharts(g *survey.Group, system units.System, large bool) (whole chart.Chart, closeUp *chart.Chart) {
	const mostLines, small = 150, 0.08
	bounded := g.Located && g.Status != filter.Unobservable
	p, of, reach := plan{origin: g.Bearings[0].From}, "the first observer", 0.0
	if bounded {
		p.origin, of = g.Place, "the fix"
	}
	for _, b := range g.Bearings {
		reach = max(reach, r2.Norm(r2.Sub(b.From, p.origin)))
	}
	if reach == 0 {
		reach = 100
	}
	p.unit = unit(system.Axis(reach))

	var observers, stubs chart.Path
	var lines, mirrors, outliers []chart.Path
	for i := 0; i < len(g.Bearings); i += 1 + len(g.Bearings)/mostLines {
		b := g.Bearings[i]
		line := func(angle float64) chart.Path { return p.path(b.From, towards(b.From, angle, 20*reach)) }
		if _, out := slices.BinarySearch(g.Outliers, i); out {
			outliers = append(outliers, line(b.Angle))
		} else {
			lines = append(lines, line(b.Angle))
		}
		if b.Mirrored {
			mirrors = append(mirrors, line(b.Mirror))
		}
		observers = append(observers, p.path(b.From)...)
		stubs = append(stubs, p.path(towards(b.From, b.Angle, 2*reach))...)
	}
	var region []chart.Path
	for _, outline := range g.Region() {
		region = append(region, p.path(outline...))
	}
	var place, circle, truth chart.Path
	if g.Located {
		place, circle = p.path(g.Place), p.path(circleAbout(g.Place, g.Radius)...)
	}
	if at, known := g.Truth(); known {
		truth = p.path(at)
	}
	if bounded {
		stubs = nil
	}

	name := func(s string) string {
		if large {
			return s
		}
		return ""
	}
	ink := chart.Faint(chart.Ink, max(0.2, min(0.6, 4/float64(len(g.Bearings)))))
	draw := func(near bool) chart.Chart {
		return p.chart(of,
			chart.Area{Style: named(bandStyle, name("95 % region")), Outlines: slices.DeleteFunc(slices.Clone(region), isHole)},
			chart.NewLine(chart.Style{Colour: chart.Sky, Width: 1, Loose: !bounded || g.Radius > 3*reach}, region...),
			chart.NewLine(chart.Style{Name: name("Radius"), Colour: chart.Blue, Width: 1, Dash: chart.Dashed, Loose: !near}, circle),
			chart.NewLine(chart.Style{Name: name("Bearings"), Colour: ink, Width: 0.8, Loose: true}, slices.Concat(lines, mirrors)...),
			chart.NewLine(chart.Style{Name: name("Outliers"), Colour: chart.Faint(chart.Orange, 0.8), Width: 0.8, Loose: true}, outliers...),
			chart.NewMarks(chart.Style{}, chart.Dot, stubs...), // Unseen, they leave room for the lines.
			chart.NewMarks(chart.Style{Name: name("Observer"), Colour: chart.Ink, Width: 6, Loose: near}, chart.Ring, observers...),
			chart.NewMarks(named(truthEndStyle, name("Truth")), chart.Diamond, truth...),
			chart.NewMarks(chart.Style{Name: name("Fix"), Colour: chart.Blue, Width: 7, Loose: !bounded}, chart.Dot, place...),
		)
	}
	if whole = draw(false); large && bounded && g.Radius < small*reach {
		closeUp = new(draw(true))
	}
	return whole, closeUp
}

func circleAbout(centre r2.Vec, radius float64) chart.Path {
	const corners = 48
	circle := make(chart.Path, corners+1)
	for i := range circle {
		circle[i] = towards(centre, 2*math.Pi*float64(i)/corners, radius)
	}
	return circle
}

// isHole reports whether an outline runs clockwise.
func isHole(outline chart.Path) bool {
	var area float64
	for i := range len(outline) - 1 {
		area += r2.Cross(outline[i], outline[i+1])
	}
	return area < 0
}

// overviewChart draws every fix that has a range. A few also get their circles.
func overviewChart(account summary.Fixes) chart.Chart {
	const mostCircles = 60
	var xs, ys []float64
	for _, g := range account.Groups {
		for _, b := range g.Bearings {
			xs, ys = append(xs, b.From.X), append(ys, b.From.Y)
		}
	}
	p := plan{origin: r2.Vec{X: survey.Median(xs), Y: survey.Median(ys)}}
	p.unit = unit(account.Units.Axis(max(xs[len(xs)-1]-xs[0], ys[len(ys)-1]-ys[0]) / 2))

	var observers, trusted, untrusted, truths chart.Path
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
	return p.chart("the middle observer",
		chart.Area{Style: chart.Style{Name: "95 % radius", Colour: chart.Faint(chart.Sky, 0.16), Loose: true}, Outlines: circles},
		chart.NewMarks(chart.Style{Name: "Observer", Colour: chart.Grey, Width: 3}, chart.Dot, observers...),
		chart.NewLine(chart.Style{Colour: chart.Vermilion, Width: 0.8}, misses...),
		chart.NewMarks(chart.Style{Name: "Truth", Colour: chart.Vermilion, Width: 8}, chart.Diamond, truths...),
		chart.NewMarks(chart.Style{Name: "Untrusted", Colour: chart.Orange, Width: vg.Length(size)}, chart.Cross, untrusted...),
		chart.NewMarks(chart.Style{Name: "Ok", Colour: chart.Blue, Width: vg.Length(size)}, chart.Dot, trusted...),
	)
}
