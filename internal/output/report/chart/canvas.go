package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// place returns where a point of data lies on c, or false for a gap.
func place(c draw.Canvas, p *plot.Plot, point r2.Vec) (vg.Point, bool) {
	x, y := fraction(&p.X, point.X), fraction(&p.Y, point.Y)
	return vg.Point{X: c.X(x), Y: c.Y(y)}, !math.IsNaN(x + y)
}

// fraction returns how far along the axis v lies.
func fraction(a *plot.Axis, v float64) float64 {
	if math.IsInf(v, 0) {
		return max(0, min(v, 1))
	}
	const far = 1e6 // beyond which clipping would lose its precision
	return max(-far, min(a.Norm(v), far))
}

// project places a path on c, in pieces that end at its gaps.
func project(c draw.Canvas, p *plot.Plot, path Path) [][]vg.Point {
	var pieces [][]vg.Point
	joined := false
	for _, point := range path {
		at, ok := place(c, p, point)
		if ok && joined {
			pieces[len(pieces)-1] = append(pieces[len(pieces)-1], at)
		} else if ok {
			pieces = append(pieces, []vg.Point{at})
		}
		joined = ok
	}
	return pieces
}

func appendPolyline(path vg.Path, points []vg.Point) vg.Path {
	for i, point := range points {
		if i == 0 {
			path.Move(point)
		} else {
			path.Line(point)
		}
	}
	return path
}

func stroke(c draw.Canvas, style draw.LineStyle, path vg.Path) {
	if len(path) > 0 {
		c.SetLineStyle(style)
		c.Stroke(path)
	}
}

func fill(c draw.Canvas, colour color.Color, path vg.Path) {
	if len(path) > 0 {
		c.SetColor(colour)
		c.Fill(path)
	}
}

// write puts small text on the baseline through at.
func write(c draw.Canvas, colour color.NRGBA, at vg.Point, align draw.XAlignment, text string) {
	style := smallText(colour)
	at.X += vg.Length(align) * style.Width(text)
	c.SetColor(colour)
	c.FillString(style.Handler.Cache().Lookup(style.Font, style.Font.Size), at, text)
}
