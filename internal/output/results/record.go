package results

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/tracking/solution"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A record is a row in the units of the output, with directions from true north.
type record struct {
	*solution.Row
	target                    geo.Frame
	bearing, measured, course float64
	distance, low, high       float64
	speed, lat, lon           float64
}

// fill converts a row, and reports whether all its numbers are finite.
func (r *record) fill(row *solution.Row, log *contact.Log) bool {
	e := &row.Estimate
	target, velocity := row.TargetFrame(), e.Target().Velocity
	r.Row, r.target = row, target
	r.bearing = units.Compass(e.State.Mean[0] + row.Frame.North)
	r.measured = units.Compass(row.Measured)
	r.course, r.speed = units.Compass(geo.Direction(velocity)+target.North), math.Sqrt(r2.Norm2(velocity))
	if r.speed < 1e-6 { // A still target's velocity is rounding.
		r.course = 0
	}
	r.distance = e.Range()
	r.low, r.high = e.RangeInterval()
	if log.Geographic {
		r.lat, r.lon = target.Place.Degrees()
	}
	m := &e.Metrics
	sum := r.distance + r.low + r.high + r.speed + r.lat + target.Position.X + target.Position.Y + m.M3 + m.M4 + m.Skewness + m.Kurtosis
	return !math.IsNaN(sum) && !math.IsInf(sum, 0)
}

func (r *record) place() (lon, lat float64, ok bool) { return r.lon, r.lat, true }

func direction(name string, value func(*record) float64) column[record] {
	return column[record]{name: name, number: func(b []byte, r *record) []byte { return appendDirection(b, value(r), 5) }}
}

func metric(name string, value func(*record) float64) column[record] {
	return column[record]{name: name, number: func(b []byte, r *record) []byte {
		if !r.Turned {
			return b
		}
		return strconv.AppendFloat(b, value(r), 'g', 6, 64)
	}}
}

// columnsOf returns the columns of a log's estimates.
func columnsOf(log *contact.Log) []column[record] {
	columns := []column[record]{
		timeColumn(log.Clock, func(r *record) logfile.Time { return r.Clock }),
		direction("bearing_deg", func(r *record) float64 { return r.bearing }),
		fixed("range_m", 3, func(r *record) float64 { return r.distance }),
		fixed("range_lo_m", 3, func(r *record) float64 { return r.low }),
		fixed("range_hi_m", 3, func(r *record) float64 { return r.high }),
		direction("course_deg", func(r *record) float64 { return r.course }),
		fixed("speed_mps", 4, func(r *record) float64 { return r.speed }),
		fixed("x_m", 3, func(r *record) float64 { return r.target.Position.X }),
		fixed("y_m", 3, func(r *record) float64 { return r.target.Position.Y }),
		metric("m3", func(r *record) float64 { return r.Metrics.M3 }),
		metric("m4", func(r *record) float64 { return r.Metrics.M4 }),
		metric("skewness", func(r *record) float64 { return r.Metrics.Skewness }),
		metric("kurtosis", func(r *record) float64 { return r.Metrics.Kurtosis }),
		{name: "status", text: func(r *record) string { return r.Status.String() }},
	}
	if log.Geographic {
		columns = append(columns,
			fixed("lat_deg", 7, func(r *record) float64 { return r.lat }),
			fixed("lon_deg", 7, func(r *record) float64 { return r.lon }))
	}
	columns = append(columns, direction("measured_deg", func(r *record) float64 { return r.measured }))
	if log.Named {
		columns = append(columns, column[record]{name: "contact", foreign: true, text: func(r *record) string { return r.Contact.Name }})
	}
	if log.Mirrored {
		columns = append(columns, column[record]{name: "mirror", text: func(r *record) string { return r.Side.String() }})
	}
	columns = append(columns, column[record]{name: "reason", text: func(r *record) string { return string(r.Reason) }})
	if log.Fused {
		columns = append(columns, column[record]{name: "observer", foreign: true, text: func(r *record) string { return r.Observer.Name }})
	}
	return columns
}
