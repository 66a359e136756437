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
	"github.com/logpolar-go/logpolar/internal/output/summary"
	"github.com/logpolar-go/logpolar/internal/tracking/solution"
)

// A Run collects the rows of one log. The zero value is ready.
type Run struct {
	contacts []*contact // by their index in the log
}

// Add takes the next row.
func (r *Run) Add(row *solution.Row) {
	for len(r.contacts) <= row.Contact.Index {
		r.contacts = append(r.contacts, new(contact))
	}
	r.contacts[row.Contact.Index].add(row)
}

// mostDrawn contacts, those with the most bearings, get plots. All are listed.
const mostDrawn = 16

// Write saves the report at path, such as run.html, and its plots in the folder
// run-figures. It replaces none of the inputs, where "-" is standard input. The
// notes are sentences about the log as a whole.
func (r *Run) Write(path string, inputs []string, accounts []summary.Contact, notes []string) error {
	var contacts []*contact
	for _, account := range accounts {
		c := r.contacts[account.Contact.Index]
		c.account, contacts = account, append(contacts, c)
	}
	p := &page.Page{Kind: "Tracking report", Title: title(inputs)}
	if len(contacts) == 1 {
		p.Add(contacts[0].blocks("")...)
	} else {
		addContacts(p, contacts)
	}
	p.Add(section("About the log", notes)...)
	return p.Write(path, figureDir(path), inputs)
}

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

func title(inputs []string) string {
	const mostNamed = 3
	var names []string
	for _, path := range inputs[:min(len(inputs), mostNamed)] {
		if path != "-" {
			names = append(names, filepath.Base(path))
		}
	}
	if more := len(inputs) - mostNamed; more > 0 {
		names = append(names, fmt.Sprint(more, " more"))
	}
	return cmp.Or(summary.InWords(names), "Bearings-only track")
}

// addContacts adds a table of the answers, and then a part for each contact.
func addContacts(p *page.Page, contacts []*contact) {
	busiest := slices.SortedStableFunc(slices.Values(contacts), func(a, b *contact) int { return b.Rows - a.Rows })
	drawn := busiest[:min(len(busiest), mostDrawn)]

	table := page.Table{Columns: []string{"Contact", "Bearing", "Range", "95 % interval", "Course", "Speed", "Status"}}
	if len(drawn) < len(contacts) {
		table.Note = fmt.Sprintf("Only the %d contacts with the most bearings are drawn. To see another, track it alone.", len(drawn))
	}
	var parts []page.Block
	for i, c := range contacts {
		id := fmt.Sprint("contact-", i+1)
		name := cmp.Or(c.Contact.Name, fmt.Sprint("Contact ", i+1))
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
func (c *contact) blocks(prefix string) []page.Block {
	return slices.Concat(
		c.answer(),
		[]page.Block{page.Heading("Chart")},
		c.mapFigures(prefix),
		[]page.Block{page.Heading("Range"), c.rangeFigure(prefix)},
		section("Against the truth", c.Scores()),
		[]page.Block{page.Heading("Residuals")},
		c.residualFigures(prefix),
		c.turnBlocks(prefix),
		section("Assumptions", append(c.Noises(), c.FirstGuess()...)),
	)
}

// section returns the sentences under a heading, or nothing if there are none.
func section(heading string, sentences []string) []page.Block {
	if len(sentences) == 0 {
		return nil
	}
	return []page.Block{page.Heading(heading), page.List(sentences)}
}
