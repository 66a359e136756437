// Package clock reads dates and times as logs write them.
package clock

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// A Time counts microseconds, from 1970 if the log has dates. Being an integer,
// it gives the same intervals however the log writes it.
type Time int64

// Spans of Time.
const (
	Second Time = 1e6
	Minute      = 60 * Second
	Hour        = 60 * Minute
	Day         = 24 * Hour
)

// Seconds returns t in seconds.
func (t Time) Seconds() float64 { return float64(t) / float64(Second) }

// Abs returns the length of a span.
func (t Time) Abs() Time { return max(t, -t) }

// IsEpoch reports whether t is so large that it must count from 1970.
func (t Time) IsEpoch() bool { return t > 1e8*Second }

// UTC returns t as a date.
func (t Time) UTC() time.Time { return time.UnixMicro(int64(t)).UTC() }

// A Kind is the way that a log tells the time.
type Kind uint8

// The clocks.
const (
	Seconds   Kind = iota // a number, from any origin
	TimeOfDay             // with no date
	Calendar              // a date and a time
)

func (c Kind) String() string { return [...]string{"a number", "a time of day", "a date"}[c] }

// Append writes t as the log would, with dates in ISO 8601 and UTC.
func (c Kind) Append(b []byte, t Time) []byte {
	switch c {
	case Calendar:
		return t.UTC().AppendFormat(b, time.RFC3339Nano)
	case TimeOfDay:
		return t.UTC().AppendFormat(b, "15:04:05.999999")
	}
	if t < 0 {
		b, t = append(b, '-'), -t
	}
	b = strconv.AppendInt(b, int64(t/Second), 10)
	if t %= Second; t != 0 {
		b = append(b, '.')
	}
	for unit := Second / 10; t != 0; t, unit = t%unit, unit/10 {
		b = append(b, '0'+byte(t/unit))
	}
	return b
}

// Format is Append for a message.
func (c Kind) Format(t Time) string {
	if c == Seconds {
		return string(c.Append(nil, t)) + " s"
	}
	return string(c.Append(nil, t))
}

// A DateOrder is a flag.Value that says how to read 01/02/03.
type DateOrder string

// The orders.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
	YearFirst  DateOrder = "ymd"
)

// Set reads "dmy", "mdy" or "ymd".
func (o *DateOrder) Set(s string) error {
	return setChoice(o, s, DayFirst, MonthFirst, YearFirst)
}

func (o DateOrder) String() string { return string(o) }

// A TimeUnit is a flag.Value that says how to read a time that is a number.
type TimeUnit string

// The units that are not lengths of time.
const (
	HHMMSS     TimeUnit = "hhmmss"
	HHMM       TimeUnit = "hhmm"
	DDHHMM     TimeUnit = "ddhhmm"
	Stopwatch  TimeUnit = "mmss"
	serialDate TimeUnit = "excel"
)

// Set reads the name of a unit, "hhmm", "hhmmss", "ddhhmm", "mmss" or "excel".
func (u *TimeUnit) Set(s string) error {
	return setChoice(u, s, "s", "ms", "us", "ns", "min", "h", "d", HHMM, HHMMSS, DDHHMM, Stopwatch, serialDate)
}

func (u TimeUnit) String() string { return string(u) }

// IsPacked reports whether a unit is a clock's, with the colons left out.
func (u TimeUnit) IsPacked() bool { return u == HHMM || u == HHMMSS || u == DDHHMM }

// Microseconds returns the length of a unit, which is a second unless it names another.
func (u TimeUnit) Microseconds() float64 {
	if u == "" || u == "s" { // the usual case, kept fast
		return float64(Second)
	}
	return map[TimeUnit]float64{"ns": 1e-3, "us": 1, "ms": 1e3, "min": float64(Minute), "h": float64(Hour), "d": float64(Day)}[u]
}

func setChoice[T ~string](dst *T, s string, choices ...T) error {
	if choice := T(strings.ToLower(s)); slices.Contains(choices, choice) {
		*dst = choice
		return nil
	}
	return errors.New("want one of " + strings.Trim(fmt.Sprint(choices), "[]"))
}

// date returns the start of a day, if there is such a day.
func date(year, month, day int) (Time, bool) {
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return Time(t.UnixMicro()), 1 <= month && month <= 12 && t.Day() == day && 1 <= year && year <= 9998
}

// fullYear widens a year of two digits as Replay and POSIX do.
func fullYear(year int) int {
	if year < 69 {
		return 2000 + year
	}
	return 1900 + year
}

// atoi reads a short run of digits.
func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

// PackedDate reads YYMMDD or YYYYMMDD.
func PackedDate(s string) (Time, bool) {
	if !lex.AllDigits(s) || len(s) != 6 && len(s) != 8 {
		return 0, false
	}
	n := atoi(s)
	year := n / 10000
	if len(s) == 6 {
		year = fullYear(year)
	}
	return date(year, n/100%100, n%100)
}

// PackedTime reads HHMMSS with any fraction. Leading zeros may have been lost.
func PackedTime(s string) (Time, bool) {
	n := lex.LeadingDigits(s)
	if n == 0 || n > 6 {
		return 0, false
	}
	fraction, rest := cutFraction(s[n:])
	hms := atoi(s[:n])
	t, ok := HMS(hms/10000, hms/100%100, hms%100)
	return t + fraction, ok && rest == "" && t <= Day
}

// HMS returns a time of day. It allows a 60th second, which leap seconds and rounding both give.
func HMS(hour, minute, second int) (Time, bool) {
	return Time(hour)*Hour + Time(minute)*Minute + Time(second)*Second, minute < 60 && second <= 60
}

// cutFraction reads the fraction of a second, if s starts with one.
func cutFraction(s string) (fraction Time, rest string) {
	if len(s) < 2 || s[0] != '.' && s[0] != ',' || !lex.IsDigit(s[1]) {
		return 0, s
	}
	n := lex.LeadingDigits(s[1:])
	tenths := atoi((s[1:1+min(n, 7)] + "000000")[:7])
	return Time(tenths+5) / 10, s[1+n:]
}
