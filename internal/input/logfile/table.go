package logfile

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/input/logfile/clock"
	"github.com/logpolar-go/logpolar/internal/input/logfile/column"
	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// table reads the rows below a header.
type table struct {
	*column.Layout
	file                 *File
	options              *Options
	notes                *Notes
	titles               []string // of every column
	sources              *sources
	delimiter            byte
	header               []string // nil if there is none
	width                int      // cells in a full row
	needed               int      // cells up to the last that a row must have
	lastUsed             *column.Field
	numbered             bool // the first cell, which has no title, was taken for the row's number
	started, numberFirst bool // a row has come; the first began with a number or a blank
	numbers              lex.Numbers
	clock                clock.Parser
	day                  string // the latest date in a column of its own
	place                r2.Vec // the latest latitude and longitude
	nmeaPlaces           bool   // places are written as NMEA writes them

	variation Declination // the latest in the log
	groupBy   []groupColumn
	badTime   bool // has been noted

	cells []string
	err   error // the first fault in this row

	// For finish and cutShort.
	evidence bearingEvidence
	packed   packedClues
	minutes  minuteClues
	grid     gridClues
	rows     int
	decimals int // of the last cell in every row so far, or -1
}

func newTable(h *header, file *File, o *Options, notes *Notes) (*table, error) {
	l, err := column.NewLayout(h.columns, o.context())
	if err != nil {
		return nil, err
	}
	assumed, err := l.SetScales(o.AngleUnit, o.LengthUnit, o.SpeedUnit)
	if err != nil {
		return nil, err
	}
	t := &table{
		Layout: l, file: file, options: o, notes: notes, sources: newSources(file), numbers: lex.Numbers{Given: o.Decimal},
		delimiter: h.delimiter, header: h.titles, titles: h.columnTitles(), width: h.width, numbered: h.numbered,
	}
	for _, assumption := range assumed {
		t.notef("%s", assumption)
	}
	if t.groupBy, err = findGroup(h, o.Group); err != nil && l.Has(column.Bearing) {
		return nil, err
	}
	t.suggestGroup()
	for _, f := range l {
		if f != nil && (t.lastUsed == nil || f.Index > t.lastUsed.Index) {
			t.lastUsed = f
		}
		if f != nil && !slices.Contains([]column.Role{column.Label, column.Observer, column.Side, column.Variation}, f.Role) && f != l[column.TrueBearing] {
			t.needed = max(t.needed, f.Index+1)
		}
	}
	if err := t.setClock(o); err != nil {
		return nil, err
	}
	file.Geographic = l.Has(column.Lat) || !l.Has(column.X) && l.Has(column.TrueLat)
	file.UnitGuessed = l.Has(column.X) && l[column.X].Unit == "" && o.LengthUnit == 0
	file.HasBearings, file.HasMirrors = l.Has(column.Bearing), l.Has(column.Bearing, column.Mirror)
	file.HasNames = l.Has(column.Vessel) || l.Has(column.Sensor) || l.Has(column.Contact) || l.Has(column.Label)
	file.HasObservers = l.Has(column.Observer)
	if f := l[column.Bearing]; f != nil && f.Role == column.RelativeBearing {
		file.Relative = true
	}
	if o.AngleUnit != 0 {
		t.evidence.largest = math.Inf(1)
	}
	return t, t.setNorth(h.columns)
}

// notef adds a remark about this file.
func (t *table) notef(format string, args ...any) {
	t.notes.Addf("In %s, %s.", t.file.Name, fmt.Sprintf(format, args...))
}

func (t *table) parse(line string, open bool, r *Record) (err error) {
	if _, ok := cutComment(line, t.delimiter); ok {
		return skipComment
	}
	if t.cells, err = lex.SplitCells(t.cells[:0], line, t.delimiter); err != nil {
		return err
	}
	if t.delimiter == ' ' && !t.file.Timeless {
		t.joinDate()
	}
	t.dropComment()
	if t.delimiter == '\t' && len(t.cells) > t.width && lex.CountCells(t.cells, lex.IsFilled) == t.width {
		t.cells = slices.DeleteFunc(t.cells, func(cell string) bool { return cell == "" }) // The tabs line up the columns.
	}
	if !t.started {
		t.started, t.numberFirst = true, t.cells[0] == "" || lex.LooksNumeric(t.cells[0])
	} else if first := t.cells[0]; t.numberFirst && first != "" && first[0] > '9' && statistic.MatchString(first) {
		return skipComment // Its figures may read as well as any row's.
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
	case !slices.ContainsFunc(t.cells, lex.IsFilled):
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
	decimals := lex.Decimals(t.cells[len(t.cells)-1])
	fewer := decimals < t.decimals && t.rows >= 10
	if t.rows++; t.rows > 1 && decimals != t.decimals {
		decimals = -1
	}
	t.decimals = decimals
	return fewer
}

// finish returns an error if the table as a whole shows that it may have been misread.
func (t *table) finish(*Record) error {
	if t.numbered && t.clock.Backwards {
		return lex.Ambiguousf("the rows have a column more than the header, and it may not be their numbers: name them all in order with -columns")
	}
	return cmp.Or(t.checkDirections(), t.checkTimes(true), io.EOF)
}
