package logfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile/clock"
	"github.com/logpolar-go/logpolar/internal/input/logfile/column"
	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// sampleRows is how many rows are searched for clues to what a header leaves open.
const sampleRows = 2000

// startTable makes the parser for the rows below a header, of which first has
// just been read. It reads some rows on trial, to settle what the titles leave
// open; a live log has only its first row to show.
func (r *Reader) startTable(h *header, first string) error {
	if len(h.lacking) > 0 && !r.oneOfSeveral {
		return errLacks(h)
	}
	cells, _ := lex.SplitCells(nil, first, h.delimiter)
	h.columns = slices.Clone(h.columns) // A list from -columns may serve several files.
	if h.addRowNumbers(first, cells); h.numbered {
		r.notes.Addf("In %s, the first column has no title and was taken to number the rows.", r.file.Name)
	}
	h.takeUnits(cells)
	sample := r.sample(first)
	column.PreferVarying(h.columns, func(c column.Column) bool {
		return slices.ContainsFunc(sample, func(line string) bool {
			other, _ := lex.SplitCells(nil, line, h.delimiter)
			return len(other) == len(cells) && c.Index < len(cells) && other[c.Index] != cells[c.Index]
		})
	})

	file, o := *r.file, *r.options
	trial, err := newTable(h, &file, &o, new(Notes))
	if err != nil {
		return err
	}
	for _, line := range sample {
		_ = trial.parse(line, false, new(blank)) // Its faults are reported when it is read in earnest.
	}
	if units, settled := trial.packed.verdict(file.Geographic); file.TimeUnitAssumed && settled && units[0] != "s" {
		o.TimeUnit = units[0]
	} else if _, must := trial.minutes.verdict(file.Geographic); must {
		o.TimeUnit = clock.Stopwatch
	}
	// With no speed to check them against, only their looks can show a wrong unit.
	unchecked := file.UnitGuessed && !trial.Has(column.Speed) && !trial.Has(column.VX)
	still := o.Still || o.Field
	if unchecked && trial.grid.inDegrees() {
		x, y := trial.Layout[column.X], trial.Layout[column.Y]
		if !r.live && strings.Contains(x.Name, "east") {
			h.columns = asDegrees(h.columns)
			r.notes.Addf("In %s, %s and %s hold degrees, and were read as longitude and latitude (see -length-unit).", file.Name, lex.Quote(x.Title), lex.Quote(y.Title))
		} else if still && !r.live {
			return fmt.Errorf("%s and %s have no unit, and look like degrees: give -columns lon=%d,lat=%d if they are, or else -length-unit",
				lex.Quote(x.Title), lex.Quote(y.Title), x.Index+1, y.Index+1)
		}
	}
	if r.table, err = newTable(h, r.file, &o, r.notes); err != nil {
		return err
	}
	if unchecked && !trial.grid.inDegrees() && (still || trial.grid.onMapGrid()) {
		r.file.UnitGuessed = false
	}
	r.table.clock.Order, r.table.clock.SecondPass = trial.clock.Order, trial.clock.SecondPass
	r.table.numbers.Learn(&trial.numbers)
	r.parser = r.table
	return nil
}

// sample returns the line that has just been read and, unless the log is live, some that follow.
func (r *Reader) sample(first string) []string {
	if r.live {
		return []string{first}
	}
	return append([]string{first}, r.lines.Peek(sampleRows)...)
}
