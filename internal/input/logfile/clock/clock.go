package clock

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// A Parser reads the times of one table, and remembers what it takes to read
// them right: the last time, for midnight, and the evidence on the date order.
type Parser struct {
	Unit    TimeUnit
	Zone    Time // of a time that states none
	Numbers *lex.Numbers
	Notef   func(format string, args ...any) // is told what is assumed
	Dates

	Kind        Kind
	Count       int
	Last        Time
	before      Time // the last but one
	wraps       Time // whole days added to seconds since midnight
	Backwards   bool // a time has been earlier than the one before
	sameDate    bool // this time is written with the date of the last
	stuck       bool // the date has been seen to stay as it was at midnight
	least, most Time
}

// MaxTime keeps times within the years that dates can have.
const MaxTime = 250e9 * Second

// Parse reads the next time. A time of day is on the given date, unless that is empty.
func (c *Parser) Parse(cell, date string) (Time, error) {
	t, kind, err := c.parseNumber(cell)
	if err != nil && !lex.IsAmbiguous(err) {
		t, kind, err = c.parseText(cell, date)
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
	return t, nil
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
		x, scale, kind = math.Round((x-25569)*86400e3), 1e3, Calendar
	case "":
		// No log is dated after the year 5000, so these are finer epoch units.
		for epoch := 1e12; epoch <= 1e18; epoch *= 1000 {
			if epoch <= x && x < 4*epoch {
				scale = 1e15 / epoch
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

func (c *Parser) parseText(cell, date string) (Time, Kind, error) {
	s, ok := parseStamp(respell(unpack(cell, c.Unit)))
	if s.date == "" && date != "" {
		day, _ := parseStamp(date) // to which a spreadsheet may have added a midnight
		s.date, cell = day.date, date+" "+cell
	}
	if !s.zoned {
		s.offset = c.Zone
	}
	if ok && s.date == "" {
		return s.clock - s.offset, TimeOfDay, nil
	}
	if !ok || s.clock > Day {
		return 0, 0, notTime(cell)
	}
	c.sameDate = s.date == c.lastText
	day, err := c.day(s.date)
	if errors.Is(err, errNotDate) {
		err = notTime(cell)
	}
	c.Zoned = c.Zoned || s.offset != 0
	return day + s.clock - s.offset, Calendar, err
}

func notTime(cell string) error {
	return fmt.Errorf("%s is not a time: want seconds, 12:30:05, 2024-03-01T12:30:05Z or 01/03/2024 12:30:05, "+
		"or give -time-unit", lex.Quote(cell))
}

// Check returns an error if the numbers that were taken for seconds look like
// something else.
func (c *Parser) Check() error {
	if c.Kind != Seconds || c.Unit != "" || c.Count < 3 {
		return nil
	}
	if span := c.most - c.least; c.least > 20_000*Second && c.most < 80_000*Second && span < 10*Second && 0 < span && span/Time(c.Count) < Second/20 {
		return lex.Ambiguousf("the times span under 10 s, and look like a spreadsheet's dates: give -time-unit excel or -time-unit s")
	}
	return nil
}
