package logfile

import (
	"fmt"
	"strings"

	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A dimension is the kind of unit that a column can have.
type dimension uint8

const (
	text dimension = iota
	instant
	angle
	coordinate
	length
	speed
)

func (d dimension) knows(unit string) bool {
	if d == instant {
		_, _, ok := timeFormat(unit)
		return ok
	}
	_, ok := d.scale(unit)
	return ok
}

// scale returns the size of a squashed unit in SI. For a coordinate it is
// negative if the unit counts south or west.
func (d dimension) scale(unit string) (float64, bool) {
	unit = strings.TrimPrefix(unit, "in")
	switch d {
	case angle:
		switch unit {
		case "t", "true", "degt", "degtrue", "degstrue", "degreestrue", "truedeg", "0360", "deg0360", "degfromn", "degfromnorth":
			return units.Degree, true
		}
		return units.AngleUnit(unit)
	case coordinate:
		if size, ok := units.AngleUnit(unit); ok {
			return size, true
		}
		for _, degrees := range []string{"degrees", "degs", "deg", ""} {
			switch side, _ := strings.CutPrefix(unit, degrees); side {
			case "dd", "dm", "ddm", "dms", "decimal", "decimaldegrees", "decdeg", "wgs84", "n", "e", "north", "east":
				return units.Degree, true
			case "s", "w", "south", "west":
				return -units.Degree, true
			}
		}
	case length:
		return units.LengthUnit(unit)
	case speed:
		if size, ok := units.SpeedUnit(unit); ok {
			return size, true
		}
		return ratio(unit)
	}
	return 0, false
}

// ratio reads a unit of length and one of time, as in "msec" or "kmperhour".
func ratio(unit string) (float64, bool) {
	for i := 1; i < len(unit); i++ {
		metres, isLength := units.LengthUnit(unit[:i])
		per, _, isTime := timeFormat(strings.TrimSuffix(strings.TrimPrefix(unit[i:], "per"), "1"))
		if isLength && isTime && (per == "s" || per == "min" || per == "h") {
			return metres * float64(Second) / per.microseconds(), true
		}
	}
	return 0, false
}

// timeUnits gives the spellings of each unit of time. The empty unit is for words that leave it open.
var timeUnits = units.Spellings(map[TimeUnit]string{
	"s": "s sec secs second seconds epochs epochseconds unixs", "ms": "ms msec millis milliseconds epochms",
	"us": "us usec micros microseconds", "ns": "ns nanos nanoseconds",
	"min": "min mins minute minutes", "h": "h hr hrs hour hours", "d": "days",
	packedMinutes: "hhmm", packedClock: "hhmmss hhmmssss hhmmsssss hms", stopwatch: "mmss",
	"": "utc gmt z zulu local iso iso8601 epoch unix",
})

// timeFormat returns what the unit of a time column says about its cells.
func timeFormat(unit string) (TimeUnit, DateOrder, bool) {
	unit = strings.TrimPrefix(strings.TrimSuffix(strings.TrimSuffix(unit, "sincestart"), "fromstart"), "in")
	if known, ok := timeUnits(unit); ok {
		return known, "", true
	}
	for prefix, order := range map[string]DateOrder{"ddmmyy": dayFirst, "mmddyy": monthFirst, "yymmdd": yearFirst, "yyyymmdd": yearFirst} {
		if strings.HasPrefix(unit, prefix) {
			return "", order, true
		}
	}
	return "", "", false
}

// setScales settles the unit of each field, and returns the assumptions made.
// The given units, in SI or zero, are for titles that state none.
func (l *layout) setScales(angleUnit, lengthUnit, speedUnit float64) (assumed []string, err error) {
	for _, f := range l {
		if f == nil {
			continue
		}
		d := f.role.dimension()
		if d == text || d == instant {
			continue
		}
		f.small = d != length && !strings.Contains(f.unit, "mrad")
		var stated bool
		if f.scale, stated = d.scale(f.unit); stated {
			continue
		}
		f.scale = [...]float64{angle: angleUnit, length: lengthUnit, speed: speedUnit}[d]
		switch {
		case d == angle && f.isMagnetic():
			return nil, fmt.Errorf("column %s is magnetic, and directions must be from true north", quote(f.title))
		case f.scale != 0:
		case d == coordinate, d == angle && f.unit == "":
			f.scale = units.Degree
		case d == angle:
			return nil, fmt.Errorf("column %s has a unit that is not known: give -angle-unit deg or -angle-unit rad", quote(f.title))
		case d == length && f.unit == "":
			f.scale = 1
			assumed = append(assumed, "x and y have no unit and were taken as metres (see -length-unit)")
		case d == length:
			return nil, fmt.Errorf("column %s has a unit that is not known: give -length-unit m, km, nmi, yd or ft", quote(f.title))

		// These two conventions are checked against the positions later.
		case f.unit == "" && f.name == "sog" && l.hasPosition():
			f.scale = units.Knot
			assumed = append(assumed, "SOG has no unit and was taken as knots (see -speed-unit)")
		case f.unit == "" && f.role != roleSpeed && f.role != roleTrueSpeed && l.has(roleX) && l[roleX].unit == "":
			f.scale = l[roleX].scale
		default:
			return nil, fmt.Errorf("column %s has no unit that is known: give -speed-unit kn, m/s or km/h", quote(f.title))
		}
	}
	return assumed, nil
}
