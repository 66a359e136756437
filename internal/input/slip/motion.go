package slip

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A motion sums up how a sensor moved.
type motion struct {
	duration float64
	turned   float64 // in all
	sharpest float64 // rate of turn
	abrupt   bool    // a real turn falls between two measurements
	fastest  float64
	sailed   float64
}

func motionOf(series []tma.Measurement) (m motion) {
	m.duration = series[len(series)-1].Time - series[0].Time
	for i := 1; i < len(series); i++ {
		from, to := &series[i-1], &series[i]
		m.sailed += r2.Norm(r2.Sub(to.Position, from.Position))
		if m.fastest = max(m.fastest, r2.Norm(to.Velocity)); to.Time > from.Time {
			turn := math.Abs(math.Atan2(r2.Cross(from.Velocity, to.Velocity), r2.Dot(from.Velocity, to.Velocity)))
			m.turned, m.sharpest = m.turned+turn, max(m.sharpest, turn/(to.Time-from.Time))
			m.abrupt = m.abrupt || turn > realTurn
		}
	}
	return m
}

// implausibility is the cost of a craft's having moved so, if each second of the
// log were unit seconds. With dead reckoning the unit scales the lengths, and
// otherwise the speeds.
func (f *fit) implausibility(unit float64, reckoned bool) float64 {
	const (
		briefest, brief = 150, 400                           // seconds, for all the legs
		brisk, sharp    = 2 * units.Degree, 8 * units.Degree // a second
		swift           = 30                                 // metres per second
		horizon, day    = 1e6, 86400
	)
	duration, rate := f.duration*unit, f.sharpest/unit
	switch {
	case f.turned < realTurn, !reckoned && f.fastest/unit < swift:
	case duration < brief && rate > sharp, duration < briefest && rate > brisk && f.abrupt:
		return implausible
	case duration < briefest && rate > brisk:
		return unusual
	case reckoned && duration >= day && f.distance*unit >= horizon && !math.IsInf(f.distance, 1):
		return implausible
	}
	return 0
}

// axisScore is the deviance of the axes of mirror pairs, which should follow the
// sensor's course but for a steady drift. That shows an array's lag directly.
func axisScore(series []tma.Measurement) float64 {
	const (
		yaw   = 2 * units.Degree
		worth = 20 // independent errors, in a series of any length
	)
	var sum r2.Vec
	var n float64
	for i := range series {
		// The two ends of one line, as from a loop aerial, have no axis.
		if m := &series[i]; m.Mirrored && math.Cos(m.Bearing-m.Mirror) > -0.9999 {
			sum, n = r2.Add(sum, geo.Polar(m.Bearing+m.Mirror-2*m.Course(), 1)), n+1
		}
	}
	if 2*n < float64(len(series)) {
		return 0
	}
	variance := (1 - r2.Norm(sum)/n) / 2 // circular, of an angle that was doubled
	return worth * math.Log1p(max(0, variance)/(yaw*yaw))
}
