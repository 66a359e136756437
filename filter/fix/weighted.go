package fix

import (
	"math"
	"slices"
)

// A weighted is one of several possibilities, with its probability.
type weighted[T any] struct {
	value  T
	weight float64
}

// normalise turns logarithms of weights into probabilities, and returns the log
// of their former sum.
func normalise[T any](all []weighted[T]) float64 {
	most, sum := math.Inf(-1), 0.0
	for i := range all {
		most = max(most, all[i].weight)
	}
	for i := range all {
		all[i].weight = math.Exp(all[i].weight - most)
		sum += all[i].weight
	}
	for i := range all {
		all[i].weight /= sum
	}
	return most + math.Log(sum)
}

// resample returns n equally likely values, by systematic sampling.
func resample[T any](all []weighted[T], n int) []T {
	chosen := make([]T, 0, n)
	var sum float64
	for i := range all {
		for sum += all[i].weight; len(chosen) < n && sum*float64(n) > float64(len(chosen))+0.5; {
			chosen = append(chosen, all[i].value)
		}
	}
	return chosen
}

// A distribution is that of a number, in order of value.
type distribution []weighted[float64]

// distributionOf returns that of a function of the values.
func distributionOf[T any](all []weighted[T], f func(T) float64) distribution {
	d := make(distribution, len(all))
	for i := range all {
		d[i] = weighted[float64]{f(all[i].value), all[i].weight}
	}
	slices.SortFunc(d, func(a, b weighted[float64]) int {
		if a.value < b.value { // cmp.Compare's care for NaN costs a tenth of a fix.
			return -1
		}
		return 1
	})
	return d
}

func (d distribution) quantile(p float64) float64 {
	for _, v := range d {
		if p -= v.weight; p <= 0 {
			return v.value
		}
	}
	return d[len(d)-1].value
}
