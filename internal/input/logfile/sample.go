package logfile

import (
	"fmt"
	"slices"
	"strings"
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
	cells, _ := splitCells(nil, first, h.delimiter)
	h.columns = slices.Clone(h.columns) // A list from -columns may serve several files.
	if h.addRowNumbers(first, cells); h.numbered {
		r.notes.Addf("In %s, the first column has no title and was taken to number the rows.", r.file.Name)
	}
	h.takeUnits(cells)

	file, o := *r.file, *r.options
	trial, err := newTable(h, &file, &o, new(Notes))
	if err != nil {
		return err
	}
	if file.TimeUnitAssumed || file.UnitGuessed {
		for _, line := range append([]string{first}, r.lookAhead()...) {
			record := blank
			_ = trial.parse(line, false, &record) // Its faults are reported when it is read in earnest.
		}
	}
	if unit, settled := trial.packed.verdict(file.Geographic); settled && unit != "s" {
		o.TimeUnit = unit
	}
	// With no speed to check them against, only their looks can show a wrong unit.
	unchecked := file.UnitGuessed && !trial.has(roleSpeed) && !trial.has(roleVX)
	still := o.Still || o.Field
	if unchecked && trial.grid.inDegrees() {
		x, y := trial.layout[roleX], trial.layout[roleY]
		if !r.live && strings.Contains(x.name, "east") {
			h.columns = asDegrees(h.columns)
			r.notes.Addf("In %s, %s and %s hold degrees, and were read as longitude and latitude (see -length-unit).", file.Name, quote(x.title), quote(y.title))
		} else if still && !r.live {
			return fmt.Errorf("%s and %s have no unit, and look like degrees: give -columns lon=%d,lat=%d if they are, or else -length-unit",
				quote(x.title), quote(y.title), x.index+1, y.index+1)
		}
	}
	if r.table, err = newTable(h, r.file, &o, r.notes); err != nil {
		return err
	}
	if unchecked && !trial.grid.inDegrees() && (still || trial.grid.onMapGrid()) {
		r.file.UnitGuessed = false
	}
	r.parser = r.table
	return nil
}

// lookAhead returns the lines that come next, without using them up.
func (r *Reader) lookAhead() (lines []string) {
	if r.live {
		return nil
	}
	return r.lines.peek(sampleRows)
}
