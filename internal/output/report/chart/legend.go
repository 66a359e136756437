package chart

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A legend lists the named layers above the frame, where it hides no data. It
// wraps like text.
type legend []legendEntry

type legendEntry struct {
	layer Layer
	left  vg.Length
	row   int
}

const (
	legendRow    = 19
	swatchHeight = 10
	swatchGap    = 6
	entryGap     = 16
)

func newLegend(layers []Layer, left, right vg.Length) legend {
	var l legend
	x, row := left, 0
	for _, layer := range layers {
		name := layer.style().Name
		if name == "" || len(layer.points()) == 0 {
			continue
		}
		width := layer.swatchWidth() + swatchGap + smallText(Ink).Width(name)
		if x > left && x+width > right {
			x, row = left, row+1
		}
		l = append(l, legendEntry{layer, x, row})
		x += width + entryGap
	}
	return l
}

func (l legend) height() vg.Length {
	if len(l) == 0 {
		return 0
	}
	return vg.Length(l[len(l)-1].row+1) * legendRow
}

// draw puts the legend at the top of c.
func (l legend) draw(c draw.Canvas) {
	for _, entry := range l {
		bottom := c.Max.Y - vg.Length(entry.row)*legendRow - swatchHeight - 4
		box := draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{
			Min: vg.Point{X: entry.left, Y: bottom},
			Max: vg.Point{X: entry.left + entry.layer.swatchWidth(), Y: bottom + swatchHeight},
		}}
		entry.layer.swatch(box)
		write(c, Ink, vg.Point{X: box.Max.X + swatchGap, Y: bottom + 1}, draw.XLeft, entry.layer.style().Name)
	}
}
