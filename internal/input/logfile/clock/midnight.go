package clock

import (
	"cmp"
	"math"

	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// NearestDays rounds a span to whole days.
func NearestDays(span Time) Time { return Time(math.Round(float64(span)/float64(Day))) * Day }

// Near is the longest step across which a clock is taken to have come round.
const Near = 10 * Minute

// nearestDay puts a time of day on the day that is nearest to the last time, or
// to the one before if the last was a stray, as when AM was written for PM.
func (c *Parser) nearestDay(t Time) Time {
	if other := t + NearestDays(c.before-t); (other - c.before).Abs() < Near {
		return other
	}
	return t + NearestDays(c.Last-t)
}

// passMidnight follows seconds since midnight from 86,399 to 0.
func (c *Parser) passMidnight(t Time) Time {
	if last := c.Last - c.wraps; !c.Backwards && c.most < c.wraps+Day && last > Day-Near && 0 <= t && t < Near {
		c.wraps += Day
	}
	return t + c.wraps
}

// passDays counts the days of DDHHMM from the first row's. The month is not
// known, so it is taken to end with the last day that was logged in it.
func (c *Parser) passDays(t Time, cell string) Time {
	if n := lex.LeadingDigits(cell); n == 5 || n == 6 {
		day := atoi(cell[:n-4])
		step := day - cmp.Or(c.dayOfMonth, day)
		if step < -15 {
			step += max(c.dayOfMonth, 28)
		} else if step > 15 {
			step -= max(day, 28)
		}
		c.dayOfMonth, c.wraps = day, c.wraps+Time(step)*Day
	}
	return t + c.wraps
}

// passStuckDate follows a log that keeps the date on which it started.
func (c *Parser) passStuckDate(t Time) Time {
	days := NearestDays(c.Last - t)
	if step := t + days - c.Last; !c.stuck && days == Day && !c.Backwards && t < c.least && 0 < step && step < Near {
		c.stuck = true
		c.Notef("The date %s stays the same past midnight; the later rows were taken to be on the next day.", c.lastText)
	}
	if c.stuck && days > 0 {
		return t + days
	}
	return t
}

// passesOneOClock reports whether a log that was in order goes from 12:59 to 1:00.
func (c *Parser) passesOneOClock(t Time) bool {
	if c.Backwards || c.Count < 3 || t >= c.least {
		return false
	}
	soonAfter := func(t, hour Time) bool { return (t%Day+Day-hour)%Day < Near }
	return soonAfter(c.Last, 13*Hour-Near) && soonAfter(t, Hour)
}
