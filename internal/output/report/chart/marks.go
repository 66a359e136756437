package chart

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Shape is the form of a mark.
type Shape int

// The shapes.
const (
	Dot Shape = iota
	Cross
	Diamond
	Ring
)

// Marks is a shape at each of some points.
type Marks struct {
	Style
	Shape  Shape
	Points []r2.Vec

	// Pinned marks that lie outside the frame are drawn on its edge.
	Pinned bool
}

// NewMarks returns marks at the points.
func NewMarks(s Style, shape Shape, points ...r2.Vec) Marks {
	return Marks{Style: s, Shape: shape, Points: points}
}

// Plot implements plot.Plotter.
func (m Marks) Plot(c draw.Canvas, p *plot.Plot) {
	var places []vg.Point
	for _, point := range m.Points {
		at, ok := place(c, p, point)
		if m.Pinned {
			at = vg.Point{X: max(c.Min.X, min(at.X, c.Max.X)), Y: max(c.Min.Y, min(at.Y, c.Max.Y))}
		}
		if ok && c.Contains(at) {
			places = append(places, at)
		}
	}
	m.draw(c, places...)
}

// draw strokes all the marks as one path, which keeps thousands of them small.
func (m Marks) draw(c draw.Canvas, places ...vg.Point) {
	pen := draw.LineStyle{Color: m.Colour, Width: 1.6}
	r := cmp.Or(m.Width, 8) / 2
	var path vg.Path
	for _, at := range places {
		by := func(x, y vg.Length) vg.Point { return at.Add(vg.Point{X: x, Y: y}) }
		switch m.Shape {
		case Dot: // An empty stroke is all round cap.
			pen.Width = 2 * r
			path.Move(at)
			path.Close()
		case Cross:
			d := 0.75 * r
			path = appendPolyline(path, []vg.Point{by(-d, -d), by(d, d)})
			path = appendPolyline(path, []vg.Point{by(-d, d), by(d, -d)})
		case Diamond:
			path = appendPolyline(path, []vg.Point{by(-r, 0), by(0, r), by(r, 0), by(0, -r)})
			path.Close()
		case Ring:
			path.Move(by(r, 0))
			path.Arc(at, r, 0, 2*math.Pi)
		}
	}
	stroke(c, pen, path)
}

func (m Marks) points() []r2.Vec     { return m.Points }
func (Marks) swatchWidth() vg.Length { return 10 }
func (m Marks) swatch(c draw.Canvas) {
	m.Width = max(cmp.Or(m.Width, 8), 5)
	m.draw(c, c.Center())
}
