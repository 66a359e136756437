package logfile

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/logpolar-go/logpolar/internal/input/logfile/column"
	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A Declination is a flag.Value that holds the angle from true north to magnetic
// north, in radians and positive to the east.
type Declination struct {
	angle float64
	given bool
}

var variation = axis{"declination", "EW", 180, 3}

// Set reads degrees, such as -12 or 12W.
func (d *Declination) Set(s string) error {
	degrees, _, err := variation.parse(s, new(bool))
	if *d = (Declination{units.Radians(degrees), err == nil}); err != nil {
		return errors.New("want degrees east, such as 3.5, -12 or 12W")
	}
	return nil
}

func (d Declination) String() string {
	switch degrees := units.Degrees(d.angle); {
	case !d.given:
		return ""
	case degrees < 0:
		return fmt.Sprintf("%.4g°W", -degrees)
	default:
		return fmt.Sprintf("%.4g°E", degrees)
	}
}

// setNorth settles which of a table's directions are magnetic. The flag speaks
// for the bearings, and so for the heading if they are from the bow.
func (t *table) setNorth(columns []column.Column) error {
	bearing, given := t.Layout[column.Bearing], t.options.Declination.given
	if bearing == nil {
		return nil
	}
	from := bearing
	if t.file.Relative {
		if bearing.North == column.Magnetic {
			return fmt.Errorf("column %s is marked as magnetic, so it cannot be from the bow: leave out -relative", lex.Quote(bearing.Title))
		}
		from = t.Layout[column.Heading]
	}
	if i := slices.IndexFunc(columns, isCompass); t.file.Relative && from == nil && i >= 0 {
		t.notef("%s is magnetic, and was passed over: give -declination to measure the bearings from it", lex.Quote(columns[i].Title))
	}
	switch logged := t.Layout[column.Variation]; {
	case given && (from == nil || from.North == column.True):
		t.notef("-declination was not applied to the bearings, which are not from magnetic north")
	case from == nil || from.North != column.Unmarked:
	case given:
		from.North = column.Magnetic
	case logged != nil:
		t.notef("%s was taken as true although %s logs a variation: if it is magnetic, give -declination, or -columns mag_%s=%d to apply that column",
			lex.Quote(from.Title), lex.Quote(logged.Title), from.Name, from.Index+1)
	}
	if mirror := t.Layout[column.Mirror]; mirror != nil && mirror.North == column.Unmarked {
		mirror.North = bearing.North
	}
	// With no positions to check it against, a course from the same compass would pass unseen.
	for _, f := range []*column.Field{t.Layout[column.Course], t.Layout[column.Heading]} {
		if f != nil && f.North == column.Unmarked && bearing.North == column.Magnetic && !t.HasPosition() && t.Has(column.Speed) {
			t.notef("%s was taken as true, unlike the bearings: if it is magnetic too, give -columns mag_%s=%d", lex.Quote(f.Title), f.Name, f.Index+1)
		}
	}
	return nil
}

func isCompass(c column.Column) bool { return c.Role == column.Heading && c.North == column.Magnetic }

// declination returns what makes a magnetic direction in this row true: the
// flag, or else the latest variation in the log.
func (t *table) declination(r column.Role) float64 {
	if d := t.options.Declination; d.given {
		return d.angle
	}
	if x, _ := t.coordinate(column.Variation, variation, new(bool)); !math.IsNaN(x) && t.err == nil {
		t.variation = Declination{x, true}
	}
	if !t.variation.given {
		t.fail(r, lex.Ambiguousf("%s is magnetic: give -declination, such as 14W or 3.5, or -declination 0 to take it as true", lex.Quote(t.cell(r))))
	}
	return t.variation.angle
}
