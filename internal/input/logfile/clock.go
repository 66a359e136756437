package logfile

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

// clock reads the times of one table, and remembers what it takes to read
// them right: the last time, for midnight, and the evidence on the date order.
type clock struct {
	unit    TimeUnit
	zone    Time // of a time that states none
	numbers *numbers
	notef   func(format string, args ...any) // is told what is assumed
	calendar

	kind        Clock
	count       int
	last        Time
	before      Time // the last but one
	wraps       Time // whole days added to seconds since midnight
	backwards   bool // a time has been earlier than the one before
	sameDate    bool // this time is written with the date of the last
	stuck       bool // the date has been seen to stay as it was at midnight
	least, most Time
}

// maxTime keeps times within the years that dates can have.
const maxTime = 250e9 * Second

// parse reads the next time. A time of day is on the given date, unless that is empty.
func (c *clock) parse(cell, date string) (Time, error) {
	t, kind, err := c.parseNumber(cell)
	if err != nil && !isAmbiguous(err) {
		t, kind, err = c.parseText(cell, date)
	}
	if err != nil {
		return 0, err
	}
	if c.count == 0 {
		c.kind, c.before, c.last, c.least, c.most = kind, t, t, t, t
	}
	switch {
	case kind != c.kind:
		return 0, fmt.Errorf("%s is %s, but the rows before it have %s", quote(cell), kind, c.kind)
	case kind == TimeOfDay && t <= Day:
		t = c.nearestDay(t)
	case kind == Seconds:
		t = c.passMidnight(t)
	case kind == Calendar && c.sameDate:
		t = c.passStuckDate(t)
	}
	if kind != Seconds && c.passesOneOClock(t) {
		return 0, ambiguousf("%s comes just after 12:59, as on a 12-hour clock: add AM and PM, or use 24 hours", quote(cell))
	}
	c.backwards = c.backwards || t < c.last
	c.count++
	c.before, c.last, c.least, c.most = c.last, t, min(c.least, t), max(c.most, t)
	return t, nil
}

func (c *clock) parseNumber(cell string) (Time, Clock, error) {
	if c.count > 0 && c.kind != Seconds && strings.Contains(cell, ":") || c.unit == packedClock || c.unit == packedMinutes {
		return 0, 0, errNotNumeric
	}
	if c.unit == stopwatch {
		return c.parseStopwatch(cell)
	}
	x, err := c.numbers.parse(cell, false)
	if err != nil {
		return 0, 0, err
	}
	scale, kind := c.unit.microseconds(), Seconds
	switch c.unit {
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
	if math.Abs(x*scale) > float64(maxTime) {
		return 0, 0, errNotNumeric
	}
	return Time(math.Round(x * scale)), kind, nil
}

// parseStopwatch reads MM:SS.F, which may start again on the hour.
func (c *clock) parseStopwatch(cell string) (Time, Clock, error) {
	minutes, seconds, _ := strings.Cut(cell, ":")
	t, ok := parseClock("0:0:" + seconds)
	if !ok || !allDigits(minutes) || len(minutes) > 6 {
		return 0, 0, ambiguousf("%s is not minutes and seconds, such as 12:05.5 (see -time-unit)", quote(cell))
	}
	if t += Time(atoi(minutes)) * Minute; t < Hour && c.count > 0 {
		t += max(0, (c.last-t+Hour/2)/Hour) * Hour
	}
	return t, Seconds, nil
}

var errNotNumeric = errors.New("not in figures")

func (c *clock) parseText(cell, date string) (Time, Clock, error) {
	s, ok := parseStamp(respell(unpack(cell, c.unit)))
	if s.date == "" && date != "" {
		day, _ := parseStamp(date) // to which a spreadsheet may have added a midnight
		s.date, cell = day.date, date+" "+cell
	}
	if !s.zoned {
		s.offset = c.zone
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
	c.zoned = c.zoned || s.offset != 0
	return day + s.clock - s.offset, Calendar, err
}

func notTime(cell string) error {
	return fmt.Errorf("%s is not a time: want seconds, 12:30:05, 2024-03-01T12:30:05Z or 01/03/2024 12:30:05, "+
		"or give -time-unit", quote(cell))
}

// check returns an error if the numbers that were taken for seconds look like
// something else.
func (c *clock) check() error {
	if c.kind != Seconds || c.unit != "" || c.count < 3 {
		return nil
	}
	if span := c.most - c.least; c.least > 20_000*Second && c.most < 80_000*Second && span < 10*Second && 0 < span && span/Time(c.count) < Second/20 {
		return ambiguousf("the times span under 10 s, and look like a spreadsheet's dates: give -time-unit excel or -time-unit s")
	}
	return nil
}
