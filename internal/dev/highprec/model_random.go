package highprec

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
)

// A ModelCase is a point with the true moments of an example model. The maps' keys are exponents, as in "0211".
type ModelCase struct {
	Name string
	Point
	Mean                   []float64
	Cov, Cross             [][]float64
	Raw, Central, Cumulant map[string]float64
}

// LoadModels reads the reference cases of each example model.
func LoadModels(path string) (cases map[string][]ModelCase, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	err = json.Unmarshal(data, &cases)
	return cases, err
}

// RandomModel returns the text of a model with three inputs, two given values and two outputs.
func RandomModel(r *rand.Rand) string {
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	input := func() string { return pick("a", "b", "c") }
	coefficient := func() string { return pick("", "", "", "2*", "0.3*", "p*", "q/3*", "cos(p)*", "sqrt(q)*") }
	argument := func() string {
		return pick("", "", "-") + coefficient() + input() + pick("", "", "", " + p", " - pi/4", " + "+coefficient()+input(), " - "+input()+"/3")
	}
	arguments := []string{argument(), argument(), argument()}
	factor := func() string {
		return fmt.Sprintf(pick("sin(%s)", "cos(%s)", "sin(%s)", "cos(%s)", "exp((%s)/4)", "(%s)", "(%s)"), pick(arguments...))
	}
	term := func() string {
		return coefficient() + pick(factor(), factor()+"*"+factor(), factor()+"*"+factor(), "("+factor()+"^2)", factor()+"*"+factor()+"*"+input())
	}
	text := "gaussian a, b, c\ngiven p, q\n"
	for _, name := range []string{"y", "z"} {
		terms := []string{term(), pick(term(), term(), input(), "p")}
		text += name + " = " + strings.Join(terms[:1+r.IntN(2)], pick(" + ", " - ")) + "\n"
	}
	return text
}

// RandomPoint returns a point for [RandomModel], with standard deviations from low to high.
func RandomPoint(r *rand.Rand, low, high float64) Point {
	p := Point{Given: []float64{2 * r.NormFloat64(), span{0.1, 3}.draw(r)}}
	loads := make([][3]float64, 3)
	for k := range loads {
		loads[k] = [3]float64{r.NormFloat64(), r.NormFloat64(), r.NormFloat64()}
		scale := span{low, high}.draw(r) / math.Hypot(loads[k][0], math.Hypot(loads[k][1], loads[k][2]))
		for j := range loads[k] {
			loads[k][j] *= scale
		}
		p.Mu = append(p.Mu, 3*r.NormFloat64())
	}
	for _, x := range loads {
		var row []float64
		for _, y := range loads {
			row = append(row, x[0]*y[0]+x[1]*y[1]+x[2]*y[2])
		}
		p.Sigma = append(p.Sigma, row)
	}
	return p
}
