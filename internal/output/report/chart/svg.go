package chart

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// svg is gonum's SVG canvas, made to write small files that embed in HTML.
type svg struct{ *vgsvg.Canvas }

func newSVG(width, height vg.Length) svg { return svg{vgsvg.New(width, height)} }

func (s svg) Stroke(p vg.Path) { s.Canvas.Stroke(rounded(p)) }
func (s svg) Fill(p vg.Path)   { s.Canvas.Fill(rounded(p)) }

// rounded keeps a tenth of a pixel, and drops the steps that this makes empty.
func rounded(p vg.Path) vg.Path {
	tenth := func(x vg.Length) vg.Length { return vg.Length(math.Round(10*x.Points()) / 10) }
	p = slices.Clone(p)
	for i, step := range p {
		p[i].Pos = vg.Point{X: tenth(step.Pos.X), Y: tenth(step.Pos.Y)}
	}
	return slices.CompactFunc(p, func(a, b vg.PathComp) bool {
		return a.Type == vg.LineComp && b.Type == vg.LineComp && a.Pos == b.Pos
	})
}

// gonum names its font on every label, with no fallback. The root element names
// it once instead, beside the fonts that have the same widths.
var labelFont = regexp.MustCompile(`\s+style="font-family:[^"]*?font-size`)

// Unicode's superscripts are tiny, and many fonts have only some of them.
var finalExponent = regexp.MustCompile(`[` + superscripts + `]+</text>`)

// raise sets a final exponent in ordinary digits, above the line.
func raise(match []byte) []byte {
	digits := strings.TrimSuffix(string(match), "</text>")
	return fmt.Appendf(nil, `<tspan dy="-4.5" font-size="9.5">%s</tspan></text>`, minus(translate(digits, superscripts, baseline)))
}

const rootStyle = `font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linecap="round" stroke-linejoin="round"`

// element returns the drawing under a root element of our own.
func (s svg) element(description string) []byte {
	var document, out bytes.Buffer
	_, _ = s.WriteTo(&document) // A buffer cannot fail.
	_, root, _ := bytes.Cut(document.Bytes(), []byte("<svg "))
	_, body, _ := bytes.Cut(root, []byte(">\n"))

	w, h := s.Size()
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0f %.0f" role="img" aria-label="%s" %s>`+"\n",
		w, h, w, h, html.EscapeString(description), rootStyle)
	body = labelFont.ReplaceAll(body, []byte(` style="font-size`))
	out.Write(finalExponent.ReplaceAllFunc(body, raise))
	return out.Bytes()
}
