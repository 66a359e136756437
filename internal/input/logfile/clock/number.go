package clock

import (
	"errors"
	"math"
	"strings"
	"time"

	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

func (c *Parser) parseNumber(cell string) (Time, Kind, error) {
	if c.Count > 0 && c.Kind != Seconds && strings.Contains(cell, ":") || c.Unit.IsPacked() {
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
	t, ok := Minutes(cell)
	if !ok {
		return 0, 0, lex.Ambiguousf("%s is not minutes and seconds, such as 12:05.5 (see -time-unit)", lex.Quote(cell))
	}
	if t < Hour && c.Count > 0 {
		t += max(0, (c.Last-t+Hour/2)/Hour) * Hour
	}
	return t, Seconds, nil
}

// Minutes reads a cell as minutes and seconds, if it can be.
func Minutes(cell string) (Time, bool) {
	minutes, seconds, _ := strings.Cut(cell, ":")
	if !lex.AllDigits(minutes) || len(minutes) > 6 || seconds == "" || strings.Contains(seconds, ":") {
		return 0, false
	}
	t, ok := parseClock("0:0:" + seconds)
	return t + Time(atoi(minutes))*Minute, ok
}

var errNotNumeric = errors.New("not in figures")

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
