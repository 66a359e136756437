package highprec

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"slices"
	"strings"
)

// A Point is what a model's functions take.
type Point struct {
	Given, Mu []float64
	Sigma     [][]float64
}

// Exponents gives one exponent for each output, input or argument of a small model.
type Exponents [12]int

// A Solution has the moments of a model at one point.
type Solution struct {
	Outputs int

	point     Point
	arguments []affine // of each exponential
	values    []waves  // the outputs, then the inputs
	products  map[Exponents]waves
	means     map[monomial]number
	moments   map[bool]map[Exponents]number // raw, or else central
	cumulants map[Exponents]number
}

// An affine function has a coefficient for each input, and then a constant.
type affine []number

// A monomial is a product of powers of the inputs, and of the exponentials of the arguments.
type monomial struct{ inputs, arguments Exponents }

type waves map[monomial]number

// Solve reads a model file with Go's parser, so a power must be in brackets of its own: (x^2).
// It panics if the file is not valid. Sigma is used whole, so independent inputs need zeros in it.
func Solve(text string, p Point) *Solution {
	s := &Solution{point: p, products: map[Exponents]waves{}, means: map[monomial]number{}, cumulants: map[Exponents]number{}}
	s.moments = map[bool]map[Exponents]number{true: {}, false: {}}
	names := map[string]waves{"pi": {{}: of(math.Pi)}}
	var inputs []waves
	given := p.Given
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		left, right, isEquation := strings.Cut(line, "=")
		words := strings.Fields(strings.ReplaceAll(left, ",", " "))
		for _, name := range words[min(1, len(words)):] {
			switch words[0] {
			case "given":
				names[name], given = waves{{}: of(given[0])}, given[1:]
			case "gaussian":
				var m monomial
				m.inputs[len(inputs)] = 1
				names[name] = waves{m: of(1)}
				inputs = append(inputs, names[name])
			}
		}
		if isEquation {
			tree, err := parser.ParseExpr(strings.TrimSpace(right))
			if err != nil {
				panic(err)
			}
			if names[words[len(words)-1]] = s.evaluate(tree, names); len(words) == 1 {
				s.values = append(s.values, names[words[0]])
			}
		}
	}
	s.Outputs, s.values = len(s.values), slices.Concat(s.values, inputs)
	return s
}

func (s *Solution) evaluate(e ast.Expr, names map[string]waves) waves {
	switch e := e.(type) {
	case *ast.Ident:
		return names[e.Name]
	case *ast.BasicLit:
		x, _ := float().SetString(e.Value)
		return waves{{}: {x, float()}}
	case *ast.ParenExpr:
		return s.evaluate(e.X, names)
	case *ast.UnaryExpr:
		return s.evaluate(e.X, names).scaled(of(-1))
	case *ast.CallExpr:
		return s.call(fmt.Sprint(e.Fun), s.evaluate(e.Args[0], names))
	}
	binary := e.(*ast.BinaryExpr)
	a, b := s.evaluate(binary.X, names), s.evaluate(binary.Y, names)
	switch binary.Op {
	case token.ADD:
		return a.plus(b)
	case token.SUB:
		return a.plus(b.scaled(of(-1)))
	case token.MUL:
		return a.times(b)
	case token.QUO:
		return a.scaled(of(1).over(b[monomial{}]))
	}
	power := waves{{}: of(1)}
	for range int(b[monomial{}].round()) {
		power = power.times(a)
	}
	return power
}

func (s *Solution) call(name string, arg waves) waves {
	factor, n := complexOf(0, 1), len(s.point.Mu)
	switch name {
	case "sqrt":
		return waves{{}: arg[monomial{}].sqrt()}
	case "exp":
		factor = of(1)
	}
	h := slices.Repeat(affine{of(0)}, n+1)
	for m, c := range arg {
		h[(slices.Index(m.inputs[:], 1)+n+1)%(n+1)] = c.times(factor)
	}
	power := func(k int, c number) waves {
		if len(arg) == 1 && arg[monomial{}].re != nil {
			return waves{{}: c.times(h[n].times(of(float64(k))).exp())}
		}
		i := slices.IndexFunc(s.arguments, func(g affine) bool { return slices.EqualFunc(g, h, number.equals) })
		if i < 0 {
			i, s.arguments = len(s.arguments), append(s.arguments, h)
		}
		var m monomial
		m.arguments[i] = k
		return waves{m: c}
	}
	switch name {
	case "cos":
		return power(1, of(0.5)).plus(power(-1, of(0.5)))
	case "sin":
		return power(1, complexOf(0, -0.5)).plus(power(-1, complexOf(0, 0.5)))
	}
	return power(1, of(1))
}

func (w waves) add(m monomial, c number) {
	if old, ok := w[m]; ok {
		c = c.plus(old)
	}
	w[m] = c
}

func (w waves) plus(other waves) waves {
	sum := w.scaled(of(1))
	for m, c := range other {
		sum.add(m, c)
	}
	return sum
}

func (w waves) scaled(c number) waves { return w.times(waves{{}: c}) }

func (w waves) times(other waves) waves {
	product := waves{}
	for a, c := range w {
		for b, d := range other {
			product.add(monomial{a.inputs.plus(b.inputs, 1), a.arguments.plus(b.arguments, 1)}, c.times(d))
		}
	}
	return product
}

func (e Exponents) plus(f Exponents, times int) Exponents {
	for k := range e {
		e[k] += times * f[k]
	}
	return e
}
