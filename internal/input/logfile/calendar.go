package logfile

import (
	"errors"
	"fmt"
	"strings"
)

var errNotDate = errors.New("not a date")

// calendar reads the dates of one table. Until a date shows their order, it
// reads them day first and keeps note.
type calendar struct {
	order DateOrder // given, or shown by a date
	given bool
	zoned bool

	unsure     string // the first date that was read day first for want of evidence
	unsureDays int    // how often such a date has changed
	shortYear  [3]string

	lastText string
	lastDay  Time
}

func (c *calendar) day(text string) (Time, error) {
	if text == c.lastText {
		return c.lastDay, nil
	}
	day, ok := packedDate(text)
	if !ok || len(text) == 6 {
		var err error
		if day, err = c.parseDate(text); err != nil {
			return 0, err
		}
	}
	c.lastText, c.lastDay = text, day
	return day, nil
}

func (c *calendar) parseDate(text string) (Time, error) {
	fields, named, ok := dateFields(text)
	if packed := len(text) == 6 && allDigits(text); packed {
		if !c.given {
			return 0, ambiguousf("the date %s reads in several ways: give -dates ymd, dmy or mdy", quote(text))
		}
		fields, ok = []string{text[:2], text[2:4], text[4:]}, true
	}
	if !ok {
		return 0, errNotDate
	}
	order := c.order
	switch {
	case len(fields[0]) == 4:
		order = yearFirst
	case named && (order != yearFirst || len(fields[2]) == 4):
		order = dayFirst
	case !c.given:
		var err error
		if order, err = c.infer(text, [3]string(fields)); err != nil {
			return 0, err
		}
	}
	field := func(letter byte) string { return fields[strings.IndexByte(string(order), letter)] }
	year := atoi(field('y'))
	if len(field('y')) <= 2 {
		year = fullYear(year)
	}
	day, ok := date(year, atoi(field('m')), atoi(field('d')))
	if !ok {
		return 0, fmt.Errorf("%s is not a date in the order %s (see -dates)", quote(text), order)
	}
	return day, nil
}

// infer returns the order in which to read a date whose year is not plainly
// first, and learns from it.
func (c *calendar) infer(text string, fields [3]string) (DateOrder, error) {
	if len(fields[2]) <= 2 {
		if last := c.shortYear; atoi(fields[0]) > 31 || last[2] != "" && last[2] != fields[2] && (last[0] == fields[0] || last[1]+last[2] == "1231") {
			return "", ambiguousf("the date %s may begin with its year: give -dates ymd, dmy or mdy", quote(text))
		}
		c.shortYear = fields
	}
	switch first, second := atoi(fields[0]), atoi(fields[1]); {
	case c.order != "":
	case first > 12:
		c.order = dayFirst
	case second > 12:
		c.order = monthFirst
	default:
		if c.unsureDays++; c.unsure == "" {
			c.unsure = text
		}
		return dayFirst, nil
	}
	return c.order, nil
}

// swapDayAndMonth reads month first a time that was read day first.
func swapDayAndMonth(t Time) Time {
	u := t.UTC()
	day, _ := date(u.Year(), u.Day(), int(u.Month()))
	midnight, _ := date(u.Year(), int(u.Month()), u.Day())
	return day + t - midnight
}

func (c *calendar) errOrder() error {
	return ambiguousf("dates such as %s read both day first and month first, with different results: "+
		"give -dates dmy or -dates mdy", quote(c.unsure))
}
