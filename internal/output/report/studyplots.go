package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/output/report/page"
	"github.com/logpolar-go/logpolar/internal/simulation/study"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
)

// rivalStyle gives an estimator the same colour and dash in every study. The
// default one has the solid line.
func rivalStyle(name string) chart.Style {
	if name == estimator.Default {
		return chart.Style{Name: name, Colour: chart.Blue, Width: 2.4}
	}
	others := slices.DeleteFunc(study.Names(), func(n string) bool { return n == estimator.Default })
	i := max(0, slices.Index(others, name))
	styles := []chart.Style{
		{Colour: chart.Orange, Dash: chart.LongDash},
		{Colour: chart.Green, Dash: chart.ShortDash},
		{Colour: chart.Purple, Dash: chart.DashDot},
		{Colour: chart.Vermilion, Dash: chart.Dashed},
		{Colour: chart.Sky, Width: 1.4},
	}
	return named(styles[i%len(styles)], name)
}

var idealStyle = chart.Style{Colour: chart.Ink, Width: 1.6, Dash: chart.Dotted}

func (c comparison) timeUnit() unit {
	if c.Family || len(c.Times) == 0 {
		return percent
	}
	return timeUnitFor(slices.Max(c.Times))
}

// curve returns value(i) at each of the study's times.
func (c comparison) curve(value func(i int) float64) chart.Path {
	path, u := make(chart.Path, len(c.Times)), c.timeUnit()
	for i, t := range c.Times {
		path[i] = r2.Vec{X: t / u.Size, Y: value(i)}
	}
	return path
}

// overTime draws one figure of every estimator, and then the ideal.
func (c comparison) overTime(y chart.Axis, value func(study.Point) float64, ideal chart.Line) chart.Chart {
	u := c.timeUnit()
	plot := chart.Chart{X: chart.Axis{Label: u.label("Time"), Tight: true}, Y: y}
	if c.Family {
		plot.X.Label = "Time (% of each run)"
	}
	for _, s := range c.Estimators {
		style := rivalStyle(s.Name)
		if len(s.OverTime) > 0 {
			plot.Add(chart.NewLine(style, c.curve(func(i int) float64 { return value(s.OverTime[i]) })))
		} else if end := c.curve(func(int) float64 { return value(s.Point) }); len(end) > 0 && !math.IsNaN(end[0].Y) {
			style.Width = 9
			plot.Add(chart.NewMarks(style, chart.Diamond, end[len(end)-1]))
		}
	}
	var turns []float64
	for _, t := range c.Turns {
		turns = append(turns, t/u.Size)
	}
	plot.Add(ideal, turnRules(turns))
	return plot
}

// errorAxis returns an axis for the errors that suit this study, and its unit.
func (c comparison) errorAxis(quantity string) (chart.Axis, unit) {
	u := metre
	if c.Family {
		u = unit{"% of range", percent.Size}
	}
	return chart.Axis{Label: u.label(quantity), Log: true}, u
}

func (c comparison) errorChart(quantity string, of func(study.Errors) float64) chart.Chart {
	y, u := c.errorAxis(quantity)
	bound := c.curve(func(i int) float64 { return of(c.Bound.OverTime[i]) / u.Size })
	return c.overTime(y, func(p study.Point) float64 { return of(p.Errors) / u.Size }, chart.NewLine(named(idealStyle, "Bound"), bound))
}

func (c comparison) positionFigure() page.Figure {
	return page.Figure{Name: "position-error", Title: "RMS position error over time", Chart: c.errorChart("Position RMS", c.position)}
}

func (c comparison) rangeFigure() page.Figure {
	return page.Figure{
		Name: "range-error", Title: "RMS range error over time", Chart: c.errorChart("Range RMS", c.distance),
		Caption: "Root mean squares over the runs, on a log scale. An estimator can beat the bound by chance over few runs, or early on if its first guess is better than it was told.",
	}
}

func (c comparison) coverageFigure() page.Figure {
	y := chart.Axis{Label: percent.label("Coverage"), Include: []float64{0, 100}}
	plot := c.overTime(y, func(p study.Point) float64 { return float64(p.Coverage) / percent.Size },
		chart.NewLine(named(idealStyle, "Ideal"), chart.Horizontal(95)))
	plot.Short = true
	return page.Figure{Name: "coverage", Title: "Coverage over time", Chart: plot,
		Caption: "The share of runs whose 95 % interval holds the true range."}
}

func (c comparison) neesFigure() page.Figure {
	const dimensions = 4
	plot := c.overTime(chart.Axis{Label: "Mean NEES (no unit)", Log: true}, func(p study.Point) float64 { return float64(p.NEES) },
		chart.NewLine(named(idealStyle, "Ideal"), chart.Horizontal(dimensions)))
	plot.Short = true
	return page.Figure{Name: "nees", Title: "NEES over time", Chart: plot,
		Caption: "The normalised estimation error squared, on a log scale. Above 4, an estimator is surer than it should be."}
}

// outcomeFigure draws the distribution of the final position error, which shows
// whether a large RMS comes from every run or from a few.
func (c comparison) outcomeFigure() page.Figure {
	x, u := c.errorAxis("Final position error")
	plot := chart.Chart{X: x, Y: chart.Axis{Label: percent.label("Runs within it"), Include: []float64{0, 100}}}
	for _, s := range c.Estimators {
		var sizes []float64
		for _, o := range s.Outcomes {
			if size := c.suited(o.PositionError, o.PositionError/o.TrueRange); !study.Figure(size).Missing() {
				sizes = append(sizes, size/u.Size)
			}
		}
		slices.Sort(sizes)
		var steps chart.Path
		for rank, size := range sizes {
			steps = append(steps, r2.Vec{X: size, Y: 100 * float64(rank+1) / float64(len(s.Outcomes))})
		}
		if len(steps) > 0 {
			steps = slices.Insert(evenly(steps, mostMarks), 0, r2.Vec{X: sizes[0]})
		}
		plot.Add(chart.NewLine(rivalStyle(s.Name), steps))
	}
	return page.Figure{Name: "final-error", Title: "Distribution of the final position error", Chart: plot,
		Caption: "Further left is better. A long tail to the right means that a few runs went badly wrong."}
}
