// Package report shows a run or a study as a web page that works offline.
package report

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/internal/output/report/page"
)

// A Run is what one log came to.
type Run struct {
	// Inputs are the paths that were read, with "-" for standard input.
	Inputs []string
	// Notes are sentences about the log as a whole.
	Notes    []string
	Contacts []*Contact
}

// mostDrawn contacts, those with the most bearings, get plots. All are listed.
const mostDrawn = 16

// Write saves the report at path, such as run.html, and its plots in the folder
// run-figures. It replaces none of the inputs.
func (r *Run) Write(path string) error { return r.page().Write(path, figureDir(path), r.Inputs) }

// CheckPath returns the error that writing a report to path can be seen to
// give, so that a command can refuse before its work instead of after.
func CheckPath(path string, inputs []string) error {
	if path == "-" {
		return errors.New("a report cannot go to standard output: name a file, such as report.html")
	}
	return page.CheckPaths(path, figureDir(path), inputs)
}

func figureDir(path string) string {
	return strings.TrimSuffix(path, filepath.Ext(path)) + "-figures"
}

func (r *Run) page() *page.Page {
	p := &page.Page{Kind: "Tracking report", Title: r.title()}
	contacts := slices.DeleteFunc(slices.Clone(r.Contacts), func(c *Contact) bool { return c.rows() == 0 })
	switch len(contacts) {
	case 0:
		p.Add(page.Lead("There were no bearings to track."))
	case 1:
		p.Add(contacts[0].blocks("")...)
	default:
		addContacts(p, contacts)
	}
	p.Add(section("About the log", r.Notes)...)
	return p
}

func (r *Run) title() string {
	const mostNamed = 3
	var names []string
	for _, path := range r.Inputs[:min(len(r.Inputs), mostNamed)] {
		if path != "-" {
			names = append(names, filepath.Base(path))
		}
	}
	if more := len(r.Inputs) - mostNamed; more > 0 {
		names = append(names, fmt.Sprint(more, " more"))
	}
	return cmp.Or(inWords(names), "Bearings-only track")
}

// addContacts adds a table of the answers, and then a part for each contact.
func addContacts(p *page.Page, contacts []*Contact) {
	busiest := slices.SortedStableFunc(slices.Values(contacts), func(a, b *Contact) int { return b.rows() - a.rows() })
	drawn := busiest[:min(len(busiest), mostDrawn)]

	table := page.Table{Columns: []string{"Contact", "Range", "95 % interval", "Course", "Speed", "Bearings", "Status"}}
	if len(drawn) < len(contacts) {
		table.Note = fmt.Sprintf("Only the %d contacts with the most bearings are drawn. To see another, track it alone.", len(drawn))
	}
	var parts []page.Block
	for i, c := range contacts {
		id := fmt.Sprint("contact-", i+1)
		name := cmp.Or(c.Name, fmt.Sprint("Contact ", i+1))
		row := c.tableRow(name)
		if slices.Contains(drawn, c) {
			row[0].Link = id
			parts = append(append(parts, page.Part{ID: id, Title: name}), c.blocks(id+"-")...)
		}
		table.Rows = append(table.Rows, row)
	}
	p.Add(page.Lead(fmt.Sprintf("The log holds %d contacts. This is where each was at its last bearing.", len(contacts))), table)
	p.Add(parts...)
}

// blocks returns the whole account of a contact. Its figures' names take the prefix.
func (c *Contact) blocks(prefix string) []page.Block {
	return slices.Concat(
		c.answer(prefix == ""),
		[]page.Block{page.Heading("Chart")},
		c.mapFigures(prefix),
		[]page.Block{page.Heading("Range"), c.rangeFigure(prefix)},
		section("Against the truth", c.Score),
		[]page.Block{page.Heading("Residuals"), c.residualFigure(prefix), page.Heading("Metrics at each turn")},
		c.turnBlocks(prefix),
		section("Assumptions", c.Assumptions),
	)
}

// section returns the sentences under a heading, or nothing if there are none.
func section(heading string, sentences []string) []page.Block {
	if len(sentences) == 0 {
		return nil
	}
	return []page.Block{page.Heading(heading), page.List(sentences)}
}
