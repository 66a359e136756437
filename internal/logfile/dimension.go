package logfile

import (
	"strings"

	"github.com/logpolar-go/logpolar/internal/units"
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
		case "t", "true", "degt", "degtrue", "degstrue", "degreestrue", "truedeg", "0360", "deg0360":
			return units.Degree, true
		}
		return units.AngleUnit(unit)
	case coordinate:
		switch unit {
		case "dd", "dm", "ddm", "dms", "decimal", "decimaldegrees", "decdeg", "wgs84",
			"n", "e", "degn", "dege", "north", "east", "degreesnorth", "degreeseast":
			return units.Degree, true
		case "s", "w", "degsouth", "degw", "south", "west", "degreessouth", "degreeswest":
			return -units.Degree, true
		}
		return units.AngleUnit(unit)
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

// timeFormat returns what the unit of a time column says about its cells.
func timeFormat(unit string) (TimeUnit, DateOrder, bool) {
	switch unit = strings.TrimPrefix(unit, "in"); unit {
	case "s", "sec", "secs", "second", "seconds", "epochs", "epochseconds", "unixs":
		return "s", "", true
	case "ms", "msec", "millis", "milliseconds", "epochms":
		return "ms", "", true
	case "us", "usec", "micros", "microseconds":
		return "us", "", true
	case "ns", "nanos", "nanoseconds":
		return "ns", "", true
	case "min", "mins", "minute", "minutes":
		return "min", "", true
	case "h", "hr", "hrs", "hour", "hours":
		return "h", "", true
	case "hhmmss", "hhmmssss", "hhmmsssss", "hms":
		return packedClock, "", true
	case "utc", "gmt", "z", "zulu", "local", "iso", "iso8601", "epoch", "unix":
		return "", "", true
	}
	for prefix, order := range map[string]DateOrder{"ddmmyy": dayFirst, "mmddyy": monthFirst, "yymmdd": yearFirst, "yyyymmdd": yearFirst} {
		if strings.HasPrefix(unit, prefix) {
			return "", order, true
		}
	}
	return "", "", false
}
