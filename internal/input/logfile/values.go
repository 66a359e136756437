package logfile

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/internal/input/logfile/column"
	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// Bounds on what a log can mean. Noise may carry a bearing just past 360°.
const (
	maxBearing  = 365 * units.Degree
	maxCourse   = 720 * units.Degree
	maxDistance = 1e10
	maxSpeed    = 2e4
)

func (t *table) cell(r column.Role) string {
	if f := t.Layout[r]; f != nil && f.Index < len(t.cells) {
		return t.cells[f.Index]
	}
	return ""
}

func (t *table) fail(r column.Role, err error) {
	if t.err == nil && err != nil {
		t.err = fmt.Errorf("column %s: %w", lex.Quote(t.Layout[r].Title), err)
	}
}

// number returns a cell in SI, or NaN if it is missing.
func (t *table) number(r column.Role, limit float64) float64 {
	f := t.Layout[r]
	if f == nil || lex.IsMissing(t.cells[f.Index]) {
		return math.NaN()
	}
	cell := t.cells[f.Index]
	x, err := t.numbers.Parse(cell, f.Small)
	if err != nil {
		x, err = t.numberWithUnit(f, cell, err)
	}
	if x *= f.Scale; err == nil && math.Abs(x) > limit {
		err = fmt.Errorf("%s is out of range", lex.Quote(cell))
	}
	t.fail(r, err)
	return x
}

// numberWithUnit reads a cell that repeats its column's unit, as in 12 kn.
func (t *table) numberWithUnit(f *column.Field, cell string, otherwise error) (float64, error) {
	number, unit := cutUnit(cell)
	if scale, ok := f.Role.Dimension().Scale(unit); ok && scale == f.Scale {
		return t.numbers.Parse(number, f.Small)
	}
	return 0, otherwise
}

// cutUnit parts a cell after its last digit, and squashes the rest.
func cutUnit(cell string) (number, unit string) {
	cell = lex.Plain(cell)
	end := strings.LastIndexAny(cell, "0123456789") + 1
	return cell[:end], column.Squash(cell[end:])
}

// both returns a vector, or nowhere if either part is missing.
func both(x, y float64) r2.Vec {
	if math.IsNaN(x + y) {
		return nowhere
	}
	return r2.Vec{X: x, Y: y}
}

// position returns a place, and for a geographic one its last digit's worth in metres.
func (t *table) position(x, y, lat, lon column.Role) (place r2.Vec, resolution float64) {
	if t.Layout[lat] == nil {
		return both(t.number(x, maxDistance), t.number(y, maxDistance)), 0
	}
	north, northResolution := t.coordinate(lat, latitude, &t.nmeaPlaces) // first, as it shows whether they are packed
	east, eastResolution := t.coordinate(lon, longitude, &t.nmeaPlaces)
	return both(east, north), metresPerDegree * min(northResolution, eastResolution) // A round number may have lost its zeros.
}

// unlessVoid returns a place, or nowhere for the 0° N 0° E that a receiver
// writes when it has lost the satellites far from there.
func (t *table) unlessVoid(place r2.Vec) r2.Vec {
	if place == (r2.Vec{}) && math.Hypot(math.Remainder(t.place.X, 2*math.Pi), t.place.Y) > 5*units.Degree {
		return nowhere
	}
	t.place = place
	return place
}

func (t *table) velocity(x, y column.Role, course float64, speed column.Role) r2.Vec {
	if t.Layout[x] != nil {
		return both(t.number(x, maxSpeed), t.number(y, maxSpeed))
	}
	return velocityOf(course, t.number(speed, maxSpeed))
}

// velocityOf allows a vessel at rest to have no course.
func velocityOf(course, speed float64) r2.Vec {
	if speed == 0 {
		return r2.Vec{}
	}
	v := geo.Polar(course, speed)
	return both(v.X, v.Y)
}

// coordinate returns a latitude or longitude in radians, from one cell or from
// several: degrees, minutes, seconds and hemisphere.
func (t *table) coordinate(r column.Role, a axis, packed *bool) (radians, resolution float64) {
	f, cell := t.Layout[r], t.cell(r)
	if lex.IsMissing(cell) {
		return math.NaN(), 0
	}
	next, side := f.Index+1, ""
	if r == column.Lat || r == column.Lon {
		for _, part := range t.Layout[r+1 : r+3] { // minutes and seconds, as the roles are declared
			if part != nil {
				cell, next = cell+" "+t.cells[part.Index], part.Index+1
			}
		}
		side = t.cell(r + 3)
	}
	// A hemisphere beside the number counts, whatever its column is called.
	if side == "" && next < len(t.cells) && a.isHemisphere(t.cells[next]) && lex.IsDigit(cell[len(cell)-1]) {
		side = t.cells[next]
	}
	cell += side

	x, err := t.numbers.Parse(cell, true)
	if scale := f.Scale / units.Degree; err == nil && !strings.Contains(cell, " ") {
		if x *= scale; !strings.Contains(cell, "e") && !strings.Contains(cell, "E") {
			resolution = math.Pow10(-lex.Decimals(cell)) * math.Abs(scale)
		}
		err = a.check(x, cell)
	} else if !lex.IsAmbiguous(err) {
		if x, resolution, err = a.parse(cell, packed); scale < 0 && !strings.ContainsAny(strings.ToUpper(cell), a.hemispheres) {
			x = -x
		}
	}
	t.fail(r, err)
	return units.Radians(x), resolution
}
