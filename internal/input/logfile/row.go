package logfile

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/logpolar-go/logpolar/internal/input/logfile/column"
	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// parseCells fills in a record from the row's cells.
func (t *table) parseCells(r *Record) error {
	switch n := len(t.cells); {
	case n < t.needed:
		return fmt.Errorf("%w: it has %s, but the table has %d", errShortRow, Count(n, "column"), t.width)
	case n > t.width && slices.ContainsFunc(t.cells[t.width:], lex.IsFilled):
		hint := ""
		if t.clock.Count == 0 {
			hint = ": if every row has, name them in order with -columns, where - skips one"
		}
		return fmt.Errorf("the row has %d columns, but the table has %d%s", n, t.width, hint)
	}
	t.err = nil
	if r.Time = t.time(); t.err != nil && !t.withoutTime(r) {
		return t.err
	}
	r.Bearing, r.Mirror = t.bearing(column.Bearing), t.bearing(column.Mirror)
	t.compareBearings(r.Bearing)
	if r.Noise = t.number(column.Noise, math.Pi); r.Noise < 0 {
		t.fail(column.Noise, errors.New("an accuracy cannot be negative"))
	}

	// AIS writes 511 where it has no heading.
	if t.cell(column.Heading) != "511" {
		r.Heading = t.direction(column.Heading, maxCourse)
	}
	course := t.direction(column.Course, maxCourse)
	if math.IsNaN(course) {
		course = r.Heading
	}
	if r.Position, r.Resolution = t.position(column.X, column.Y, column.Lat, column.Lon); t.Layout[column.Lat] != nil && r.HasPosition() {
		r.Position = t.unlessVoid(r.Position)
	}
	r.Velocity = t.velocity(column.VX, column.VY, course, column.Speed)
	if t.Layout[column.VX] != nil && math.IsNaN(r.Heading) {
		r.Heading = course
	}

	if truth, _ := t.position(column.TrueX, column.TrueY, column.TrueLat, column.TrueLon); !math.IsNaN(truth.X) {
		r.Truth = &Truth{truth, t.velocity(column.TrueVX, column.TrueVY, t.direction(column.TrueCourse, maxCourse), column.TrueSpeed)}
	}
	if t.err != nil {
		return t.err
	}
	if t.groupBy != nil {
		if r.Group, t.err = t.group(); t.err != nil {
			return t.err
		}
	}
	r.Label, r.Observer = cleanLabel(t.cell(column.Label)), cleanLabel(t.cell(column.Observer))
	if r.Source, t.err = t.sources.get(t.cell(column.Vessel), t.cell(column.Sensor), t.cell(column.Contact)); t.err != nil {
		return t.err
	}
	if t.file.Clock = t.clock.Kind; t.file.TimeUnitAssumed && !r.Untimed {
		t.file.TimeUnitAssumed = t.clock.AssumesSeconds()
		t.packed.add(r, t.cell(column.Time), t.clock.Last)
	}
	if watch, ok := t.stopwatch(); ok {
		t.minutes.add(r, "", watch)
	}
	if t.file.UnitGuessed {
		t.grid.add(t.cell(column.X), t.cell(column.Y), r.Position)
	}
	return nil
}

// withoutTime reports whether a row whose time is missing or faulty serves all
// the same, as in field notes it does if it says where it was taken.
func (t *table) withoutTime(r *Record) bool {
	if !t.options.Field || !t.HasPosition() && !t.file.Timeless || !slices.ContainsFunc(t.cells, lex.IsFilled) || isRemark(t.cells) {
		return false
	}
	if !errors.Is(t.err, skipNoTime) && !t.badTime && lex.CountCells(t.cells, lex.LooksNumeric) > 2 {
		t.badTime = true
		t.notef("rows whose times cannot be read were used without them: %v", t.err)
	}
	r.Time, r.Untimed, t.err = t.clock.Last, true, nil
	return true
}
