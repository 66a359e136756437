package logfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile/clock"
	"github.com/logpolar-go/logpolar/internal/input/logfile/column"
	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// A header is one way to read a line as a table's titles.
type header struct {
	where     Where
	delimiter byte
	titles    []string
	width     int
	columns   []column.Column
	lacking   []string // sources in -columns that it does not have
	numbered  bool     // the rows start with a number that has no title
	known     int      // columns with a role
}

// usable reports whether h is a header rather than a title that happens to
// hold a known word. It needs a time, or a direction if it may be timeless.
func (h *header) usable(timeless bool) bool {
	return h != nil && h.known >= 2 && (h.delimiter != ' ' || 2*h.known > h.width) && slices.ContainsFunc(h.columns, func(c column.Column) bool {
		return c.Role == column.Time || c.Role == column.Date || c.Role == column.Hour || timeless && c.Role.Dimension() == column.Angle
	})
}

func isBearing(c column.Column) bool {
	return c.Role == column.Bearing || c.Role == column.TrueBearing || c.Role == column.RelativeBearing
}

// columnTitles returns the title of each cell in a row.
func (h *header) columnTitles() []string {
	titles := make([]string, h.width)
	for _, c := range h.columns {
		titles[c.Index] = c.Title
	}
	if !h.numbered {
		copy(titles, h.titles)
	}
	return titles
}

// maxColumns bounds the work of trying a line as a header.
const maxColumns = 4096

// readHeader returns the best reading of a line as a header, or nil.
func (r *Reader) readHeader(line string, where Where) *header {
	columns := r.columns
	whole := splitHeader(line, where, columns)
	if at := commentAfterText.FindStringIndex(line); at != nil && whole != nil {
		if cut := splitHeader(line[:at[0]], where, columns); cut.usable(r.options.Field) && (cut.known > whole.known || cut.delimiter == ' ') {
			return cut
		}
	}
	return whole
}

// splitHeader tries each delimiter on a header.
func splitHeader(line string, where Where, columns column.Mappings) (best *header) {
	for _, delimiter := range []byte(lex.Delimiters) {
		titles, err := lex.SplitCells(nil, line, delimiter)
		if err != nil || len(titles) < 2 || len(titles) > maxColumns || delimiter == ' ' && best != nil && best.known > 0 {
			continue
		}
		if delimiter == ' ' {
			titles = joinUnits(titles)
		}
		h := &header{where: where, delimiter: delimiter, titles: titles, width: len(titles)}
		h.columns, h.lacking = columns.Read(titles)
		for _, c := range h.columns {
			if c.Role != column.None {
				h.known++
			}
		}
		if best == nil || h.known > best.known {
			best = h
		}
	}
	return best
}

// joinUnits mends titles such as "Speed (kn)" that were split at their spaces.
func joinUnits(words []string) (titles []string) {
	open := false
	for _, word := range words {
		if open = open || strings.IndexAny(word, "([") == 0; open && titles != nil {
			titles[len(titles)-1] += " " + word
		} else {
			titles = append(titles, word)
		}
		open = open && !strings.ContainsAny(word, ")]")
	}
	return titles
}

// addRowNumbers makes room for a first column with no title, as R writes, if the
// first row has a cell too many and starts with 1 or with a number in quotes.
func (h *header) addRowNumbers(line string, cells []string) {
	extra := len(cells) - h.width
	if h.delimiter == ' ' && !slices.ContainsFunc(h.columns, func(c column.Column) bool { return c.Role == column.Date }) {
		for i := 1; i < len(cells); i++ {
			if _, _, isDate := clock.DateFields(cells[i-1]); isDate && strings.Contains(cells[i], ":") {
				extra-- // The space in a date and time parts no columns.
			}
		}
	}
	h.numbered = extra == 1 && cells[len(cells)-1] != "" && !strings.Contains(line, "#") &&
		(cells[0] == "1" || lex.AllDigits(cells[0]) && line[0] == '"')
	if h.numbered {
		h.columns, h.width = slices.Insert(h.columns, 0, column.Column{}), h.width+1
		for i := range h.columns {
			h.columns[i].Index = i
		}
	}
}

// addUnits takes a row of units below the header, and reports whether it was one.
func (h *header) addUnits(cells []string) bool {
	if lex.CountCells(cells, lex.LooksNumeric) > 0 {
		return false
	}
	columns, found := slices.Clone(h.columns), 0
	for i := range columns[:min(len(columns), len(cells))] {
		c, unit := &columns[i], column.Squash(cells[i])
		c.Mark(cells[i])
		if inUTC, _ := clock.CutZone(" " + cells[i]); c.Role.Dimension() == column.Instant {
			unit = column.Squash(inUTC)
		}
		if d := c.Role.Dimension(); d != column.Text && c.Unit == "" {
			if c.Unit = unit; d.Knows(unit) {
				found++
			}
		} else if unit == c.Unit && unit != "" {
			found++
		}
	}
	if found >= 2 {
		h.columns = columns
	}
	return found >= 2
}

func errLacks(h *header) error {
	return fmt.Errorf("-columns names %s, but the header has no such column", lex.Quote(h.lacking[0]))
}

// takeUnits gives a column with no unit the one in its first cell, as in "12 kn"
// or "Red 45".
func (h *header) takeUnits(cells []string) {
	for i := range h.columns[:min(len(h.columns), len(cells))] {
		c := &h.columns[i]
		if _, side := cutSide(cells[i]); side != 0 && c.Role == column.Bearing {
			c.Role = column.RelativeBearing
			continue
		}
		number, unit := cutUnit(cells[i])
		if _, north := column.CutNorth(unit); number != "" && c.Role.Dimension() == column.Angle {
			if c.North = max(c.North, north); strings.Contains(number, "°") {
				c.Unit = "deg" // with minutes, whatever the title calls that
			}
		}
		if d := c.Role.Dimension(); c.Unit == "" && number != "" && (d == column.Velocity || d == column.Length || d == column.Angle) && d.Knows(unit) {
			c.Unit = unit
		}
	}
}
