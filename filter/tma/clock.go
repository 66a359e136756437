package tma

import "github.com/logpolar-go/logpolar/filter/internal/monitor"

// ErrOutOfOrder is the error for a time before the latest one.
//
// One time that is wrongly far ahead would make all the rest late. So when two
// in a row go on from the time before the latest, the latest is
// withdrawn as mistyped, and only the first of the two is refused.
var ErrOutOfOrder = monitor.ErrOutOfOrder

// checkTime applies that rule, and says whether the latest time was withdrawn.
func checkTime(c *monitor.Clock, time float64) (withdrawn bool, err error) {
	return c.Check(time, 1, 0)
}
