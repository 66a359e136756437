package report

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/output/report/page"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// residualFigures draws the residuals of each sensor, or of the busiest few.
func (c *contact) residualFigures(prefix string) (figures []page.Block) {
	const mostSensors = 8
	sensors := c.busiest()
	for _, sensor := range sensors[:min(len(sensors), mostSensors)] {
		figure := c.residualFigure(c.sensors[sensor], c.from(sensor))
		if figure.Name = prefix + "residuals"; len(c.sensors) > 1 {
			figure.Name += fmt.Sprint("-", sensor+1)
		}
		figures = append(figures, figure)
	}
	return figures
}

// residualFigure draws each residual as a dot, or in a long run the extremes of
// each slot as a bar.
func (c *contact) residualFigure(h *history, from string) page.Figure {
	t := c.timeline()
	at := func(time, residual float64) r2.Vec { return r2.Vec{X: t.x(time), Y: units.Degrees(residual)} }
	caption := "Each measured bearing" + from + " less the one predicted. If the assumptions hold, 19 in 20 lie in the band, with no pattern."

	coarse := h.residuals
	coarse.slots = slices.Clone(coarse.slots)
	coarse.thin(mostMarks)
	var lower, upper chart.Path
	var bars []chart.Path
	var reaches []float64
	extreme := 0.0
	for _, s := range coarse.slots {
		r := s.item
		lower, upper = append(lower, at(s.end, -reach95*r.expected)), append(upper, at(s.end, reach95*r.expected))
		bars = append(bars, chart.Path{at(s.end, r.least), at(s.end, r.most)})
		reaches, extreme = append(reaches, reach95*r.expected), max(extreme, -r.least, r.most)
	}
	// The first predictions are vague, so the usual band sets the scale. The
	// residuals may stretch it, but not until the band is a mere line.
	limit := units.Degree
	if len(reaches) > 0 {
		slices.Sort(reaches)
		usual := reaches[len(reaches)/2]
		limit = max(1.3*usual, min(extreme, 4*usual))
	}

	used := chart.Style{Name: "Used", Colour: chart.Blue, Loose: true}
	plot := chart.Chart{X: t.axis(), Short: true, Y: chart.Axis{
		Label: "Residual (°)", Include: []float64{-units.Degrees(limit), units.Degrees(limit)},
	}}
	plot.Add(c.turnRules(), band("Expected, 95 %", lower, upper))
	if h.residuals.thinned() {
		used.Colour, used.Width = chart.Faint(chart.Blue, 0.5), 1.2
		plot.Add(chart.NewLine(used, bars...))
		caption = fmt.Sprintf("Each measured bearing%s less the one predicted. A bar runs from the least to the greatest of about %s, so it will often overshoot the band.",
			from, counted(h.residuals.count/len(bars), "residual"))
	} else {
		used.Width = 5
		if h.residuals.count > 1000 {
			used.Colour, used.Width = chart.Faint(chart.Blue, 0.8), 2
		} else if h.residuals.count > 100 {
			used.Width = 3
		}
		dots := chart.Marks{Style: used, Pinned: true}
		for _, s := range h.residuals.slots {
			dots.Points = append(dots.Points, at(s.end, s.item.most))
		}
		plot.Add(dots)
	}

	crosses := chart.Marks{Style: chart.Style{Name: "Not used", Colour: chart.Vermilion, Loose: true}, Shape: chart.Cross, Pinned: true}
	for _, s := range h.unused.slots {
		worst := s.item.most
		if -s.item.least > worst {
			worst = s.item.least
		}
		crosses.Points, extreme = append(crosses.Points, at(s.end, worst)), max(extreme, math.Abs(worst))
	}
	plot.Add(crosses)
	if h.unused.count > 0 {
		caption += " The tracker left out " + counted(h.unused.count, "bearing") + "."
	}
	if extreme > limit {
		caption += " What lies off the scale is drawn at its edge."
	}
	return page.Figure{Title: "The residuals of the bearings" + from, Caption: caption, Chart: plot}
}
