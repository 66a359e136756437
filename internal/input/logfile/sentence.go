package logfile

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile/clock"
	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A sentence is the fields of a line of NMEA 0183, numbered as the standard has
// them: the first is its type, without the talker.
type sentence []string

// nmeaLine matches a sentence, after whatever a logger has put before it.
var nmeaLine = regexp.MustCompile(`[$!][A-Z][A-Z0-9][A-Z]{3},\S*,\S*\s*$`)

const (
	skipChecksum skip = "a wrong or missing checksum"
	skipVoid     skip = "the receiver marks its position as void"
	skipMagnetic skip = "a magnetic heading with no variation (see -declination)"
)

// cutSentence returns the sentence in a line, if any, and whether it has a checksum.
func cutSentence(line string) (s sentence, summed bool, err error) {
	start := strings.LastIndexAny(line, "$!") // What stands before may be half of another.
	body, sum, summed := strings.Cut(strings.TrimSpace(line[start+1:]), "*")
	if start < 0 || len(body) < 6 {
		return nil, false, skipComment
	}
	if summed {
		want, err := strconv.ParseUint(sum[:min(2, len(sum))], 16, 8)
		for i := range len(body) {
			want ^= uint64(body[i])
		}
		if err != nil || want != 0 {
			return nil, true, skipChecksum
		}
	}
	s = strings.Split(body, ",")
	if body[0] != 'P' && len(s[0]) == 5 { // Garmin's own PGRMC is no RMC.
		s[0] = s[0][2:]
	}
	return s, summed, nil
}

func (s sentence) field(i int) string {
	if i < len(s) {
		return strings.TrimSpace(s[i])
	}
	return ""
}

// A report is what one sentence says.
type report struct {
	Record
	timed, dated bool    // Time holds a time of day, and a date too
	magnetic     bool    // the heading is
	variation    float64 // or NaN
}

// report reads a sentence, and returns false if it is of no known type.
func (s sentence) report() (r report, known bool, err error) {
	r = report{Record: blank, variation: math.NaN()}
	fail := func(i int, what string) {
		err = cmp.Or(err, fmt.Errorf("%s in the %s sentence is not a %s", lex.Quote(s.field(i)), s[0], what))
	}
	number := func(i int, unit, limit float64) float64 {
		x, bad := strconv.ParseFloat(cmp.Or(s.field(i), "NaN"), 64)
		if bad != nil || math.Abs(x*unit) > limit {
			fail(i, "number in range")
		}
		return x * unit
	}
	angle := func(i int) float64 { return number(i, units.Degree, maxCourse) }
	eastward := func(i int) float64 { return angle(i) * map[string]float64{"E": 1, "W": -1}[s.field(i+1)] }
	when := func(i int, date string) {
		if r.Time, r.timed = clock.PackedTime(s.field(i)); !r.timed && s.field(i) != "" {
			fail(i, "time")
		}
		if day, ok := clock.PackedDate(date); ok && r.timed {
			r.Time, r.dated = r.Time+day, true
		}
	}
	place := func(i int, void bool) {
		if void || s.field(i) == "" {
			err = cmp.Or[error](err, skipVoid)
			return
		}
		lat, latResolution, latErr := latitude.parse(s.field(i)+s.field(i+1), new(true))
		lon, lonResolution, lonErr := longitude.parse(s.field(i+2)+s.field(i+3), new(true))
		if cmp.Or(latErr, lonErr) != nil || !latitude.isHemisphere(s.field(i+1)) || !longitude.isHemisphere(s.field(i+3)) {
			fail(i, "place")
		}
		r.Position, r.Resolution = both(units.Radians(lon), units.Radians(lat)), metresPerDegree*min(latResolution, lonResolution)
	}

	switch s[0] {
	case "RMC":
		void, date := s.field(2) != "A" || s.field(12) == "N", ""
		if d := s.field(9); len(d) == 6 && !void { // A receiver that has lost the satellites may say 1980.
			date = d[4:] + d[2:4] + d[:2]
		}
		when(1, date)
		place(3, void)
		r.Velocity, r.variation = velocityOf(angle(8), number(7, units.Knot, maxSpeed)), eastward(10)
	case "GGA":
		when(1, "")
		place(2, s.field(6) == "0" || s.field(6) == "")
	case "GLL":
		when(5, "")
		place(1, s.field(6) == "V" || s.field(7) == "N")
	case "ZDA":
		when(1, fmt.Sprintf("%s%02s%02s", s.field(4), s.field(3), s.field(2))) // Its zone is only for display.
	case "VTG":
		if len(s) == 5 { // the old form, without its letters
			r.Velocity = velocityOf(angle(1), number(3, units.Knot, maxSpeed))
		} else if s.field(9) != "N" {
			r.Velocity = velocityOf(angle(1), number(5, units.Knot, maxSpeed))
		}
	case "HDT", "THS":
		if s.field(2) != "V" {
			r.Heading = angle(1)
		}
	case "HDG", "HDM":
		r.Heading, r.magnetic = angle(1), true
		if s[0] == "HDG" {
			if r.variation = eastward(4); s.field(2) != "" {
				r.Heading += eastward(2) // the compass's deviation
			}
		}
	default:
		return r, false, nil
	}
	return r, true, err
}
