package paper

import (
	"iter"
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// A mixture is a weighted sum of normal distributions in one dimension.
type mixture []component

type component struct {
	weight float64
	distuv.Normal
}

func (m *mixture) add(weight, mean, variance float64) {
	*m = append(*m, component{weight, distuv.Normal{Mu: mean, Sigma: math.Sqrt(variance)}})
}

func (m mixture) density(x float64) (sum float64) {
	for _, c := range m {
		sum += c.weight * c.Prob(x)
	}
	return sum
}

// nodes yields n evenly spaced values with the weights that integrate over d.
func nodes(d distuv.Normal, n int) iter.Seq2[float64, float64] {
	const reach = 5 // standard deviations
	step := 2 * reach * d.Sigma / float64(n-1)
	return func(yield func(value, weight float64) bool) {
		for i := range n {
			x := d.Mu - reach*d.Sigma + float64(i)*step
			if !yield(x, step*d.Prob(x)) {
				return
			}
		}
	}
}
