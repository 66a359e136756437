package logfile

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// Bounds on what a log can mean. Noise may carry a bearing just past 360°.
const (
	maxBearing  = 365 * units.Degree
	maxCourse   = 720 * units.Degree
	maxDistance = 1e10
	maxSpeed    = 2e4
)

func (t *table) cell(r role) string {
	if f := t.layout[r]; f != nil && f.index < len(t.cells) {
		return t.cells[f.index]
	}
	return ""
}

func (t *table) fail(r role, err error) {
	if t.err == nil && err != nil {
		t.err = fmt.Errorf("column %s: %w", quote(t.layout[r].title), err)
	}
}

// number returns a cell in SI, or NaN if it is missing.
func (t *table) number(r role, limit float64) float64 {
	f := t.layout[r]
	if f == nil || isMissing(t.cells[f.index]) {
		return math.NaN()
	}
	cell := t.cells[f.index]
	x, err := t.numbers.parse(cell, f.small)
	if err != nil {
		x, err = t.numberWithUnit(f, cell, err)
	}
	if x *= f.scale; err == nil && math.Abs(x) > limit {
		err = fmt.Errorf("%s is out of range", quote(cell))
	}
	t.fail(r, err)
	return x
}

// numberWithUnit reads a cell that repeats its column's unit, as in 045°T.
func (t *table) numberWithUnit(f *field, cell string, otherwise error) (float64, error) {
	number, unit := cutUnit(cell)
	if rest, ok := cutRelative(unit); ok && f.role.dimension() == angle {
		if !t.file.Relative {
			return 0, ambiguousf("%s seems to be from the bow: give -relative if it runs clockwise, or write Red 45 for port", quote(cell))
		}
		unit = cmp.Or(rest, "deg")
	}
	if scale, ok := f.role.dimension().scale(unit); ok && scale == f.scale {
		return t.numbers.parse(number, f.small)
	}
	return 0, otherwise
}

// cutUnit parts a cell after its last digit, and squashes the rest.
func cutUnit(cell string) (number, unit string) {
	cell = plain(cell)
	end := strings.LastIndexAny(cell, "0123456789") + 1
	return cell[:end], squash(cell[end:])
}

func (t *table) direction(r role, limit float64) float64 {
	if t.layout[r] == nil {
		return math.NaN()
	}
	x := t.number(r, limit)
	if t.layout[r].unit == "" && !math.IsNaN(x) {
		t.evidence.bare++
		t.evidence.largest = max(t.evidence.largest, math.Abs(x))
	}
	return x
}

// both returns a vector, or nowhere if either part is missing.
func both(x, y float64) r2.Vec {
	if math.IsNaN(x + y) {
		return nowhere
	}
	return r2.Vec{X: x, Y: y}
}

// position returns a place, and for a geographic one its last digit's worth in metres.
func (t *table) position(x, y, lat, lon role) (place r2.Vec, resolution float64) {
	if t.layout[lat] == nil {
		return both(t.number(x, maxDistance), t.number(y, maxDistance)), 0
	}
	north, northResolution := t.coordinate(lat, latitude) // first, as it shows whether they are packed
	east, eastResolution := t.coordinate(lon, longitude)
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

func (t *table) velocity(x, y role, course float64, speed role) r2.Vec {
	if t.layout[x] != nil {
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
func (t *table) coordinate(r role, a axis) (radians, resolution float64) {
	f, cell := t.layout[r], t.cell(r)
	if isMissing(cell) {
		return math.NaN(), 0
	}
	next, side := f.index+1, ""
	if r == roleLat || r == roleLon {
		for _, part := range t.layout[r+1 : r+3] { // minutes and seconds, as the roles are declared
			if part != nil {
				cell, next = cell+" "+t.cells[part.index], part.index+1
			}
		}
		side = t.cell(r + 3)
	}
	// A hemisphere beside the number counts, whatever its column is called.
	if side == "" && next < len(t.cells) && a.isHemisphere(t.cells[next]) && isDigit(cell[len(cell)-1]) {
		side = t.cells[next]
	}
	cell += side

	x, err := t.numbers.parse(cell, true)
	if scale := f.scale / units.Degree; err == nil && !strings.Contains(cell, " ") {
		if x *= scale; !strings.ContainsAny(cell, "eE") {
			resolution = math.Pow10(-decimals(cell)) * math.Abs(scale)
		}
		err = a.check(x, cell)
	} else if !isAmbiguous(err) {
		if x, resolution, err = a.parse(cell, &t.nmeaPlaces); scale < 0 && !strings.ContainsAny(strings.ToUpper(cell), a.hemispheres) {
			x = -x
		}
	}
	t.fail(r, err)
	return units.Radians(x), resolution
}
