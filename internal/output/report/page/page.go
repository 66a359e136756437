// Package page lays out a report as one HTML file that needs no other, and
// saves each of its figures beside it.
//
// Every string is text. None is ever read as markup.
package page

import "github.com/logpolar-go/logpolar/internal/output/report/chart"

// A Page is a whole report.
type Page struct {
	Kind   string // a word or two above the title
	Title  string
	Blocks []Block
}

// Add appends blocks to the page.
func (p *Page) Add(blocks ...Block) { p.Blocks = append(p.Blocks, blocks...) }

// A Block is one part of a page. Its method names its template.
type Block interface{ template() string }

// A Part opens one of several like parts of a page, which a Cell can link to.
type Part struct{ ID, Title string }

// A Heading opens a section.
type Heading string

// A Lead is a paragraph in large type that gives the answer.
type Lead string

// A Paragraph is ordinary text.
type Paragraph string

// A List is a sentence or two for each item.
type List []string

// A Tone says how welcome a Verdict or a Cell is. Its words must say so too.
type Tone string

// The tones, other than none.
const (
	Good    Tone = "good"
	Neutral Tone = "neutral"
	Bad     Tone = "bad"
)

// A Verdict says whether to believe the answer, and why. It is set apart.
type Verdict struct {
	Tone            Tone
	Summary, Reason string
}

// Facts is a row of headline figures.
type Facts []Fact

// A Fact is a named figure with a remark below it.
type Fact struct{ Name, Value, Remark string }

// A Table has a name in its first column, and figures in the rest. On a phone
// a table of many columns becomes one card for each row.
type Table struct {
	Columns []string
	Rows    [][]Cell
	Note    string
	// Fold, if set, hides the table until these words are clicked.
	Fold string
}

// A Cell is one entry of a Table.
type Cell struct {
	Text string
	Tone Tone
	Link string // the ID of a Part or a panel
}

// Cells returns a row of plain cells.
func Cells(texts ...string) []Cell {
	row := make([]Cell, len(texts))
	for i, text := range texts {
		row[i].Text = text
	}
	return row
}

// A Figure is a chart as wide as the page.
type Figure struct {
	Name    string // of its file, if it has one, without the extension; never from a user
	ID      string // lets a Cell link to a panel
	Title   string // describes it to those who cannot see it, and heads a panel
	Caption string
	Chart   chart.Chart
}

// Panels is small figures in pairs, with one caption.
type Panels struct {
	Figures []Figure
	Caption string
}

func (Part) template() string      { return "part" }
func (Heading) template() string   { return "heading" }
func (Lead) template() string      { return "lead" }
func (Paragraph) template() string { return "paragraph" }
func (List) template() string      { return "list" }
func (Verdict) template() string   { return "verdict" }
func (Facts) template() string     { return "facts" }
func (Table) template() string     { return "table" }
func (Figure) template() string    { return "figure" }
func (Panels) template() string    { return "panels" }
