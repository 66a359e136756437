package clock

import (
	"cmp"
	"errors"
	"fmt"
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
	wraps       Time // whole days added to seconds since midnight, or to DDHHMM
	dayOfMonth  int  // of the last DDHHMM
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
	case kind == TimeOfDay && c.Unit == DDHHMM:
		t = c.passDays(t, cell)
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

// AssumesSeconds reports whether the times are bare numbers, taken as seconds.
func (c *Parser) AssumesSeconds() bool { return c.Kind == Seconds && c.Unit == "" && c.spelt == "" }

// Describe says how the times are read.
func (c *Parser) Describe() string {
	form := cmp.Or(c.spelt, map[TimeUnit]string{HHMM: "HHMM", HHMMSS: "HHMMSS", DDHHMM: "DDHHMM", Stopwatch: "MM:SS", serialDate: "spreadsheet days"}[c.Unit])
	switch {
	case c.Kind != Seconds:
		return cmp.Or(form, [...]string{TimeOfDay: "time of day", Calendar: "date and time"}[c.Kind]) + ", " + c.describeZone()
	case c.Titled:
		return cmp.Or(form, string(c.Unit), "seconds assumed") + ", " + c.describeZone()
	}
	return cmp.Or(form, string(c.Unit), "seconds assumed")
}

func (c *Parser) parseText(cell string) (stamp, Kind, error) {
	s, ok := parseStamp(respell(unpack(cell, c.Unit)))
	// Each of a log's durations must be taken for one, even if it reads as a time of day.
	if c.Kind == Seconds || c.Kind == TimeOfDay && s.date != "" { // Python's first day has no "0 days".
		if span, isSpan := parseDuration(cell); isSpan && (c.Count > 0 || !ok || s.date != "") {
			c.spelt = "durations"
			return stamp{clock: span}, c.Kind, nil
		}
	}
	if ok {
		return s, TimeOfDay, nil
	}
	if _, minutes := Minutes(cell); minutes {
		return s, 0, fmt.Errorf("%s is no time of day: if it is minutes and seconds, give -time-unit mmss", lex.Quote(cell))
	}
	return s, 0, errNotDate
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
