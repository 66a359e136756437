package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Cloud is many dots, each coloured by a positive value on a logarithmic
// scale from Low to High. It does not stretch the axes.
type Cloud struct {
	Name      string
	Samples   []Sample
	Low, High float64
}

// A Sample is one dot of a Cloud.
type Sample struct {
	At    r2.Vec
	Value float64
}

// viridis is van der Walt and Smith's colour map at even steps. It grows lighter
// all the way, so it reads without colour vision.
var viridis = [...]color.NRGBA{
	rgb(0x440154), rgb(0x482878), rgb(0x3e4989), rgb(0x31688e), rgb(0x26828e),
	rgb(0x1f9e89), rgb(0x35b779), rgb(0x6ece58), rgb(0xb5de2b), rgb(0xfde725),
}

// Plot implements plot.Plotter.
func (cl Cloud) Plot(c draw.Canvas, p *plot.Plot) {
	// Each colour is one path. Drawing in batches stops one burying the rest.
	const batch = 1000
	for samples := range slices.Chunk(cl.Samples, batch) {
		var levels [len(viridis)][]r2.Vec
		for _, s := range samples {
			level := math.Log(s.Value/cl.Low) / math.Log(cl.High/cl.Low) * float64(len(levels))
			if !math.IsNaN(level) {
				i := int(max(0, min(level, float64(len(levels)-1))))
				levels[i] = append(levels[i], s.At)
			}
		}
		for i, points := range levels {
			NewMarks(Style{Colour: viridis[i], Width: 1.8}, Dot, points...).Plot(c, p)
		}
	}
}

func (cl Cloud) style() Style { return Style{Name: cl.Name, Loose: true} }

func (cl Cloud) points() []r2.Vec {
	points := make([]r2.Vec, len(cl.Samples))
	for i, s := range cl.Samples {
		points[i] = s.At
	}
	return points
}

func (Cloud) swatchWidth() vg.Length { return 170 }

func (cl Cloud) swatch(c draw.Canvas) {
	const forNumber = 30
	bar := draw.Crop(c, forNumber, -forNumber, 0, 0)
	for i, colour := range viridis {
		step := bar.Rectangle
		step.Min.X = bar.X(float64(i) / float64(len(viridis)))
		fill(c, colour, step.Path())
	}
	write(c, tickColour, vg.Point{X: bar.Min.X - 4, Y: c.Min.Y + 1}, draw.XRight, Number(cl.Low, 1))
	write(c, tickColour, vg.Point{X: bar.Max.X + 4, Y: c.Min.Y + 1}, draw.XLeft, Number(cl.High, 1))
}
