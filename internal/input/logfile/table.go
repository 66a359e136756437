package logfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
)

// table reads the rows below a header.
type table struct {
	*layout
	file       *File
	notes      *Notes
	sources    *sources
	delimiter  byte
	header     []string // nil if there is none
	width      int      // cells in a full row
	needed     int      // cells up to the last that a row must have
	lastUsed   *field
	numbered   bool // the first cell, which has no title, was taken for the row's number
	numbers    numbers
	clock      clock
	day        string // the latest date in a column of its own
	place      r2.Vec // the latest latitude and longitude
	nmeaPlaces bool   // places are written as NMEA writes them

	field   bool // see Options.Field
	groupBy []groupColumn
	badTime bool // has been noted

	cells []string
	err   error // the first fault in this row

	// For check and cutShort.
	evidence bearingEvidence
	packed   packedClues
	grid     gridClues
	rows     int
	decimals int // of the last cell in every row so far, or -1
}

func newTable(h *header, file *File, o *Options, notes *Notes) (*table, error) {
	l, err := newLayout(h.columns, o.Field)
	if err != nil {
		return nil, err
	}
	assumed, err := l.setScales(o.AngleUnit, o.LengthUnit, o.SpeedUnit)
	if err != nil {
		return nil, err
	}
	for _, assumption := range assumed {
		notes.Addf("In %s, %s.", file.Name, assumption)
	}
	t := &table{layout: l, file: file, notes: notes, numbered: h.numbered, sources: newSources(file), delimiter: h.delimiter, header: h.titles, width: h.width}
	t.numbers.given, t.field = o.Decimal, o.Field
	if t.groupBy, err = findGroup(h, o.Group); err != nil && l.has(roleBearing) {
		return nil, err
	}
	for _, f := range l {
		if f != nil && (t.lastUsed == nil || f.index > t.lastUsed.index) {
			t.lastUsed = f
		}
		if f != nil && f.role != roleLabel && f.role != roleObserver && f.role != roleSide && f != l[roleTrueBearing] {
			t.needed = max(t.needed, f.index+1)
		}
	}
	if err := t.setClock(o); err != nil {
		return nil, err
	}
	file.Geographic = l.has(roleLat) || !l.has(roleX) && l.has(roleTrueLat)
	file.UnitGuessed = l.has(roleX) && l[roleX].unit == "" && o.LengthUnit == 0
	file.HasBearings, file.HasMirrors = l.has(roleBearing), l.has(roleBearing, roleMirror)
	file.HasNames = l.has(roleVessel) || l.has(roleSensor) || l.has(roleContact) || l.has(roleLabel)
	file.HasObservers = l.has(roleObserver)
	if f := l[roleBearing]; f != nil && f.role == roleRelativeBearing {
		file.Relative = true
	}
	if o.AngleUnit != 0 {
		t.evidence.largest = math.Inf(1)
	}
	return t, nil
}

func (t *table) parse(line string, open bool, r *Record) (err error) {
	if _, ok := cutComment(line, t.delimiter); ok {
		return skipComment
	}
	if t.cells, err = splitCells(t.cells[:0], line, t.delimiter); err != nil {
		return err
	}
	if t.delimiter == ' ' {
		t.joinDate()
	}
	t.dropComment()
	if t.delimiter == '\t' && len(t.cells) > t.width && countCells(t.cells, isFilled) == t.width {
		t.cells = slices.DeleteFunc(t.cells, func(cell string) bool { return cell == "" }) // The tabs line up the columns.
	}
	if err = t.parseCells(r); err != nil {
		return t.explain(err)
	}
	if t.cutShort() && open {
		return skipCut
	}
	return nil
}

// explain tells rows that are not data from rows that are faulty.
func (t *table) explain(err error) error {
	switch {
	case !slices.ContainsFunc(t.cells, isFilled):
		return skipBlank
	case slices.EqualFunc(t.cells, t.header, strings.EqualFold):
		return skipHeader
	case isRemark(t.cells):
		return skipComment
	}
	return err
}

// cutShort reports whether this row's last number has fewer decimals than it
// has had in every row before, which is the only trace that such a cut leaves.
func (t *table) cutShort() bool {
	if t.decimals < 0 || t.needed != len(t.cells) {
		return false
	}
	decimals := decimals(t.cells[len(t.cells)-1])
	fewer := decimals < t.decimals && t.rows >= 10
	if t.rows++; t.rows > 1 && decimals != t.decimals {
		decimals = -1
	}
	t.decimals = decimals
	return fewer
}

func (t *table) parseCells(r *Record) error {
	switch n := len(t.cells); {
	case n < t.needed:
		return fmt.Errorf("%w: it has %s, but the table has %d", errShortRow, Count(n, "column"), t.width)
	case n > t.width && slices.ContainsFunc(t.cells[t.width:], isFilled):
		hint := ""
		if t.clock.count == 0 {
			hint = ": if every row has, name them in order with -columns, where - skips one"
		}
		return fmt.Errorf("the row has %d columns, but the table has %d%s", n, t.width, hint)
	}
	t.err = nil
	if r.Time = t.time(); t.err != nil && !t.withoutTime(r) {
		return t.err
	}
	r.Bearing, r.Mirror = t.bearing(roleBearing), t.bearing(roleMirror)
	t.compareBearings(r.Bearing)
	if r.Noise = t.number(roleNoise, math.Pi); r.Noise < 0 {
		t.fail(roleNoise, errors.New("an accuracy cannot be negative"))
	}

	// AIS writes 511 where it has no heading.
	if t.cell(roleHeading) != "511" {
		r.Heading = t.direction(roleHeading, maxCourse)
	}
	course := t.direction(roleCourse, maxCourse)
	if math.IsNaN(course) {
		course = r.Heading
	}
	if r.Position, r.Resolution = t.position(roleX, roleY, roleLat, roleLon); t.layout[roleLat] != nil && r.HasPosition() {
		r.Position = t.unlessVoid(r.Position)
	}
	r.Velocity = t.velocity(roleVX, roleVY, course, roleSpeed)
	if t.layout[roleVX] != nil && math.IsNaN(r.Heading) {
		r.Heading = course
	}

	if truth, _ := t.position(roleTrueX, roleTrueY, roleTrueLat, roleTrueLon); !math.IsNaN(truth.X) {
		r.Truth = &Truth{truth, t.velocity(roleTrueVX, roleTrueVY, t.direction(roleTrueCourse, maxCourse), roleTrueSpeed)}
	}
	if t.err != nil {
		return t.err
	}
	if r.Group, t.err = t.group(); t.err != nil {
		return t.err
	}
	r.Label, r.Observer = cleanLabel(t.cell(roleLabel)), cleanLabel(t.cell(roleObserver))
	if r.Source, t.err = t.sources.get(t.cell(roleVessel), t.cell(roleSensor), t.cell(roleContact)); t.err != nil {
		return t.err
	}
	if t.file.TimeUnitAssumed && t.clock.kind == Seconds && !r.Untimed {
		t.packed.add(t.cell(roleTime), r)
	}
	if t.file.UnitGuessed {
		t.grid.add(t.cell(roleX), t.cell(roleY), r.Position)
	}
	return nil
}

// withoutTime reports whether a row whose time is missing or faulty serves all
// the same, as in field notes it does if it says where it was taken.
func (t *table) withoutTime(r *Record) bool {
	if !t.field || !t.hasPosition() && !t.file.Timeless || isAmbiguous(t.err) {
		return false
	}
	if !slices.ContainsFunc(t.cells, isFilled) || isRemark(t.cells) {
		return false
	}
	if !errors.Is(t.err, skipNoTime) && !t.badTime && countCells(t.cells, looksNumeric) > 2 {
		t.badTime = true
		t.notes.Addf("In %s, rows whose times cannot be read were used without them: %v.", t.file.Name, t.err)
	}
	r.Time, r.Untimed, t.err = t.clock.last, true, nil
	return true
}

// check returns an error if the table as a whole shows that it may have been misread.
func (t *table) check() error {
	if t.numbered && t.clock.backwards {
		return ambiguousf("the rows have a column more than the header, and it may not be their numbers: name them all in order with -columns")
	}
	if unit, _ := t.packed.verdict(t.file.Geographic); unit != "s" {
		return ambiguousf("every time reads both as seconds and as %s: give -time-unit s or -time-unit %s", strings.ToUpper(string(unit)), unit)
	}
	return cmp.Or(t.checkDirections(), t.clock.check())
}
