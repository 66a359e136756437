package clock

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

var errNotDate = errors.New("not a date")

// Dates reads the dates of one table. Until a date shows their order, it
// reads them day first and keeps note.
type Dates struct {
	Order DateOrder // given, or shown by a date
	Given bool
	Zoned bool

	Unsure     string // the first date that was read day first for want of evidence
	UnsureDays int    // how often such a date has changed
	shortYear  [3]string

	lastText string
	LastDay  Time
}

func (c *Dates) day(text string) (Time, error) {
	if text == c.lastText {
		return c.LastDay, nil
	}
	day, ok := PackedDate(text)
	if !ok {
		day, ok = isoDate(text)
	}
	if !ok || len(text) == 6 {
		var err error
		if day, err = c.parseDate(text); err != nil {
			return 0, err
		}
	}
	c.lastText, c.LastDay = text, day
	return day, nil
}

var ordinalOrWeek = regexp.MustCompile(`^(\d{4})-?(?:(\d{3})|W(\d\d)-?([1-7]))$`)

// isoDate reads ISO 8601's day of the year, 2025-073, or of the week, 2025-W11-5.
func isoDate(text string) (Time, bool) {
	parts := ordinalOrWeek.FindStringSubmatch(text)
	if parts == nil {
		return 0, false
	}
	year := atoi(parts[1])
	fourth, ok := date(year, 1, 4) // which is always in the first week
	if parts[2] != "" {
		day := fourth + Time(atoi(parts[2])-4)*Day
		return day, ok && day.UTC().Year() == year
	}
	day := fourth + Time(7*(atoi(parts[3])-1)+atoi(parts[4])-1-int(fourth.UTC().Weekday()+6)%7)*Day
	weekYear, _ := day.UTC().ISOWeek()
	return day, ok && weekYear == year
}

func (c *Dates) parseDate(text string) (Time, error) {
	fields, named, ok := DateFields(text)
	if packed := len(text) == 6 && lex.AllDigits(text); packed {
		if !c.Given {
			return 0, lex.Ambiguousf("the date %s reads in several ways: give -dates ymd, dmy or mdy", lex.Quote(text))
		}
		fields, ok = []string{text[:2], text[2:4], text[4:]}, true
	}
	if !ok {
		return 0, errNotDate
	}
	order := c.Order
	switch {
	case len(fields[0]) == 4:
		order = YearFirst
	case named && (order != YearFirst || len(fields[2]) == 4):
		order = DayFirst
	case !c.Given:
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
		return 0, fmt.Errorf("%s is not a date in the order %s (see -dates)", lex.Quote(text), order)
	}
	return day, nil
}

// infer returns the order in which to read a date whose year is not plainly
// first, and learns from it.
func (c *Dates) infer(text string, fields [3]string) (DateOrder, error) {
	if len(fields[2]) <= 2 {
		if last := c.shortYear; atoi(fields[0]) > 31 || last[2] != "" && last[2] != fields[2] && (last[0] == fields[0] || last[1]+last[2] == "1231") {
			return "", lex.Ambiguousf("the date %s may begin with its year: give -dates ymd, dmy or mdy", lex.Quote(text))
		}
		c.shortYear = fields
	}
	switch first, second := atoi(fields[0]), atoi(fields[1]); {
	case c.Order != "":
	case first > 12:
		c.Order = DayFirst
	case second > 12:
		c.Order = MonthFirst
	default:
		if c.UnsureDays++; c.Unsure == "" {
			c.Unsure = text
		}
		return DayFirst, nil
	}
	return c.Order, nil
}

// SwapDayAndMonth reads month first a time that was read day first.
func SwapDayAndMonth(t Time) Time {
	u := t.UTC()
	day, _ := date(u.Year(), u.Day(), int(u.Month()))
	midnight, _ := date(u.Year(), int(u.Month()), u.Day())
	return day + t - midnight
}

// ErrOrder returns the error for dates whose order matters and is not known.
func (c *Dates) ErrOrder() error {
	return lex.Ambiguousf("dates such as %s read both day first and month first, with different results: "+
		"give -dates dmy or -dates mdy", lex.Quote(c.Unsure))
}
