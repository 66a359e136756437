package summary

import (
	"fmt"

	"github.com/logpolar-go/logpolar/filter"
)

// A Metric is one of the four measures of non-Gaussianity.
type Metric struct {
	Name string
	Of   func(filter.Metrics) float64
}

// Metrics lists them, those with no unit first.
func Metrics() []Metric {
	return []Metric{
		{"skewness", func(m filter.Metrics) float64 { return m.Skewness }},
		{"kurtosis", func(m filter.Metrics) float64 { return m.Kurtosis }},
		{"M3", func(m filter.Metrics) float64 { return m.M3 }},
		{"M4", func(m filter.Metrics) float64 { return m.M4 }},
	}
}

// Exceeded reports whether this metric alone is above its threshold.
func (m Metric) Exceeded(value, thresholds filter.Metrics) bool {
	return filter.Metrics{M3: m.Of(value)}.Exceeds(filter.Metrics{M3: m.Of(thresholds)})
}

// excess names the metrics that passed their thresholds.
func (c Contact) excess() (text string) {
	limits := c.Options.Settings.Thresholds
	for _, m := range Metrics() {
		if m.Exceeded(c.WorstTurn, limits) {
			text += fmt.Sprintf("; %s reached %.3g, above its threshold of %.3g", m.Name, m.Of(c.WorstTurn), m.Of(limits))
		}
	}
	return text
}
