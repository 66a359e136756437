package report

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/output/summary"
	"github.com/logpolar-go/logpolar/internal/tracking/solution"
)

type account = summary.Contact

// A contact collects the rows of one target, in bounded memory.
type contact struct {
	account // set once the rows have ended

	history
	sensors []*history // the same rows, by Estimate.Sensor
	turns   series[turn]
}

// A history is a summary of some rows.
type history struct {
	first     solution.Row
	track     series[waypoint]
	truth     series[truePlaces]
	residuals series[spread]
	unused    series[spread]
}

// How many items each series keeps: about as many as a plot can show.
const (
	mostTrackPoints = 600
	mostResiduals   = 3000
	mostMarks       = 400
)

// add takes the next row in order of time.
func (c *contact) add(row *solution.Row) {
	for len(c.sensors) <= row.Sensor {
		c.sensors = append(c.sensors, new(history))
	}
	c.history.add(row)
	c.sensors[row.Sensor].add(row)
	if row.Turned {
		c.addTurn(&row.Estimate)
	}
}

func (h *history) add(row *solution.Row) {
	e := &row.Estimate
	if row.HasTruth {
		h.truth.add(e.Time, truePlaces{row.Truth.Position, e.Ownship.Position}, mostTrackPoints)
	}
	if h.track.count == 0 {
		h.first = *row
	}
	here := waypoint{Row: *row}
	here.statuses[e.Status]++
	h.track.add(e.Time, here, mostTrackPoints)

	if residual := (spread{e.Residual, e.Residual, e.ResidualSpread}); e.Status == filter.Outlier {
		h.unused.add(e.Time, residual, mostMarks)
	} else {
		h.residuals.add(e.Time, residual, mostResiduals)
	}
}

// busiest returns the sensors that have rows, those with the most first.
func (c *contact) busiest() (sensors []int) {
	for i, h := range c.sensors {
		if h.track.count > 0 {
			sensors = append(sensors, i)
		}
	}
	slices.SortStableFunc(sensors, func(a, b int) int { return c.sensors[b].track.count - c.sensors[a].track.count })
	return sensors
}

// from names a sensor at the end of a title, if there are several.
func (c *contact) from(sensor int) string {
	if len(c.sensors) == 1 {
		return ""
	}
	return " from " + c.SensorName(sensor)
}

func (c *contact) addTurn(e *filter.Estimate) {
	here := turn{e.Metrics}
	if n := len(c.turns.slots); n > 0 && c.turns.slots[n-1].end == e.TurnStart {
		ongoing := &c.turns.slots[n-1].item
		*ongoing = ongoing.merged(here)
		return
	}
	c.turns.add(e.TurnStart, here, mostMarks)
}

// truePlaces are where the target and the ownship were.
type truePlaces struct{ target, ownship r2.Vec }

func (truePlaces) merged(later truePlaces) truePlaces { return later }

// A spread is the extremes of some residuals, and their expected standard deviation.
type spread struct{ least, most, expected float64 }

func (s spread) merged(later spread) spread {
	return spread{min(s.least, later.least), max(s.most, later.most), later.expected}
}

// A turn holds the largest metrics that one or more manoeuvres reached.
type turn struct{ filter.Metrics }

func (t turn) merged(later turn) turn { return turn{solution.Worse(t.Metrics, later.Metrics)} }
