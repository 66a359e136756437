package clock

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// A Parser reads the times of one table, and remembers what it takes to read
// them right: the last time, for midnight, and the evidence on the date order.
type Parser struct {
	Unit    TimeUnit
	Numbers *lex.Numbers
	Notef   func(format string, args ...any) // is told what is assumed
	Dates
	Local

	Kind        Kind
	Count       int
	Last        Time
	before      Time // the last but one
	wraps       Time // whole days added to seconds since midnight
	Backwards   bool // a time has been earlier than the one before
	sameDate    bool // this time is written with the date of the last
	stuck       bool // the date has been seen to stay as it was at midnight
	least, most Time
	stated      bool   // this time is written with its offset
	spelt       string // the unit of this time, if Unit does not give it
}

// A spreadsheet's number of days is a date, unless it is so small as to be a time of day or a span.
const daysTo1970, daysTo2000, longestSpan = 25569, 36526, 366

// MaxTime keeps times within the years that dates can have.
const MaxTime = 250e9 * Second

// Parse reads the next time. A time of day is on the given date, unless that is empty.
func (c *Parser) Parse(cell, date string) (Time, error) {
	t, kind, err := c.parseNumber(cell)
	s := stamp{clock: t}
	if err != nil && !lex.IsAmbiguous(err) {
		s, kind, err = c.parseText(cell)
	}
	if t = s.clock - s.offset; err == nil && kind != Seconds {
		t, kind, err = c.addDay(t, kind, s, date)
	}
	if errors.Is(err, errNotDate) {
		err = notTime(strings.TrimSpace(date + " " + cell))
	}
	if err != nil {
		return 0, err
	}
	if c.Count == 0 {
		c.Kind, c.before, c.Last, c.least, c.most = kind, t, t, t, t
	}
	switch {
	case kind != c.Kind:
		return 0, fmt.Errorf("%s is %s, but the rows before it have %s", lex.Quote(cell), kind, c.Kind)
	case kind == TimeOfDay && t <= Day:
		t = c.nearestDay(t)
	case kind == Seconds:
		t = c.passMidnight(t)
	case kind == Calendar && c.sameDate:
		t = c.passStuckDate(t)
	}
	if kind != Seconds && c.passesOneOClock(t) {
		return 0, lex.Ambiguousf("%s comes just after 12:59, as on a 12-hour clock: add AM and PM, or use 24 hours", lex.Quote(cell))
	}
	c.Backwards = c.Backwards || t < c.Last
	c.Count++
	c.before, c.Last, c.least, c.most = c.Last, t, min(c.least, t), max(c.most, t)
	if c.stated = s.zoned; s.zoned || kind == Seconds && !c.Titled {
		return t, nil
	}
	return c.inZone(t, cmp.Or(s.zone, c.Abbreviation))
}

// inZone converts a time that states no offset to UTC.
func (c *Parser) inZone(t Time, abbreviation string) (Time, error) {
	switch {
	case c.Zone.location == nil && abbreviation != "":
		return 0, errAbbreviation(abbreviation)
	case c.Zone.location == nil, c.AwaitsDate():
		return t, nil
	}
	utc, err := c.toUTC(t, abbreviation)
	c.Zoned = c.Zoned || utc != t || !c.Zone.fixed
	return utc, err
}

// AwaitsDate reports whether the times are left local for want of a date, on which the zone's offset depends.
func (c *Parser) AwaitsDate() bool {
	return c.Zone.location != nil && !c.Zone.fixed && !c.stated && (c.Kind == TimeOfDay || c.Kind == Seconds && c.Titled && !c.Last.IsEpoch())
}

// AssumesSeconds reports whether the times are bare numbers, taken as seconds.
func (c *Parser) AssumesSeconds() bool { return c.Kind == Seconds && c.Unit == "" && c.spelt == "" }

// HasZone reports whether the log or the user has said which zone the times are in.
func (c *Parser) HasZone() bool { return c.stated || c.Zone.location != nil }

// Describe says how the times are read.
func (c *Parser) Describe() string {
	form := cmp.Or(c.spelt, map[TimeUnit]string{HHMM: "HHMM", HHMMSS: "HHMMSS", Stopwatch: "MM:SS", serialDate: "spreadsheet days"}[c.Unit])
	switch {
	case c.Kind != Seconds:
		return cmp.Or(form, [...]string{TimeOfDay: "time of day", Calendar: "date and time"}[c.Kind]) + ", " + c.describeZone()
	case c.Titled:
		return cmp.Or(form, string(c.Unit), "seconds assumed") + ", " + c.describeZone()
	}
	return cmp.Or(form, string(c.Unit), "seconds assumed")
}

func (c *Parser) parseNumber(cell string) (Time, Kind, error) {
	if c.Count > 0 && c.Kind != Seconds && strings.Contains(cell, ":") || c.Unit == HHMMSS || c.Unit == HHMM {
		return 0, 0, errNotNumeric
	}
	if c.Unit == Stopwatch {
		return c.parseStopwatch(cell)
	}
	x, err := c.Numbers.Parse(cell, false)
	if err != nil {
		return 0, 0, err
	}
	scale, kind := c.Unit.Microseconds(), Seconds
	switch c.Unit {
	case serialDate:
		// Spreadsheets count days from 1900, and keep milliseconds at best.
		if scale, kind = 1e3, TimeOfDay; x < 0 || x > longestSpan {
			x, kind = x-daysTo1970, Calendar
		}
		x = math.Round(x * 86400e3)
	case "":
		// No log is dated after the year 5000, so these are finer epoch units.
		for i, epoch := range [...]float64{1e12, 1e15, 1e18} {
			if epoch <= x && x < 4*epoch {
				scale = 1e15 / epoch
				c.spelt = [...]string{"ms since 1970", "µs since 1970", "ns since 1970"}[i]
			}
		}
		if math.Abs(x*scale) > 1e11*float64(Second) {
			return 0, 0, errNotNumeric
		}
	}
	if math.Abs(x*scale) > float64(MaxTime) {
		return 0, 0, errNotNumeric
	}
	return Time(math.Round(x * scale)), kind, nil
}

// parseStopwatch reads MM:SS.F, which may start again on the hour.
func (c *Parser) parseStopwatch(cell string) (Time, Kind, error) {
	minutes, seconds, _ := strings.Cut(cell, ":")
	t, ok := parseClock("0:0:" + seconds)
	if !ok || !lex.AllDigits(minutes) || len(minutes) > 6 {
		return 0, 0, lex.Ambiguousf("%s is not minutes and seconds, such as 12:05.5 (see -time-unit)", lex.Quote(cell))
	}
	if t += Time(atoi(minutes)) * Minute; t < Hour && c.Count > 0 {
		t += max(0, (c.Last-t+Hour/2)/Hour) * Hour
	}
	return t, Seconds, nil
}

var errNotNumeric = errors.New("not in figures")

func (c *Parser) parseText(cell string) (stamp, Kind, error) {
	s, ok := parseStamp(respell(unpack(cell, c.Unit)))
	// Each of a log's durations must be taken for one, even if it reads as a time of day.
	if c.Kind == Seconds || c.Kind == TimeOfDay && s.date != "" { // Python's first day has no "0 days".
		if span, isSpan := parseDuration(cell); isSpan && (c.Count > 0 || !ok || s.date != "") {
			c.spelt = "durations"
			return stamp{clock: span}, c.Kind, nil
		}
	}
	if c.Count == 0 && ok && s.date == "" && s.clock < 10*Minute && strings.Count(cell, ":") == 1 {
		c.spelt = "hours and minutes assumed: see -time-unit mmss" // A stopwatch starts there too.
	}
	if !ok {
		return s, 0, errNotDate
	}
	return s, TimeOfDay, nil
}

// addDay puts a time of day on its date: the one written with it, or else the one given.
func (c *Parser) addDay(t Time, kind Kind, s stamp, date string) (Time, Kind, error) {
	if s.date == "" && date != "" && kind == TimeOfDay {
		day, _ := parseStamp(date) // to which a spreadsheet may have added a midnight
		if s.date = day.date; len(date) == 5 && lex.AllDigits(date) && (c.Unit == serialDate || atoi(date) >= daysTo2000) {
			s.date = (Time(atoi(date)-daysTo1970) * Day).UTC().Format(time.DateOnly)
		}
	}
	if s.date == "" {
		return t, kind, nil
	}
	if s.clock > Day {
		return 0, 0, errNotDate
	}
	c.sameDate, c.Zoned = s.date == c.lastText, c.Zoned || s.offset != 0
	day, err := c.day(s.date)
	return day + t, Calendar, err
}

func notTime(cell string) error {
	return fmt.Errorf("%s is not a time: want seconds, 12:30:05, 2024-03-01T12:30:05Z or 01/03/2024 12:30:05, "+
		"or give -time-unit", lex.Quote(cell))
}

// Check returns an error if the numbers that were taken for seconds step so
// finely that they look like something else. Before the end, it takes more to show that.
func (c *Parser) Check(final bool) error {
	if final && c.open {
		c.Notef("The times from %s occur twice in %s, and were taken to be the earlier ones.", c.least.UTC().Format(time.DateTime), c.Zone)
	}
	span, finest := c.most-c.least, Second/20
	if !final {
		finest = Second / 250
	}
	switch {
	case !c.AssumesSeconds() || c.Count < 3 || span == 0 || span/Time(c.Count) >= finest:
	case c.least > 20_000*Second && c.most < 3e6*Second && span < 10*Second:
		return lex.Ambiguousf("the times span under 10 s, and look like a spreadsheet's dates, or other counts of days: give -time-unit excel, d or s")
	case c.least > 0 && c.most <= 24*Second && span < 3*Second, c.least == 0 && span < Second/2:
		return lex.Ambiguousf("the times span only %.2g s, so they may be a spreadsheet's fractions of a day, hours, or hours and minutes: "+
			"give -time-unit excel, h, hhmm or s", span.Seconds())
	}
	return nil
}
