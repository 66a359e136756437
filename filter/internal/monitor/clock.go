package monitor

import (
	"fmt"
	"math"
)

// A Clock keeps a tracker's times in order, and lets it outlive one that was
// mistyped far into the future. Its zero value suits a new tracker.
type Clock struct {
	started      bool
	before, last float64 // the latest two times that were taken
	// The times refused since then that lie, in order, between those two.
	refused     int
	lastRefused float64
}

const (
	// A time is taken for a mistake if the mostRefused + 1 after it go on from
	// the one before it, and are over leastLeap seconds earlier.
	mostRefused, leastLeap = 2, 600
)

// Advance takes the next time, and reports whether a track starts at it. If
// the time is refused, the tracker must stay as it was.
func (c *Clock) Advance(time float64) (first bool, err error) {
	switch {
	case !c.started:
	case time >= c.last:
		*c = Clock{started: true, before: c.last, last: time}
		return false, nil
	case time < c.before || time > c.last-leastLeap:
		return false, fmt.Errorf("time goes backwards, from %.15g s to %.15g s", c.last, time)
	case c.refused < mostRefused || time <= c.lastRefused:
		if c.refused == 0 || time > c.lastRefused {
			c.refused, c.lastRefused = c.refused+1, time
		}
		return false, fmt.Errorf("time goes backwards, from %.15g s to %.15g s; if the later times bear this one out, the track will start again", c.last, time)
	}
	*c = Clock{started: true, before: math.Inf(-1), last: time}
	return true, nil
}
