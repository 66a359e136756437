// Package highprec gives tests the moments of any prior in high precision.
//
// It shares nothing with the generator: it takes the paper's steps literally,
// in complex arithmetic, and subtracts raw moments with so many digits that the
// cancellation does not matter.
package highprec

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
)

// A Prior is a Gaussian state and the turn that it goes through.
type Prior struct {
	DV    [2]float64    `json:"dv"`
	Mu    [4]float64    `json:"mu"`
	Sigma [4][4]float64 `json:"sigma"`
}

// An Order gives the exponents of a moment.
type Order [4]int

// Total returns the sum of the exponents.
func (q Order) Total() int { return q[0] + q[1] + q[2] + q[3] }

// UnmarshalText reads an order written as in "0300".
func (q *Order) UnmarshalText(text []byte) error {
	_, err := fmt.Sscanf(string(text), "%1d%1d%1d%1d", &q[0], &q[1], &q[2], &q[3])
	return err
}

// Orders lists the orders with a total from low to high, by total and then by falling exponents.
func Orders(low, high int) []Order {
	var orders []Order
	for n := low; n <= high; n++ {
		for a := n; a >= 0; a-- {
			for b := n - a; b >= 0; b-- {
				for c := n - a - b; c >= 0; c-- {
					orders = append(orders, Order{a, b, c, n - a - b - c})
				}
			}
		}
	}
	return orders
}

// A Case is a prior with its true moments.
type Case struct {
	Name string
	Prior
	Raw, Central, Cumulant map[Order]float64

	M3, M4   float64
	Skewness float64 `json:"mardia_skewness"`
	Kurtosis float64 `json:"mardia_excess_kurtosis"`
}

// Load reads the reference cases.
func Load(path string) ([]Case, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var cases []Case
	err = json.Unmarshal(data, &cases)
	return cases, err
}

// Turning returns the cases in which the ownship turns. Benchmarks go through them in rotation.
func Turning(cases []Case) []Case {
	return slices.DeleteFunc(slices.Clone(cases), func(c Case) bool { return c.DV == [2]float64{} })
}

// Moments returns the table of a kind: "raw", "central" or "cumulant".
func (c Case) Moments(kind string) map[Order]float64 {
	return map[string]map[Order]float64{"raw": c.Raw, "central": c.Central, "cumulant": c.Cumulant}[kind]
}

// Error returns how far got is from the true moment. It is relative to the
// product of the variables' standard deviations, or for a raw moment their root
// mean squares, taking the larger of the values before and after the turn.
func (c Case) Error(kind string, q Order, got float64) float64 {
	want, ok := c.Moments(kind)[q]
	if !ok || math.IsNaN(got) {
		return math.Inf(1)
	}
	err := math.Abs(got - want)
	for k, n := range q {
		var square Order
		square[k] = 2
		size := max(c.Sigma[k][k], c.Central[square])
		if kind == "raw" || q.Total() == 1 {
			size = max(c.Sigma[k][k]+c.Mu[k]*c.Mu[k], c.Raw[square])
		}
		err /= math.Pow(size, float64(n)/2)
	}
	return err
}
