package logfile

import (
	"fmt"
	"slices"
)

// A heading is one way to read a line as a table's header.
type heading struct {
	where     Where
	delimiter byte
	titles    []string
	width     int
	columns   []column
	lacking   []string // sources in -columns that it does not have
	known     int      // columns with a role
}

// usable reports whether h is a header rather than a title that happens to
// hold a known word.
func (h *heading) usable() bool {
	return h != nil && h.known >= 2 && (h.delimiter != ' ' || 2*h.known > h.width) && slices.ContainsFunc(h.columns, func(c column) bool {
		return c.role == roleTime || c.role == roleDate || c.role == roleHour
	})
}

// maxColumns bounds the work of trying a line as a header.
const maxColumns = 4096

// readHeading returns the best reading of a line as a header, or nil.
func readHeading(line string, where Where, columns Columns) (best *heading) {
	for _, delimiter := range []byte(delimiters) {
		titles, err := splitCells(nil, line, delimiter)
		if err != nil || len(titles) < 2 || len(titles) > maxColumns || delimiter == ' ' && best != nil && best.known > 0 {
			continue
		}
		h := &heading{where: where, delimiter: delimiter, titles: titles, width: len(titles)}
		h.columns, h.lacking = columns.read(titles)
		for _, c := range h.columns {
			if c.role != roleNone {
				h.known++
			}
		}
		if best == nil || h.known > best.known {
			best = h
		}
	}
	return best
}

// addUnits takes a row of units below the header, and reports whether it was one.
func (h *heading) addUnits(cells []string) bool {
	if countCells(cells, looksNumeric) > 0 {
		return false
	}
	columns, found := slices.Clone(h.columns), 0
	for i := range columns[:min(len(columns), len(cells))] {
		c, unit := &columns[i], squash(cells[i])
		if d := vocabulary[c.role].dimension; d != text && c.unit == "" {
			if c.unit = unit; d.knows(unit) {
				found++
			}
		} else if unit == c.unit && unit != "" {
			found++
		}
	}
	if found >= 2 {
		h.columns = columns
	}
	return found >= 2
}

func errLacks(h *heading) error {
	return fmt.Errorf("-columns names %s, but the header has no such column", quote(h.lacking[0]))
}

// takeUnits gives a column with no unit the one in its first cell, as in "12 kn".
func (h *heading) takeUnits(cells []string) {
	for i := range h.columns[:min(len(h.columns), len(cells))] {
		c := &h.columns[i]
		number, unit := cutUnit(cells[i])
		if d := vocabulary[c.role].dimension; c.unit == "" && number != "" && (d == speed || d == length || d == angle) && d.knows(unit) {
			c.unit = unit
		}
	}
}
