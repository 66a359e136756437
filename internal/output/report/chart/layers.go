package chart

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Layer is one thing drawn on a chart.
type Layer interface {
	plot.Plotter
	style() Style
	points() []r2.Vec
	swatchWidth() vg.Length
	swatch(draw.Canvas) // draws a sample for the legend
}

// A Line is one or more paths, stroked.
type Line struct {
	Style
	Paths []Path
}

// NewLine returns a line along the paths.
func NewLine(s Style, paths ...Path) Line { return Line{s, paths} }

// Plot implements plot.Plotter.
func (l Line) Plot(c draw.Canvas, p *plot.Plot) {
	var whole vg.Path
	for _, path := range l.Paths {
		for _, piece := range c.ClipLinesXY(project(c, p, path)...) {
			whole = appendPolyline(whole, piece)
		}
	}
	stroke(c, l.line(), whole)
}

func (l Line) points() []r2.Vec     { return slices.Concat(l.Paths...) }
func (Line) swatchWidth() vg.Length { return 24 }
func (l Line) swatch(c draw.Canvas) {
	c.StrokeLine2(l.line(), c.Min.X+1, c.Center().Y, c.Max.X-1, c.Center().Y)
}

// An Area is one or more outlines, filled.
type Area struct {
	Style
	Outlines []Path
}

// NewBand returns the area between two paths that run the same way.
func NewBand(s Style, lower, upper Path) Area {
	back := slices.Clone(upper)
	slices.Reverse(back)
	return Area{s, []Path{slices.Concat(lower, back)}}
}

// Plot implements plot.Plotter.
func (a Area) Plot(c draw.Canvas, p *plot.Plot) {
	for _, outline := range a.Outlines {
		c.FillPolygon(a.Colour, c.ClipPolygonXY(slices.Concat(project(c, p, outline)...)))
	}
}

func (a Area) points() []r2.Vec     { return slices.Concat(a.Outlines...) }
func (Area) swatchWidth() vg.Length { return 16 }
func (a Area) swatch(c draw.Canvas) { fill(c, a.Colour, c.Path()) }

// A Ribbon marks stretches of the horizontal axis, just above the frame.
type Ribbon struct {
	Style
	Stretches [][2]float64
}

// Plot implements plot.Plotter.
func (r Ribbon) Plot(c draw.Canvas, p *plot.Plot) {
	var bars vg.Path
	for _, s := range r.Stretches {
		from, to := max(c.X(p.X.Norm(s[0])), c.Min.X), min(c.X(p.X.Norm(s[1])), c.Max.X)
		if from <= to {
			bars = append(bars, r.bar(from, max(to, from+1), c.Max.Y+topMargin/2)...)
		}
	}
	fill(c, r.Colour, bars)
}

func (r Ribbon) bar(from, to, y vg.Length) vg.Path {
	half := cmp.Or(r.Width, 6) / 2
	return vg.Rectangle{Min: vg.Point{X: from, Y: y - half}, Max: vg.Point{X: to, Y: y + half}}.Path()
}

func (r Ribbon) points() []r2.Vec {
	var ends []r2.Vec
	for _, s := range r.Stretches {
		ends = append(ends, r2.Vec{X: s[0], Y: math.Inf(1)}, r2.Vec{X: s[1], Y: math.Inf(1)})
	}
	return ends
}

func (Ribbon) swatchWidth() vg.Length { return 16 }
func (r Ribbon) swatch(c draw.Canvas) { fill(c, r.Colour, r.bar(c.Min.X, c.Max.X, c.Center().Y)) }
