package report

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/tracking/survey"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// reachOf returns the distance from a place to a group's furthest observer.
func reachOf(g *survey.Group, from r2.Vec) (reach float64) {
	for _, b := range g.Bearings {
		reach = max(reach, r2.Norm(r2.Sub(b.From, from)))
	}
	return cmp.Or(reach, 100)
}

func isBounded(g *survey.Group) bool { return g.Located && g.Status != filter.Unobservable }

// A framing says how much of a fix to draw, and how large.
type framing uint8

const (
	fixThumbnail framing = iota // with no legend
	wholeFix
	fixCloseUp // of the circle
)

// fixChart draws a group's bearings and its region. Its origin is near them,
// since grid references make poor labels.
func fixChart(g *survey.Group, system units.System, f framing) chart.Chart {
	const mostLines = 150
	bounded, near := isBounded(g), f == fixCloseUp
	p, east := projection{origin: g.Bearings[0].From}, "East of the first observer"
	if bounded {
		p.origin, east = g.Place, "East of the fix"
	}
	reach := reachOf(g, p.origin)
	if p.unit = unit(system.Axis(reach)); near {
		p.unit = unit(system.Axis(g.Radius))
	}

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
	region := p.paths(g.Region())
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
		if f == fixThumbnail {
			return ""
		}
		return s
	}
	ink := chart.Faint(chart.Ink, max(0.2, min(0.6, 4/float64(len(g.Bearings)))))
	return p.chart(east,
		chart.Area{Style: named(bandStyle, name("95 % region")), Outlines: slices.DeleteFunc(slices.Clone(region), isHole)},
		chart.NewLine(chart.Style{Name: name("Radius"), Colour: chart.Blue, Width: 1, Dash: chart.Dashed, Loose: !near && g.Radius > reach}, circle),
		chart.NewLine(chart.Style{Name: name("Bearings"), Colour: ink, Width: 0.8, Loose: true}, slices.Concat(lines, mirrors)...),
		chart.NewLine(chart.Style{Name: name("Outliers"), Colour: chart.Faint(chart.Orange, 0.8), Width: 0.8, Loose: true}, outliers...),
		chart.NewLine(chart.Style{Colour: chart.Sky, Width: 1.4, Loose: !bounded || g.Radius > 3*reach}, region...),
		chart.NewMarks(chart.Style{}, chart.Dot, stubs...), // Unseen, they leave room for the lines.
		chart.NewMarks(chart.Style{Name: name("Observer"), Colour: chart.Ink, Width: 6, Loose: near}, chart.Ring, observers...),
		chart.NewMarks(named(truthEndStyle, name("Truth")), chart.Diamond, truth...),
		chart.NewMarks(chart.Style{Name: name("Fix"), Colour: chart.Blue, Width: 7, Loose: !bounded}, chart.Dot, place...),
	)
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
