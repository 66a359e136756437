package logfile

import "math"

// NearestDays rounds a span to whole days.
func NearestDays(span Time) Time { return Time(math.Round(float64(span)/float64(Day))) * Day }

// near is the longest step across which a clock is taken to have come round.
const near = 10 * Minute

// nearestDay puts a time of day on the day that is nearest to the last time, or
// to the one before if the last was a stray, as when AM was written for PM.
func (c *clock) nearestDay(t Time) Time {
	if other := t + NearestDays(c.before-t); (other - c.before).Abs() < near {
		return other
	}
	return t + NearestDays(c.last-t)
}

// passMidnight follows seconds since midnight from 86,399 to 0.
func (c *clock) passMidnight(t Time) Time {
	if last := c.last - c.wraps; !c.backwards && c.most < c.wraps+Day && last > Day-near && 0 <= t && t < near {
		c.wraps += Day
	}
	return t + c.wraps
}

// passStuckDate follows a log that keeps the date on which it started.
func (c *clock) passStuckDate(t Time) Time {
	days := NearestDays(c.last - t)
	if step := t + days - c.last; !c.stuck && days == Day && !c.backwards && t < c.least && 0 < step && step < near {
		c.stuck = true
		c.notef("The date %s stays the same past midnight; the later rows were taken to be on the next day.", c.lastText)
	}
	if c.stuck && days > 0 {
		return t + days
	}
	return t
}

// passesOneOClock reports whether a log that was in order goes from 12:59 to 1:00.
func (c *clock) passesOneOClock(t Time) bool {
	if c.backwards || c.count < 3 || t >= c.least {
		return false
	}
	soonAfter := func(t, hour Time) bool { return (t%Day+Day-hour)%Day < near }
	return soonAfter(c.last, 13*Hour-near) && soonAfter(t, Hour)
}
