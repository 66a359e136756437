package fix

import (
	"cmp"
	"math"
)

// A span is the values that a standard deviation may take.
type span struct{ low, high float64 }

func exactly(value float64) span { return span{value, value} }

var anyScatter, anyShared = span{0.01 * degree, 50 * degree}, span{0.01 * degree, 30 * degree}

// The prior on a standard deviation σ is 1/(σ + knee). It favours no scale above
// the knee, and is flat below, where few instruments reach.
const knee = degree / 3

// mass returns the prior's integral over s, or 1 for a single value.
func (s span) mass() float64 { return cmp.Or(math.Log((s.high+knee)/(s.low+knee)), 1) }

// levels divides a span evenly on a logarithmic scale. It returns the middles
// of the parts, with the logs of their masses, and the ratio between neighbours.
func (s span) levels() (levels []weighted[float64], ratio float64) {
	const parts = 10
	if s.low == s.high {
		return []weighted[float64]{{value: s.low}}, 1
	}
	ratio = math.Pow(s.high/s.low, 1.0/parts)
	for i := range parts {
		value := s.low * math.Pow(ratio, float64(i)+0.5)
		levels = append(levels, weighted[float64]{value, math.Log(math.Log(ratio) * value / (value + knee))})
	}
	return levels, ratio
}

// closeIn narrows s to the given noises and their neighbours. It reports whether
// that is worth another look.
func (s *span) closeIn(noises []weighted[noise], ratio float64, of func(noise) float64) bool {
	const fine, shrunk = 1.05, 0.7
	d, old := distributionOf(noises, of), *s
	*s = span{max(old.low, d[0].value/ratio), min(old.high, d[len(d)-1].value*ratio)}
	return ratio > fine && math.Log(s.high/s.low) < shrunk*math.Log(old.high/old.low)
}
