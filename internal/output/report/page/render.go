package page

import (
	"bytes"
	_ "embed"
	"fmt"
	"html/template"
	"regexp"
	"strings"
	"unicode"

	"gonum.org/v1/plot/vg"

	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/util/version"
)

var (
	//go:embed page.html
	layout string
	//go:embed page.css
	styleSheet string
)

// A drawing is a figure as a file of its own.
type drawing struct {
	name string
	svg  []byte
}

// render returns the page's HTML, and its figures.
func (p *Page) render() ([]byte, []drawing, error) {
	var drawings []drawing
	draw := func(f Figure, width vg.Length, save bool) template.HTML {
		svg := f.Chart.SVG(width, f.Title)
		if save && f.Name != "" {
			drawings = append(drawings, drawing{f.Name + ".svg", []byte(legible(string(svg)))})
		}
		return template.HTML(svg) // The chart escapes its own text.
	}
	t, err := template.New("page").Funcs(template.FuncMap{
		"wide":    func(f Figure) template.HTML { return draw(f, chart.Wide, true) },
		"narrow":  func(f Figure) template.HTML { return draw(f, chart.Narrow, false) },
		"panel":   func(f Figure) template.HTML { return draw(f, chart.Narrow, true) },
		"prose":   keepUnits,
		"style":   func() template.CSS { return template.CSS(styleSheet) },
		"version": version.String,
	}).Parse(layout)
	if err != nil {
		return nil, nil, err
	}

	var html bytes.Buffer
	if err := t.ExecuteTemplate(&html, "top", p); err != nil {
		return nil, nil, err
	}
	for _, block := range p.Blocks {
		if err := t.ExecuteTemplate(&html, block.template(), block); err != nil {
			return nil, nil, err
		}
	}
	if err := t.ExecuteTemplate(&html, "bottom", p); err != nil {
		return nil, nil, err
	}
	return []byte(legible(html.String())), drawings, nil
}

var quantity = regexp.MustCompile(`([\d°′]) (%|(?:m|nmi|yd|kn|s|[NSEW])\b)|\b([xy]) (-?\d)`)

// keepUnits stops a line from breaking between a number and its unit or its axis.
func keepUnits(text any) string { return quantity.ReplaceAllString(fmt.Sprint(text), "$1$3\u00a0$2$4") }

// legible replaces what a log may hold but a document may not: bytes that are
// not UTF-8, control characters, and marks that would reverse the text after them.
func legible(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && !strings.ContainsRune("\t\n\r", r) ||
			unicode.In(r, unicode.Bidi_Control, unicode.Noncharacter_Code_Point) {
			return unicode.ReplacementChar
		}
		return r
	}, s)
}
