package logfile

import (
	"fmt"
	"math"
	"strings"
	"unicode"

	"github.com/logpolar-go/logpolar/internal/input/logfile/column"
	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

var sides = units.Spellings(map[float64]string{-1: "red r port p", 1: "green grn g starboard stbd stb sb s"})

// sideOf returns −1 for a word that means port, 1 for starboard, and 0 for any other.
func sideOf(word string) (side float64) {
	if word != "" {
		side, _ = sides(column.Squash(word))
	}
	return side
}

// cutSide parts a bearing from the bow, such as "Red 45" or "45° stbd", into its
// number and its side. The side is 0 for any other cell. After the number, R and
// G are no sides: they stand for relative and gyro.
func cutSide(cell string) (number string, side float64) {
	if cell == "" || lex.IsDigit(cell[0]) && lex.IsDigit(cell[len(cell)-1]) {
		return cell, 0
	}
	if cell = lex.Plain(cell); quadrant.MatchString(cell) {
		return cell, 0
	}
	if rest := strings.TrimLeftFunc(cell, unicode.IsLetter); rest != cell {
		return strings.TrimSpace(rest), sideOf(cell[:len(cell)-len(rest)])
	}
	rest := strings.TrimRightFunc(cell, unicode.IsLetter)
	if word := cell[len(rest):]; !strings.EqualFold(word, "r") && !strings.EqualFold(word, "g") {
		side = sideOf(word)
	}
	return strings.TrimSpace(rest), side
}

// bearing reads a bearing or its twin, with any side that the cell or a column gives it.
func (t *table) bearing(r column.Role) float64 {
	cell := t.cell(r)
	number, side := cutSide(cell)
	if side == 0 {
		x := t.direction(r, maxBearing)
		if side = sideOf(t.cell(column.Side)); side == 0 || r != column.Bearing {
			return x
		}
		if x < 0 || x > math.Pi {
			t.evidence.fullCircle = true
		} else if t.evidence.sided = true; t.file.Relative {
			return side * x
		}
		return x
	}
	degrees, _, ok := sexagesimal(number)
	switch {
	case !ok, degrees > 180:
		t.fail(r, fmt.Errorf("%s is not a bearing from the bow, of 0° to 180° on one side", lex.Quote(cell)))
	case !t.file.Relative:
		t.fail(r, lex.Ambiguousf("%s is from the bow: give -relative if all the bearings are", lex.Quote(cell)))
	case !t.evidence.sided:
		t.evidence.sided = true
		t.notef("bearings such as %s were read as from the bow, with red or port to the left", lex.Quote(cell))
	}
	return side * units.Radians(degrees)
}

// compareBearings sets a row's bearing against its "true bearing". In a simulated
// log that is the same without noise; in a ship's, the other may be from the bow.
func (t *table) compareBearings(bearing float64) {
	f := t.Layout[column.TrueBearing]
	if f == nil || t.file.Relative {
		return
	}
	x, err := t.numbers.Parse(t.cell(column.TrueBearing), true)
	if off := math.Remainder(x*f.Scale-bearing, 2*math.Pi); err == nil && !math.IsNaN(off) {
		t.evidence.offset, t.evidence.squares = t.evidence.offset+off, t.evidence.squares+off*off
		if t.evidence.compared++; math.Abs(off) > 20*units.Degree {
			t.evidence.apart++
		}
	}
}

// bearingEvidence is what the rows show of how a table's directions are meant.
type bearingEvidence struct {
	bare                    int     // directions with no stated unit
	largest, largestBearing float64 // among them
	// A bearing has had a side; and has been beyond 0° to 180° all the same.
	sided, fullCircle bool
	// Rows with a true bearing as well; and those in which it is far from the other.
	compared, apart int
	offset, squares float64 // sums of their differences
}

// steady reports whether the two bearings differ by more than an angle, and by little else.
func (e *bearingEvidence) steady(angle float64) bool {
	n := float64(e.compared)
	return n >= 5 && math.Abs(e.offset) > n*angle && e.offset*e.offset > 0.8*n*e.squares
}

func (t *table) checkDirections() error {
	e := &t.evidence
	likeRadians := func(largest float64) bool {
		return e.bare >= 3 && largest > 0 && largest < units.Radians(2*math.Pi+0.01)
	}
	switch {
	case likeRadians(e.largest):
		return lex.Ambiguousf("the directions have no unit and none is above 2π, so they may be radians: give -angle-unit deg or -angle-unit rad")
	case e.sided && !e.fullCircle && !t.file.Relative:
		return lex.Ambiguousf("column %s gives each bearing a side, so they may be from the bow: give -relative, or -columns skip=%d to ignore it",
			lex.Quote(t.Layout[column.Side].Title), t.Layout[column.Side].Index+1)
	case 4*e.apart > e.compared, e.steady(5 * units.Degree):
		used, other := t.Layout[column.Bearing], t.Layout[column.TrueBearing]
		return lex.Ambiguousf("columns %s and %s disagree: choose the one from true north, as in -columns bearing=%d",
			lex.Quote(used.Title), lex.Quote(other.Title), other.Index+1)
	case e.steady(units.Degree):
		used, other := t.Layout[column.Bearing], t.Layout[column.TrueBearing]
		t.notef("%s was used, but %s is a steady %+.1f° from it, as if the first were magnetic: to use the second, give -columns bearing=%d",
			lex.Quote(used.Title), lex.Quote(other.Title), units.Degrees(e.offset)/float64(e.compared), other.Index+1)
	case likeRadians(e.largestBearing) && t.options.AngleUnit == 0: // A course in degrees says little about a computed bearing.
		t.notef("the bearings were taken as degrees, but none is above 2π: if they are radians, give -columns bearing_rad=%d", t.Layout[column.Bearing].Index+1)
	}
	return nil
}
