package report

import (
	"math"
	"strconv"
	"time"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/output/report/chart"
)

// A timeline shows a log's times: by the clock if it has one, and otherwise as
// they were logged.
type timeline struct {
	start, end float64
	epoch      time.Time // zero without a clock
	undated    bool
}

func (c *contact) timeline() timeline {
	t := timeline{start: c.first.Time, end: c.Last.Time, undated: c.Log.Clock == logfile.TimeOfDay}
	if c.Log.Clock != logfile.Seconds || c.Log.Origin.IsEpoch() {
		t.epoch = c.Log.Origin.UTC()
	}
	return t
}

// origin is the time that the axis counts from. It is the log's own unless
// that lies so far off that every label would be long.
func (t timeline) origin() float64 {
	if !t.epoch.IsZero() || math.Abs(t.start) > 10*(t.end-t.start) {
		return t.start
	}
	return 0
}

func (t timeline) unit() unit {
	if !t.epoch.IsZero() {
		return second
	}
	return timeUnitFor(t.end - t.start)
}

// x returns where a time lies on the axis.
func (t timeline) x(seconds float64) float64 { return (seconds - t.origin()) / t.unit().Size }

func (t timeline) axis() chart.Axis {
	axis := chart.Axis{Include: []float64{t.x(t.start), t.x(t.end)}, Tight: true}
	switch start := t.clock(t.start); {
	case t.undated:
		axis.Label, axis.Ticks = "Time of day", chart.ClockTicks(start, false)
	case !t.epoch.IsZero():
		axis.Label, axis.Ticks = start.Format("Time (MST), from 2 Jan 2006"), chart.ClockTicks(start, true)
	case t.origin() != 0:
		axis.Label = t.unit().label("Time since the first bearing")
	default:
		axis.Label = t.unit().label("Time")
	}
	return axis
}

func (t timeline) clock(seconds float64) time.Time {
	whole, fraction := math.Modf(seconds)
	return time.Unix(t.epoch.Unix()+int64(whole), int64(t.epoch.Nanosecond())+int64(fraction*1e9)).
		Round(time.Millisecond).In(t.epoch.Location())
}

// moment names a time in a sentence.
func (t timeline) moment(seconds float64) string {
	switch {
	case t.epoch.IsZero():
		return "time " + t.brief(seconds)
	case t.undated:
		return t.brief(seconds)
	}
	return t.clock(seconds).Format("15:04:05 MST on 2 January 2006")
}

// brief names a time in a table.
func (t timeline) brief(seconds float64) string {
	switch {
	case t.epoch.IsZero():
		return strconv.FormatFloat(math.Round(10*seconds)/10, 'f', -1, 64) + noBreak + "s"
	case t.end-t.start > 86400 && !t.undated:
		return t.clock(seconds).Format("2 Jan 15:04")
	}
	return t.clock(seconds).Format("15:04:05")
}
