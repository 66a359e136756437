package paper

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/output/report/page"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

const hour = 3600

func (r *Results) scenarioFigure() page.Figure {
	s := scenario.Paper()
	run := s.Simulate(r.Seed, firstRun)
	var ownship, target chart.Path
	for i, o := range run.Observations {
		ownship = append(ownship, r2.Scale(1/units.Kilometre, o.Ownship.Position))
		target = append(target, r2.Scale(1/units.Kilometre, run.Truth[i].Position))
	}
	first, end := run.Rows(s.ErrorWindow())
	ends := func(path chart.Path) chart.Path { return chart.Path{path[first], path[end-1]} }

	plot := chart.Chart{X: chart.Axis{Label: "East (km)"}, Y: chart.Axis{Label: "North (km)"}, EqualScale: true}
	plot.Add(
		chart.NewLine(chart.Style{Name: "Stretch for the MRE", Colour: chart.Sky, Width: 9}, ends(ownship), ends(target)),
		chart.NewLine(chart.Style{Name: "Ownship", Colour: chart.Ink}, ownship),
		chart.NewLine(chart.Style{Name: "Target", Colour: chart.Vermilion, Width: 1.6, Dash: chart.Dashed}, target),
		chart.NewMarks(chart.Style{Name: "Start", Colour: chart.Ink}, chart.Ring, ownship[0], target[0]),
	)
	return page.Figure{Name: "scenario", Title: "The paper’s scenario, from above", Chart: plot,
		Caption: "Four legs of two hours at [±10, 10] m/s, behind a target that starts 150 km away and runs north at 12.5 m/s. " +
			"There is a bearing every 10 s, with 0.1° of noise, and q = 10⁻⁶ m²/s³. The marked stretch is the last ten minutes of the second leg."}
}

func (r *Results) turnFigure() page.Figure {
	plot := chart.Chart{
		X: chart.Axis{Label: "Time (h)", Include: []float64{0, scenario.Paper().Duration / hour}, Tight: true},
		Y: chart.Axis{Label: "Metric (SI units)", Log: true},
	}
	for _, metric := range []struct {
		values []float64
		offset float64 // keeps the two stems apart
		style  chart.Style
		shape  chart.Shape
	}{
		{r.M3, -0.1, chart.Style{Name: "M3", Colour: chart.Blue, Width: 9}, chart.Dot},
		{r.M4, +0.1, chart.Style{Name: "M4", Colour: chart.Orange, Width: 10}, chart.Diamond},
	} {
		stems, heads := chart.NewLine(chart.Style{Colour: metric.style.Colour}), chart.NewMarks(metric.style, metric.shape)
		for i, value := range metric.values {
			head := r2.Vec{X: r.TurnTimes[i]/hour + metric.offset, Y: value}
			stems.Paths = append(stems.Paths, chart.Path{{X: head.X, Y: math.Inf(-1)}, head})
			heads.Points = append(heads.Points, head)
		}
		plot.Add(stems, heads)
	}
	return page.Figure{Name: "turn-metrics", Title: "M3 and M4 at the three turns", Chart: plot,
		Caption: "On a log scale, with the two metrics of each turn set a little apart."}
}

func (r *Results) sweepFigures() []page.Block {
	figure := func(name, title string, y chart.Axis, of func(SweepPoint) float64) page.Figure {
		plot := chart.Chart{X: chart.Axis{Label: "Initial relative range error δr", Include: []float64{0}}, Y: y}
		for i, t := range r.Thresholds {
			style := chart.Style{Name: "MRE " + percent(t.MRE, 0), Colour: chart.Vermilion, Width: 1.4, Dash: []chart.Dash{chart.Dashed, chart.Dotted}[i%2]}
			corner := r2.Vec{X: t.RangeError, Y: of(t)}
			plot.Add(chart.NewLine(style, chart.Path{{X: math.Inf(-1), Y: corner.Y}, corner, {X: corner.X, Y: math.Inf(-1)}}))
		}
		var curve chart.Path
		for _, p := range r.Sweep {
			curve = append(curve, r2.Vec{X: p.RangeError, Y: of(p)})
		}
		plot.Add(chart.NewLine(chart.Style{Colour: chart.Blue}, curve), chart.NewMarks(chart.Style{Colour: chart.Blue, Width: 5}, chart.Dot, curve...))
		return page.Figure{Name: name, Title: title, Chart: plot}
	}
	return []page.Block{
		figure("sweep-mre", "Mean range error against δr", chart.Axis{Label: "MRE (% of initial range)", Include: []float64{0}},
			func(p SweepPoint) float64 { return 100 * p.MRE }),
		page.Panels{Figures: []page.Figure{
			figure("sweep-m3", "M3 against δr", chart.Axis{Label: "M3 (SI units)", Log: true}, func(p SweepPoint) float64 { return p.M3 }),
			figure("sweep-m4", "M4 against δr", chart.Axis{Label: "M4 (SI units)", Log: true}, func(p SweepPoint) float64 { return p.M4 }),
		}},
	}
}
