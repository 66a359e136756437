// Package chart draws the reports' plots as SVG, with gonum/plot.
//
// A Chart only describes a plot, so the same one can be drawn for a desk and
// for a phone. Any data can be drawn: a point that is not a number is a gap,
// an infinite coordinate is the edge of the frame, and the rest is clipped.
package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The widths, in CSS pixels, at which charts are drawn. Their text is the same
// size at both. Narrow also suits one column of a two-column paper.
const (
	Wide   = 760
	Narrow = 360
)

// A Chart is layers of data on a pair of axes.
type Chart struct {
	X, Y   Axis
	Layers []Layer // from the back to the front

	// EqualScale gives a unit the same length on both axes, as on a map.
	EqualScale bool
	// Short suits a chart that supports another.
	Short bool
}

// Add puts layers in front of those already there.
func (c *Chart) Add(layers ...Layer) { c.Layers = append(c.Layers, layers...) }

// The room around the frame. It is fixed, so that stacked charts line up.
const (
	leftMargin   = 64
	rightMargin  = 18
	bottomMargin = 48
	topMargin    = 14
)

// SVG draws the chart as one svg element of the given width. It is valid both
// inside HTML and as a file of its own.
func (c Chart) SVG(width vg.Length, description string) []byte {
	p, frame := c.layOut(width)
	legend := newLegend(c.Layers, frame.Min.X, width-rightMargin/2)
	if legend.height() > legendRow { // It needs the margin's room too.
		legend = newLegend(c.Layers, 2, width-2)
	}
	height := frame.Max.Y + topMargin + legend.height()

	svg := newSVG(width, height)
	whole := draw.NewCanvas(svg, width, height)
	fill(whole, color.White, whole.Path())
	p.Draw(around(p, whole, frame))
	legend.draw(whole)
	return svg.element(description)
}

// layOut settles the axes' limits, and the frame that the data is drawn in.
func (c Chart) layOut(width vg.Length) (*plot.Plot, vg.Rectangle) {
	var xs, ys []float64
	for _, layer := range c.Layers {
		if layer.style().Loose {
			continue
		}
		for _, point := range layer.points() {
			xs, ys = append(xs, point.X), append(ys, point.Y)
		}
	}
	x, y := c.X.limits(xs), c.Y.limits(ys)

	frame := vg.Rectangle{
		Min: vg.Point{X: leftMargin, Y: bottomMargin},
		Max: vg.Point{X: width - rightMargin, Y: bottomMargin + c.height(width, y.length()/x.length())},
	}
	p := c.plot(x, y, frame.Size())
	// Long numbers on the vertical axis need more than the usual margin.
	if needed := p.DataCanvas(draw.NewCanvas(nil, width, frame.Max.Y)).Min.X; needed > leftMargin {
		frame.Min.X = needed + fontSize/2
		p = c.plot(x, y, frame.Size())
	}
	return p, frame
}

// height returns the frame's height, which for a map follows the data's aspect.
func (c Chart) height(width vg.Length, aspect float64) vg.Length {
	w := width.Points()
	height := 160 + w/8
	if c.EqualScale {
		height = min(max(w*aspect, 140+w/4), 240+w/3)
	} else if c.Short {
		height = 110 + w/12
	}
	return vg.Length(math.Round(height))
}

func (c Chart) plot(x, y interval, size vg.Point) *plot.Plot {
	const xTickGap, yTickGap, mapTickGap = 62, 34, 48 // at least, in pixels
	if c.EqualScale {
		perPixel := max(x.length()/size.X.Points(), y.length()/size.Y.Points())
		x, y = x.resized(perPixel*size.X.Points()), y.resized(perPixel*size.Y.Points())
		// One step for both axes makes the grid square.
		c.X.Ticks = func(lo, hi float64, _ int) []plot.Tick { return ticksEvery(roundStep(mapTickGap*perPixel), lo, hi) }
		c.Y.Ticks = c.X.Ticks
	}
	p := plot.New()
	p.BackgroundColor = nil
	c.X.apply(&p.X, x, int(size.X/xTickGap))
	c.Y.apply(&p.Y, y, int(size.Y/yTickGap))
	p.Y.Width, p.Y.Tick.Length, p.Y.Padding = 0, 0, 3
	// gonum sets its labels a little high for this font.
	p.X.Tick.Label.YAlign -= 0.25
	p.Y.Tick.Label.YAlign -= 0.1
	p.X.Label.Padding += 3

	p.Add(grid{vertical: c.EqualScale})
	for _, layer := range c.Layers {
		p.Add(layer)
	}
	return p
}

// around returns the canvas on which p puts its data exactly in frame. gonum
// derives the frame from the canvas and the labels, so this inverts that.
func around(p *plot.Plot, c draw.Canvas, frame vg.Rectangle) draw.Canvas {
	for range 4 {
		data := p.DataCanvas(c)
		low, high := frame.Min.Sub(data.Min), frame.Max.Sub(data.Max)
		c.Min, c.Max = c.Min.Add(low), c.Max.Add(high)
		if low.Dot(low)+high.Dot(high) < 0.01 {
			break
		}
	}
	return c
}

// grid rules a faint line at each tick.
type grid struct{ vertical bool }

func (g grid) Plot(c draw.Canvas, p *plot.Plot) {
	rules := NewLine(Style{Colour: gridColour, Width: 1})
	for _, tick := range p.Y.Tick.Marker.Ticks(p.Y.Min, p.Y.Max) {
		rules.Paths = append(rules.Paths, Horizontal(tick.Value))
	}
	if g.vertical {
		for _, tick := range p.X.Tick.Marker.Ticks(p.X.Min, p.X.Max) {
			rules.Paths = append(rules.Paths, Vertical(tick.Value))
		}
	}
	rules.Plot(c, p)
}

// A Path is points joined in order.
type Path = []r2.Vec

// Horizontal returns a path across the whole frame at height y.
func Horizontal(y float64) Path { return Path{{X: math.Inf(-1), Y: y}, {X: math.Inf(1), Y: y}} }

// Vertical returns a path up the whole frame at x.
func Vertical(x float64) Path { return Path{{X: x, Y: math.Inf(-1)}, {X: x, Y: math.Inf(1)}} }
