package solution

import (
	"math"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// leaps counts the changes of bearing that no one target makes: a great one, or
// one straight back to the bearing before.
type leaps struct {
	before, last float64
	rows, count  int
}

func (l *leaps) add(bearing float64) {
	const great, small = 15 * units.Degree, units.Degree
	step := math.Abs(filter.WrapAngle(bearing - l.last))
	if l.rows > 0 && step > great || l.rows > 1 && step > small && math.Abs(filter.WrapAngle(bearing-l.before)) < step/4 {
		l.count++
	}
	l.before, l.last = l.last, bearing
	l.rows++
}

// blended reports whether the bearings so far seem to be of several targets.
func (l *leaps) blended() bool { return l.count >= 8 && 2*l.count > l.rows }
