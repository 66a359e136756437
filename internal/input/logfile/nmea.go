package logfile

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"regexp"
	"slices"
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

// nmea reads NMEA 0183 as navigation. The sentences of one time make one record,
// which is complete only when the next time begins.
type nmea struct {
	source      *Source
	notes       *Notes
	declination Declination

	summed    bool            // a sentence has had a checksum
	used      map[string]bool // each type seen
	leading   map[string]bool // types with no time that come before their time, not after it
	variation float64         // the latest
	placed    bool            // a position has come with a time
	started   bool
	now, next report // for this time, and for the next
}

// newNMEA looks through the first lines for a date.
func newNMEA(file *File, o *Options, notes *Notes, sample []string) *nmea {
	file.Clock, file.Geographic = TimeOfDay, true
	empty := report{Record: blank}
	p := &nmea{
		source: &Source{File: file}, notes: notes, declination: o.Declination,
		used: map[string]bool{}, leading: map[string]bool{}, variation: math.NaN(), now: empty, next: empty,
	}
	for _, line := range sample {
		if s, _, _ := cutSentence(line); s != nil {
			if r, _, err := s.report(); err == nil && r.dated {
				file.Clock, p.now.Time = Calendar, r.Time
				break
			}
		}
	}
	return p
}

func (p *nmea) parse(line string, open bool, out *Record) error {
	s, summed, err := cutSentence(line)
	switch {
	case strings.TrimSpace(line) == "":
		return skipBlank
	case open && !summed && p.summed:
		return skipCut
	case err != nil:
		return err
	}
	r, known, err := s.report()
	if len(p.used) < 100 {
		p.used[fmt.Sprintf("%.8s", cleanName(s[0]))] = known
	}
	switch p.summed = p.summed || summed && r.timed; {
	case !known:
		return skipBlank
	case !summed && p.summed && (r.timed || err != nil): // An old compass may send none, but this receiver does.
		return skipChecksum
	case err != nil && r.timed && p.started && p.timeOf(&r) != p.now.Time:
		p.now.timed = false // What follows a void position is not of the time before it.
		fallthrough
	case err != nil:
		return err
	}
	if err := p.makeTrue(&r); err != nil {
		return err
	}
	r.Line = out.Line
	if !r.timed || s[0] == "ZDA" && p.placed {
		if !p.started {
			p.leading[s[0]] = true
		}
		if p.leading[s[0]] && !r.timed {
			r.absorb(&p.next)
			p.next = r
		} else if p.now.timed {
			p.now.absorb(&r)
		}
		return skipBlank
	}
	r.Time, p.placed = p.timeOf(&r), p.placed || r.HasPosition()
	if p.started && r.Time == p.now.Time {
		p.now.absorb(&r)
		return skipBlank
	}
	r.absorb(&p.next)
	err = p.release(out)
	p.now, p.next, p.started = r, report{Record: blank}, true
	return err
}

// timeOf puts a time of day on the day that is nearest to the latest time.
func (p *nmea) timeOf(r *report) Time {
	if r.dated && p.source.Clock == Calendar {
		return r.Time
	}
	if !p.started && p.source.Clock != Calendar {
		return r.Time % Day
	}
	return r.Time + clock.NearestDays(p.now.Time-r.Time)
}

// makeTrue corrects a magnetic heading by the flag, or else by the latest variation.
func (p *nmea) makeTrue(r *report) error {
	if !math.IsNaN(r.variation) {
		p.variation = r.variation
	}
	switch {
	case !r.magnetic:
	case p.declination.given:
		r.Heading += p.declination.angle
	case math.IsNaN(p.variation):
		return skipMagnetic
	default:
		r.Heading += p.variation
	}
	return nil
}

// absorb takes from another report whatever r lacks. A gyro outranks a magnetic compass.
func (r *report) absorb(other *report) {
	if !r.HasPosition() {
		r.Position, r.Resolution = other.Position, other.Resolution
	}
	if !r.HasVelocity() {
		r.Velocity = other.Velocity
	}
	if math.IsNaN(r.Heading) || r.magnetic && !other.magnetic && !math.IsNaN(other.Heading) {
		r.Heading, r.magnetic = other.Heading, other.magnetic
	}
}

// release hands over the record of the time that has ended, if it says anything.
func (p *nmea) release(out *Record) error {
	if !p.now.Navigates() && math.IsNaN(p.now.Heading) {
		return skipBlank
	}
	*out, p.now.Record = p.now.Record, blank
	out.Source = p.source
	return nil
}

func (p *nmea) finish(out *Record) error {
	if p.release(out) == nil {
		return nil
	}
	types := map[bool][]string{}
	for _, name := range slices.Sorted(maps.Keys(p.used)) {
		types[p.used[name]] = append(types[p.used[name]], name)
	}
	if !p.started {
		return fmt.Errorf("no time or position: the NMEA sentences include no valid RMC, GGA, GLL or ZDA")
	}
	p.notes.Addf("%s", describe("NMEA sentences of "+p.source.Name, types[true], types[false]))
	return io.EOF
}
