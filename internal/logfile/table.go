package logfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/units"
)

// table reads the rows below a header.
type table struct {
	*layout
	sources   *sources
	delimiter byte
	header    []string // nil if there is none
	width     int      // cells in a full row
	needed    int      // cells up to the last that is used
	numbers   numbers
	clock     clock
	day       string // the latest date in a column of its own
	place     r2.Vec // the latest latitude and longitude
	packed    bool   // places are written as NMEA writes them

	cells []string
	err   error // the first fault in this row

	// Evidence gathered for check and cutShort.
	angles       int     // with no stated unit
	largestAngle float64 // among them
	rows         int
	decimals     int // of the last cell in every row so far, or -1
}

func newTable(h *heading, file *File, o *Options, notes *Notes) (*table, error) {
	l, err := newLayout(h.columns)
	if err != nil {
		return nil, err
	}
	assumed, err := l.setScales(o)
	if err != nil {
		return nil, err
	}
	for _, assumption := range assumed {
		notes.Addf("In %s, %s.", file.Name, assumption)
	}
	t := &table{layout: l, sources: newSources(file), delimiter: h.delimiter, header: h.titles, width: h.width}
	t.numbers.given = o.Decimal
	for _, f := range l {
		if f != nil && f.role != roleLabel {
			t.needed = max(t.needed, f.index+1)
		}
	}
	if err := t.setClock(o, notes); err != nil {
		return nil, err
	}
	file.Geographic = l.has(roleLat) || !l.has(roleX) && l.has(roleTrueLat)
	file.UnitGuessed = l.has(roleX) && l[roleX].unit == "" && o.LengthUnit == 0
	file.HasBearings, file.HasMirrors = l.has(roleBearing), l.has(roleBearing, roleMirror)
	file.HasNames = l.has(roleVessel) || l.has(roleSensor) || l.has(roleContact) || l.has(roleLabel)
	file.Relative = l.has(roleBearing) && l[roleBearing].role == roleRelativeBearing
	if o.AngleUnit != 0 {
		t.largestAngle = math.Inf(1)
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
	switch filled := countCells(t.cells, isFilled); {
	case filled == 0:
		return skipBlank
	case slices.EqualFunc(t.cells, t.header, strings.EqualFold):
		return skipHeader
	case filled == 1 && strings.IndexFunc(t.cells[0], unicode.IsLetter) == 0 && !strings.ContainsAny(t.cells[0], delimiters[:4]):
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
	last, decimals := t.cells[len(t.cells)-1], 0
	if i := max(strings.LastIndexByte(last, '.'), strings.LastIndexByte(last, ',')); i >= 0 {
		decimals = len(last) - 1 - i
	}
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
		return fmt.Errorf("the row has %d columns, but the table has %d", n, t.width)
	}
	t.err = nil
	if r.Time = t.time(); t.err != nil {
		return t.err
	}
	r.Bearing = t.direction(roleBearing, maxBearing)
	r.Mirror = t.direction(roleMirror, maxBearing)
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
	r.Position = t.position(roleX, roleY, roleLat, roleLon)
	if t.layout[roleLat] != nil && r.HasPosition() {
		r.Position = t.unlessNoFix(r.Position)
		// A round number may have lost its zeros, so the finer of the two counts.
		r.Resolution = min(t.resolution(roleLat, latitude), t.resolution(roleLon, longitude))
	}
	r.Velocity = t.velocity(roleVX, roleVY, course, roleSpeed)
	if t.layout[roleVX] != nil && math.IsNaN(r.Heading) {
		r.Heading = course
	}

	if truth := t.position(roleTrueX, roleTrueY, roleTrueLat, roleTrueLon); !math.IsNaN(truth.X) {
		r.Truth = &Truth{truth, t.velocity(roleTrueVX, roleTrueVY, t.direction(roleTrueCourse, maxCourse), roleTrueSpeed)}
	}
	if t.err != nil {
		return t.err
	}
	r.Label = cleanLabel(t.cell(roleLabel))
	r.Source, t.err = t.sources.get(t.cell(roleVessel), t.cell(roleSensor), t.cell(roleContact))
	return t.err
}

// check returns an error if the table as a whole casts doubt on how it was read.
func (t *table) check() error {
	if t.angles >= 3 && t.largestAngle > 0 && t.largestAngle < units.Radians(2*math.Pi+0.01) {
		return doubtf("the directions have no unit and none is above 2π, so they may be radians: give -angle-unit deg or -angle-unit rad")
	}
	return t.clock.check()
}
