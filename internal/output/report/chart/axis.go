package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
)

// An Axis is one of a chart's two. Its limits come from the layers.
type Axis struct {
	Label   string // with the unit
	Log     bool   // values that are not positive fall below the frame
	Include []float64
	Tight   bool   // no room is left beyond the data
	Ticks   Ticker // nil for round numbers
}

// A Ticker chooses about n ticks from lo to hi, and no more than n+1.
type Ticker func(lo, hi float64, n int) []plot.Tick

type interval struct{ lo, hi float64 }

func (i interval) length() float64 { return i.hi - i.lo }

func (i interval) resized(length float64) interval {
	grow := (length - i.length()) / 2
	return interval{i.lo - grow, i.hi + grow}
}

// leastDecades is the span of the shortest log axis, which has room for its ticks.
const leastDecades = 1.1

// limits returns an interval of some length that holds the drawable values.
func (a Axis) limits(values []float64) interval {
	const huge = 1e100 // leaves room for arithmetic on the limits
	values = slices.DeleteFunc(slices.Concat(values, a.Include), func(v float64) bool {
		return !(math.Abs(v) < huge) || a.Log && v < 1/huge
	})
	if len(values) == 0 {
		values = []float64{1}
	}
	data := interval{slices.Min(values), slices.Max(values)}
	if a.Log {
		decades := a.padded(interval{math.Log10(data.lo), math.Log10(data.hi)})
		decades = decades.resized(max(decades.length(), leastDecades))
		return interval{math.Pow(10, decades.lo), math.Pow(10, decades.hi)}
	}
	limits := a.padded(data)
	if data.lo == 0 && data.hi > 0 && slices.Contains(a.Include, 0) {
		limits.lo = 0
	}
	return limits
}

func (a Axis) padded(data interval) interval {
	switch {
	case data.length() <= 1e-12*math.Abs(data.lo)+1e-100:
		return data.resized(max(2, 1e-6*math.Abs(data.lo)))
	case a.Tight:
		return data
	}
	return data.resized(1.12 * data.length())
}

// apply makes gonum's axis show the limits, with about n ticks.
func (a Axis) apply(to *plot.Axis, limits interval, n int) {
	ticker := roundTicks
	if a.Log {
		to.Scale, ticker = logScale{}, logTicks
	}
	if a.Ticks != nil {
		ticker = a.Ticks
	}
	to.Min, to.Max = limits.lo, limits.hi
	to.Tick.Marker = plot.ConstantTicks(ticker(limits.lo, limits.hi, max(n, 2)))

	to.Label.Text, to.Label.Padding = a.Label, 6
	to.Label.TextStyle.Font, to.Label.TextStyle.Color = sans(fontSize), Ink
	to.Tick.Label.Font, to.Tick.Label.Color = sans(fontSize-1), tickColour
	to.Color, to.Width, to.Padding = axisColour, 1, 0
	to.Tick.Color, to.Tick.Width, to.Tick.Length = axisColour, 1, 4
}

// logScale is plot.LogScale without the panic at zero and below.
type logScale struct{}

func (logScale) Normalize(lo, hi, x float64) float64 {
	return (math.Log(max(x, 0)) - math.Log(lo)) / (math.Log(hi) - math.Log(lo))
}
