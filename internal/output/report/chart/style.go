package chart

import (
	"cmp"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Okabe and Ito's colours, which colour-blind readers can tell apart, and two
// neutrals. Charts also vary dashes and shapes, so they survive grey print.
var (
	Blue      = rgb(0x0072b2)
	Sky       = rgb(0x56b4e9)
	Green     = rgb(0x009e73)
	Orange    = rgb(0xe69f00)
	Vermilion = rgb(0xd55e00)
	Purple    = rgb(0xcc79a7)
	Ink       = rgb(0x26303a)
	Grey      = rgb(0x98a1aa)
)

var (
	gridColour = rgb(0xeceff2)
	axisColour = rgb(0xb9c0c7)
	tickColour = rgb(0x5b6671)
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

// Faint returns c with an opacity from 0 to 1.
func Faint(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(0xff * opacity)
	return c
}

// A Dash is a line's pattern, in units of its width.
type Dash []vg.Length

// The patterns other than a solid line.
var (
	Dashed    = Dash{2.8, 2.8}
	Dotted    = Dash{0.1, 2.2}
	DashDot   = Dash{4, 2.2, 0.1, 2.2}
	LongDash  = Dash{5, 2.5}
	ShortDash = Dash{1.5, 2.2}
)

// A Style is how a layer looks.
type Style struct {
	Name   string // in the legend; a layer with no name is not listed
	Colour color.NRGBA
	Width  vg.Length // of a line or a mark; 0 for the usual
	Dash   Dash

	// Loose layers do not stretch the axes.
	Loose bool
}

func (s Style) style() Style { return s }

func (s Style) line() draw.LineStyle {
	line := draw.LineStyle{Color: s.Colour, Width: cmp.Or(s.Width, 2)}
	for _, d := range s.Dash {
		line.Dashes = append(line.Dashes, d*line.Width)
	}
	return line
}

const fontSize = 13

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func smallText(c color.NRGBA) text.Style {
	return text.Style{Color: c, Font: sans(fontSize - 1), Handler: plot.DefaultTextHandler}
}
