package logfile

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile/column"
	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// direction returns a cell in radians from true north or the bow, or NaN if it is missing.
func (t *table) direction(r column.Role, limit float64) float64 {
	f := t.Layout[r]
	if f == nil || lex.IsMissing(t.cells[f.Index]) {
		return math.NaN()
	}
	cell, north := t.cells[f.Index], f.North
	x, err := t.numbers.Parse(cell, f.Small)
	if x *= f.Scale; f.Parts != nil {
		x, north, err = t.splitDirection(f, cell)
	} else if err != nil && !lex.IsAmbiguous(err) {
		x, north, err = t.writtenDirection(f, cell)
	} else if f.Unit == "" {
		t.evidence.bare++
		t.evidence.largest = max(t.evidence.largest, math.Abs(x))
		if r == column.Bearing {
			t.evidence.largestBearing = max(t.evidence.largestBearing, math.Abs(x))
		}
	}
	if err == nil && math.Abs(x) > limit {
		if err = fmt.Errorf("%s is out of range", lex.Quote(cell)); f.Unit == "" && math.Abs(x) > 400*units.Degree {
			err = fmt.Errorf("%w (see -angle-unit, if it is in mils)", err)
		}
	}
	if t.options.Anticlockwise && (r == column.Bearing || r == column.Mirror) {
		x = -x
	}
	if t.fail(r, err); north == column.Magnetic {
		x += t.declination(r)
	}
	return x
}

// splitDirection reads whole degrees, with minutes and seconds in columns of their own.
func (t *table) splitDirection(f *column.Field, cell string) (float64, column.North, error) {
	whole := !strings.ContainsAny(cell, ".,") || strings.HasSuffix(strings.TrimRight(cell, "0"), ".")
	for _, i := range f.Parts {
		if i >= len(t.cells) || lex.IsMissing(t.cells[i]) {
			break
		}
		cell += "°" + t.cells[i]
	}
	x, north, err := t.writtenDirection(f, cell)
	if err != nil || !whole || f.Scale != units.Degree {
		err = fmt.Errorf("%s is not whole degrees and minutes: if %s holds something else, give -columns skip=%d",
			lex.Quote(cell), lex.Quote(t.titles[f.Parts[0]]), f.Parts[0]+1)
	}
	return x, north, err
}

// quadrant matches a surveyor's bearing, such as N45E or S 12°30' W.
var quadrant = regexp.MustCompile(`^(?i)([NS]) ?(\d.*?) ?([EW])\b ?(.*)$`)

// writtenDirection reads a direction that is more than a number: one with a
// unit or a mark, as in 045°T or 040.7M, with minutes, or in a quadrant.
func (t *table) writtenDirection(f *column.Field, cell string) (x float64, north column.North, err error) {
	number, unit := cutUnit(cell)
	parts := quadrant.FindStringSubmatch(lex.Plain(cell))
	if parts != nil {
		number, unit = parts[2], column.Squash(parts[4])
	}
	unit, relative := column.CutRelative(unit)
	if relative && !t.file.Relative {
		return 0, 0, lex.Ambiguousf("%s seems to be from the bow: give -relative if it runs clockwise, or write Red 45 for port", lex.Quote(cell))
	}
	if unit, north = column.CutNorth(unit); north == column.Unmarked {
		north = f.North
	}
	scale, known := column.Angle.Scale(unit)
	if x, err = t.numbers.Parse(number, f.Small); err == nil && parts == nil && (unit == "" || known && scale == f.Scale) {
		return x * f.Scale, north, nil
	}
	unsigned, negative := strings.CutPrefix(number, "-")
	degrees, _, ok := sexagesimal(placeWords.Replace(strings.ToUpper(unsigned)))
	switch hasMinutes := strings.ContainsAny(number, "° "); {
	case !ok || unit != "" && unit != "min" || parts == nil && (!hasMinutes || strings.ContainsAny(unsigned, "-:")):
		return 0, 0, fmt.Errorf("%s is not a number", lex.Quote(cell))
	case parts != nil && (degrees > 90 || t.file.Relative && f.Role != column.Course && f.Role != column.Heading):
		return 0, 0, errors.New(lex.Quote(cell) + " is not a quadrant bearing, of up to 90° from north or south")
	case parts != nil:
		if negative = strings.EqualFold(parts[3], "W"); strings.EqualFold(parts[1], "S") {
			degrees = 180 - degrees
		}
	}
	if negative {
		degrees = -degrees
	}
	return units.Radians(degrees), north, nil
}
