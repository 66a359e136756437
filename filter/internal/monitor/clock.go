package monitor

import (
	"errors"
	"fmt"
	"math"
)

// ErrOutOfOrder is the error for a time before the latest one.
var ErrOutOfOrder = errors.New("time goes backwards")

// A Clock keeps times in order. One that was mistyped into the future would make
// all the rest late, so it is withdrawn once enough of them in a row go on from
// the time before it. The zero value is ready.
type Clock struct {
	started        bool
	before, latest float64 // the last two different times that were taken
	// The times just refused that lie, in order, between those two.
	refused     int
	lastRefused float64
}

// Check returns an error for a time that must be refused, and otherwise says
// whether the latest has been withdrawn for it. That takes more than mostRefused
// times, which are at least leastStep seconds earlier.
func (c *Clock) Check(time float64, mostRefused int, leastStep float64) (withdrawn bool, err error) {
	switch {
	case !c.started || time >= c.latest:
		c.refused = 0
		return false, nil
	case time <= c.before || time > c.latest-leastStep:
		c.refused = 0
	case c.refused == 0 || time > c.lastRefused:
		c.refused, c.lastRefused = c.refused+1, time
	}
	if c.refused <= mostRefused {
		return false, fmt.Errorf("%w, from %.15g s to %.15g s", ErrOutOfOrder, c.latest, time)
	}
	c.latest, c.refused = c.before, 0
	return true, nil
}

// Take records a time that has passed Check, and reports whether it is a new one.
func (c *Clock) Take(time float64) bool {
	if !c.started {
		c.started, c.latest = true, math.Inf(-1)
	}
	if time == c.latest {
		return false
	}
	c.before, c.latest = c.latest, time
	return true
}

// Advance checks and takes a time for a tracker that cannot undo a step, and
// reports whether its track starts there. As a withdrawal costs it the track,
// it is slow to make one.
func (c *Clock) Advance(time float64) (first bool, err error) {
	const mostRefused, leastStep = 2, 600
	if c.started && time > c.latest { // This spares the fastest trackers a call.
		c.before, c.latest, c.refused = c.latest, time, 0
		return false, nil
	}
	withdrawn, err := c.Check(time, mostRefused, leastStep)
	if first = withdrawn || !c.started; err == nil {
		c.Take(time)
	}
	return first, err
}
