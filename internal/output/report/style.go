package report

import "github.com/logpolar-go/logpolar/internal/output/report/chart"

// The same things look the same in every plot.
var (
	estimateStyle    = chart.Style{Name: "Estimate", Colour: chart.Blue}
	estimateEndStyle = chart.Style{Colour: chart.Blue, Width: 7}
	truthStyle       = chart.Style{Name: "Truth", Colour: chart.Vermilion, Width: 1.6, Dash: chart.Dashed}
	truthEndStyle    = chart.Style{Colour: chart.Vermilion, Width: 11}
	bandStyle        = chart.Style{Colour: chart.Faint(chart.Sky, 0.3), Loose: true}
)

func named(s chart.Style, name string) chart.Style {
	s.Name = name
	return s
}

// band returns the shading between two curves over time. Where no time passes
// it is a bar, as an area would have no width.
func band(name string, lower, upper chart.Path) chart.Layer {
	style := named(bandStyle, name)
	if end := len(lower) - 1; end >= 0 && lower[0].X == lower[end].X {
		style.Width = 8
		return chart.NewLine(style, chart.Path{lower[end], upper[end]})
	}
	return chart.NewBand(style, lower, upper)
}
