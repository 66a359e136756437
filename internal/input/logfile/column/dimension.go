package column

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile/clock"
	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A Dimension is the kind of unit that a column can have.
type Dimension uint8

// The dimensions.
const (
	Text Dimension = iota
	Instant
	Angle
	Coordinate
	Length
	Velocity
)

// Knows reports whether a squashed unit is of this dimension.
func (d Dimension) Knows(unit string) bool {
	if d == Instant {
		_, _, ok := TimeFormat(unit)
		return ok
	}
	_, ok := d.Scale(unit)
	return ok
}

// Scale returns the size of a squashed unit in SI. For a coordinate it is
// negative if the unit counts south or west.
func (d Dimension) Scale(unit string) (float64, bool) {
	unit = strings.TrimPrefix(unit, "in")
	switch d {
	case Angle:
		if rest, north := CutNorth(unit); north != Unmarked {
			unit = cmp.Or(rest, "deg")
		}
		return angleUnit(unit)
	case Coordinate:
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
	case Length:
		return units.LengthUnit(unit)
	case Velocity:
		if size, ok := units.SpeedUnit(unit); ok {
			return size, true
		}
		return ratio(unit)
	}
	return 0, false
}

func angleUnit(unit string) (float64, bool) {
	if unit == "0360" || unit == "deg0360" {
		return units.Degree, true
	}
	return units.AngleUnit(unit)
}

// ratio reads a unit of length and one of time, as in "msec" or "kmperhour".
func ratio(unit string) (float64, bool) {
	for i := 1; i < len(unit); i++ {
		metres, isLength := units.LengthUnit(unit[:i])
		per, _, isTime := TimeFormat(strings.TrimSuffix(strings.TrimPrefix(unit[i:], "per"), "1"))
		if isLength && isTime && (per == "s" || per == "min" || per == "h") {
			return metres * float64(clock.Second) / per.Microseconds(), true
		}
	}
	return 0, false
}

// timeUnits gives the spellings of each unit of time. The empty unit is for words that leave it open.
var timeUnits = units.Spellings(map[clock.TimeUnit]string{
	"s": "s sec secs second seconds epochs epochseconds unixs", "ms": "ms msec millis milliseconds epochms",
	"us": "us usec micros microseconds", "ns": "ns nanos nanoseconds",
	"min": "min mins minute minutes", "h": "h hr hrs hour hours", "d": "days",
	clock.HHMM: "hhmm hmm hhmm24 24hhmm", clock.HHMMSS: "hhmmss hhmmssss hhmmsssss hms", clock.DDHHMM: "ddhhmm", clock.Stopwatch: "mmss mss minsec minssecs minutesseconds",
	"": "utc gmt z zulu local iso iso8601 epoch unix 24h 24hr 24hour",
})

// TimeFormat returns what the unit of a time column says about its cells.
func TimeFormat(unit string) (clock.TimeUnit, clock.DateOrder, bool) {
	unit = strings.TrimPrefix(strings.TrimSuffix(strings.TrimSuffix(unit, "sincestart"), "fromstart"), "in")
	for _, zone := range []string{"", "utc", "gmt", "z", "local", "l"} {
		for _, rest := range []string{strings.TrimSuffix(unit, zone), strings.TrimPrefix(unit, zone)} {
			if known, ok := timeUnits(rest); ok {
				return known, "", true
			}
		}
	}
	for prefix, order := range map[string]clock.DateOrder{"ddmmyy": clock.DayFirst, "mmddyy": clock.MonthFirst, "yymmdd": clock.YearFirst, "yyyymmdd": clock.YearFirst} {
		if strings.HasPrefix(unit, prefix) {
			return "", order, true
		}
	}
	return "", "", false
}

// SetScales settles the unit of each field, and returns the assumptions made.
// The given units, in SI or zero, are for titles that state none.
func (l *Layout) SetScales(angle, length, speed float64) (assumed []string, err error) {
	for _, f := range l {
		if f == nil {
			continue
		}
		d := f.Role.Dimension()
		if d == Text || d == Instant {
			continue
		}
		if rest, _ := CutNorth(f.Unit); d == Angle && rest == "" && angle != 0 {
			f.Unit = "" // A mark alone leaves the unit to the flag.
		}
		var stated bool
		if f.Scale, stated = d.Scale(f.Unit); !stated {
			f.Scale = [...]float64{Angle: angle, Length: length, Velocity: speed}[d]
		}
		f.assumed = f.Scale == 0 && d != Coordinate
		switch {
		case f.Scale != 0:
		case d == Coordinate, d == Angle && f.Unit == "":
			f.Scale = units.Degree
		case d == Angle:
			return nil, fmt.Errorf("column %s has a unit that is not known: give -angle-unit deg, rad or mil", lex.Quote(f.Title))
		case d == Length && f.Unit == "":
			f.Scale = 1
			assumed = append(assumed, "x and y have no unit and were taken as metres (see -length-unit)")
		case d == Length:
			return nil, fmt.Errorf("column %s has a unit that is not known: give -length-unit m, km, nmi, yd or ft", lex.Quote(f.Title))

		// These two conventions are checked against the positions later.
		case f.Unit == "" && f.Name == "sog" && l.HasPosition():
			f.Scale = units.Knot
			assumed = append(assumed, "SOG has no unit and was taken as knots (see -speed-unit)")
		case f.Unit == "" && f.Role != Speed && f.Role != TrueSpeed && l.Has(X) && l[X].Unit == "":
			f.Scale = l[X].Scale
		default:
			return nil, fmt.Errorf("column %s has no unit that is known: give -speed-unit kn, m/s or km/h", lex.Quote(f.Title))
		}
		f.Small = d != Length && (d != Angle || f.Scale >= units.Degree)
	}
	return assumed, nil
}

// DescribeUnit names the unit in which a field is read, if it has one.
func (f *Field) DescribeUnit() string {
	for _, name := range []string{"deg", "rad", "mrad", "mil", "m", "km", "nmi", "yd", "kyd", "ft", "m/s", "kn", "km/h", "mph", "ft/s", "yd/s"} {
		switch size, ok := f.Role.Dimension().Scale(name); {
		case !ok || size != math.Abs(f.Scale):
		case f.Scale < 0:
			return name + " south or west"
		case f.assumed:
			return name + " assumed"
		default:
			return name
		}
	}
	if f.Scale == 0 {
		return ""
	}
	return fmt.Sprintf("%.4g m/s", f.Scale)
}
