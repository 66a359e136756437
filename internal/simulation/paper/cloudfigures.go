package paper

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/output/report/page"
)

const rateLabel = "Bearing rate (rad per unit time)"

func (c Cloud) title() string { return c.Coordinates + ", " + c.Target }

// pairs returns the clouds of each target.
func (r *Results) pairs() [][]Cloud { return slices.Collect(slices.Chunk(r.Clouds, 2)) }

// bearingOf puts the cut in the circle between the two blobs, not through one.
func bearingOf(x filter.MPC) float64 {
	const middle = meanBearing + math.Pi/2
	return middle + filter.WrapAngle(x.Bearing-middle)
}

func rateOf(x filter.MPC) float64 { return x.BearingRate }

// sorted returns one coordinate of all the clouds' samples, in order of size.
func sorted(clouds []Cloud, of func(filter.MPC) float64) []float64 {
	var values []float64
	for _, c := range clouds {
		for _, x := range c.samples {
			values = append(values, of(x))
		}
	}
	slices.Sort(values)
	return values
}

func (r *Results) cloudPanels() page.Panels {
	panels := page.Panels{Caption: "Near the ownship, MPC gives two blobs π apart, because a negative s is folded onto the opposite bearing, and LPC gives a long tail. " +
		"Far away the two are much alike. The bands of colour are the turn’s doing: it has tied the bearing rate to the range."}
	colourScale := map[string][2]float64{"near": {0.05, 1}, "far": {1, 4}}
	for _, pair := range r.pairs() {
		// The panels of a pair share their axes. A lone folded sample of the
		// far target is left outside, or it would squeeze all the others.
		bearings := sorted(pair, bearingOf)
		const strays = 3
		x := chart.Axis{Label: "Bearing (rad)", Include: bearings[:len(bearings)-strays]}
		y := chart.Axis{Label: rateLabel, Include: sorted(pair, rateOf)}
		for _, c := range pair {
			dots := chart.Cloud{Name: "Range (km)", Low: colourScale[c.Target][0], High: colourScale[c.Target][1]}
			for _, sample := range c.samples {
				dots.Samples = append(dots.Samples, chart.Sample{At: r2.Vec{X: bearingOf(sample), Y: rateOf(sample)}, Value: 1 / sample.InverseRange})
			}
			panels.Figures = append(panels.Figures, page.Figure{
				Name: "samples-" + c.Target + "-" + strings.ToLower(c.Coordinates), Title: c.title() + " target",
				Chart: chart.Chart{X: x, Y: y, Layers: []chart.Layer{dots}},
			})
		}
	}
	return panels
}

func (r *Results) ratePanels() page.Panels {
	panels := page.Panels{Caption: "The same samples’ bearing rates, as histograms (marks), against the exact densities (lines). " +
		"Each density is a sum of Proposition 2’s conditional Gaussians."}
	for _, pair := range r.pairs() {
		all := sorted(pair, rateOf)
		low, high := all[len(all)/400], all[len(all)-1-len(all)/1000]
		plot := chart.Chart{X: chart.Axis{Label: rateLabel, Tight: true}, Y: chart.Axis{Label: "Probability density", Include: []float64{0}}, Short: true}
		for i, c := range pair {
			style := []chart.Style{{Colour: chart.Orange, Dash: chart.ShortDash}, {Colour: chart.Blue}}[i]
			style.Name, style.Width = c.Coordinates, 1.5
			const points = 100
			curve := make(chart.Path, points+1)
			for j := range curve {
				rate := low + (high-low)*float64(j)/points
				curve[j] = r2.Vec{X: rate, Y: c.rateDensity.density(rate)}
			}
			plot.Add(chart.NewLine(style, curve),
				chart.NewMarks(chart.Style{Colour: style.Colour, Width: 4.5}, []chart.Shape{chart.Diamond, chart.Dot}[i], c.histogram(low, high)...))
		}
		panels.Figures = append(panels.Figures, page.Figure{
			Name: "density-" + pair[0].Target, Title: "Bearing rate of the " + pair[0].Target + " target", Chart: plot,
		})
	}
	return panels
}

// histogram returns the density of the samples' bearing rates at the middle of each bin.
func (c Cloud) histogram(low, high float64) []r2.Vec {
	bins := make([]r2.Vec, 30)
	width := (high - low) / float64(len(bins))
	for i := range bins {
		bins[i].X = low + (float64(i)+0.5)*width
	}
	for _, x := range c.samples {
		if bin := (x.BearingRate - low) / width; bin >= 0 && int(bin) < len(bins) {
			bins[int(bin)].Y += 1 / (width * cloudSize)
		}
	}
	return bins
}
