package report

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/output/report/page"
	"github.com/logpolar-go/logpolar/internal/output/summary"
)

// mostListed turns get a row in the table and a rule on the plots over time.
const mostListed = 12

// turnRules marks the start of each turn, unless there are too many to help.
func (c *contact) turnRules() chart.Line {
	var times []float64
	for _, s := range c.turns.slots {
		times = append(times, c.timeline().x(s.start))
	}
	return turnRules(times)
}

func turnRules(times []float64) chart.Line {
	rules := chart.NewLine(chart.Style{Name: "Ownship turns", Colour: chart.Grey, Width: 1, Dash: chart.Dashed, Loose: true})
	if len(times) <= 2*mostListed {
		for _, x := range times {
			rules.Paths = append(rules.Paths, chart.Vertical(x))
		}
	}
	return rules
}

func (c *contact) turnBlocks(prefix string) []page.Block {
	if c.turns.count == 0 {
		return nil
	}
	heading := page.Heading("Metrics at each turn")
	panels := page.Panels{Caption: "How far from Gaussian each turn left the estimate, at its worst: Mardia’s skewness and excess kurtosis, and the paper’s M3 and M4 in SI units. " +
		"Above a threshold, one Gaussian is not enough: ukf and cfe then say untrusted, while the other estimators make up for it."}
	if c.turns.thinned() {
		panels.Caption += " With " + counted(c.turns.count, "turn") + ", each mark stands for the worst of its neighbours."
	}
	for _, m := range summary.Metrics() {
		panels.Figures = append(panels.Figures, page.Figure{Name: prefix + strings.ToLower(m.Name), Title: capital(m.Name), Chart: c.metricChart(m)})
	}
	if c.turns.count > mostListed {
		return []page.Block{heading, panels}
	}
	return []page.Block{heading, panels, c.turnTable()}
}

func (c *contact) metricChart(m summary.Metric) chart.Chart {
	t := c.timeline()
	within := chart.Marks{Style: chart.Style{Name: "Within", Colour: chart.Blue}, Pinned: true}
	above := chart.Marks{Style: chart.Style{Name: "Above", Colour: chart.Vermilion}, Shape: chart.Diamond, Pinned: true}
	if c.turns.count > 2*mostListed {
		within.Width, above.Width = 3.5, 5
	}
	for _, s := range c.turns.slots {
		marks := &within
		if m.Exceeded(s.item.Metrics, c.Options.Settings.Thresholds) {
			marks = &above
		}
		marks.Points = append(marks.Points, r2.Vec{X: t.x(s.start), Y: math.Abs(m.Of(s.item.Metrics))})
	}

	plot := chart.Chart{X: t.axis(), Y: chart.Axis{Label: "Size", Log: true}, Short: true}
	if threshold := m.Of(c.Options.Settings.Thresholds); threshold > 0 {
		style := chart.Style{Name: "Threshold", Colour: chart.Vermilion, Width: 1.2, Dash: chart.LongDash}
		plot.Add(chart.NewLine(style, chart.Horizontal(threshold)))
	} else {
		within.Name = "Turn (no threshold is set)"
	}
	plot.Add(within, above)
	return plot
}

func (c *contact) turnTable() page.Table {
	table := page.Table{Columns: []string{"Turn at"}}
	limits := page.Cells("Threshold")
	for _, m := range summary.Metrics() {
		table.Columns = append(table.Columns, capital(m.Name))
		limit := page.Cell{Text: "none"}
		if threshold := m.Of(c.Options.Settings.Thresholds); threshold > 0 {
			limit.Text = chart.Number(threshold, 3)
		}
		limits = append(limits, limit)
	}
	for _, s := range c.turns.slots {
		row := page.Cells(c.timeline().brief(s.start))
		for _, m := range summary.Metrics() {
			cell := page.Cell{Text: chart.Number(m.Of(s.item.Metrics), 3)}
			if m.Exceeded(s.item.Metrics, c.Options.Settings.Thresholds) {
				cell.Text, cell.Tone = "▲"+noBreak+cell.Text, page.Bad
			}
			row = append(row, cell)
		}
		table.Rows = append(table.Rows, row)
	}
	table.Rows = append(table.Rows, limits)
	return table
}
