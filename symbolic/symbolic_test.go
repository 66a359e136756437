package symbolic

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// A sample is an expression with its value, found directly and not by the engine.
type sample struct {
	expr  *Expr
	value float64
}

// A sampler builds random expressions, often reusing earlier ones as parts.
type sampler struct {
	*rand.Rand
	symbols map[string]float64
	earlier []sample
}

func newSampler(seed uint64) *sampler {
	s := &sampler{Rand: rand.New(rand.NewPCG(seed, 0)), symbols: map[string]float64{}}
	for _, name := range []string{"x", "y", "t0"} { // t0 is what a temporary would be called.
		s.symbols[name] = 2*s.Float64() - 1
		s.earlier = append(s.earlier, sample{Symbol(name), s.symbols[name]})
	}
	return s
}

func (s *sampler) draw(depth int) sample {
	if depth == 0 {
		if s.IntN(4) == 0 {
			a, b := s.Int64N(7)-3, s.Int64N(3)+1
			return sample{Rat(a, b), float64(a) / float64(b)}
		}
		return s.earlier[s.IntN(len(s.earlier))]
	}
	a, b, n := s.draw(depth-1), s.draw(s.IntN(depth)), s.IntN(4)
	positive := sample{Add(Int(1), Pow(b.expr, 2)), 1 + b.value*b.value}
	all := []sample{
		{Add(a.expr, b.expr), a.value + b.value},
		{Sub(a.expr, b.expr), a.value - b.value},
		{Sub(b.expr, Group(a.expr)), b.value - a.value},
		{Mul(a.expr, b.expr), a.value * b.value},
		{Mul(Int(-2), Group(a.expr), b.expr), -2 * a.value * b.value},
		{Div(a.expr, positive.expr), a.value / positive.value},
		{Pow(Neg(a.expr), n), math.Pow(-a.value, float64(n))},
		{Pow(positive.expr, -n), math.Pow(positive.value, float64(-n))},
		{Named(fmt.Sprint("n", n), a.expr), a.value},
		{Exp(a.expr), math.Exp(a.value)},
		{Expm1(a.expr), math.Expm1(a.value)},
		{Sin(a.expr), math.Sin(a.value)},
		{Cos(a.expr), math.Cos(a.value)},
		{Sqrt(positive.expr), math.Sqrt(positive.value)},
	}
	choice := all[s.IntN(len(all))]
	if math.Abs(choice.value) > 4 { // Large values would hide errors in small ones.
		return a
	}
	if depth == 1 {
		s.earlier = append(s.earlier, choice)
	}
	return choice
}

func eval(t *testing.T, e *Expr, symbols map[string]float64) float64 {
	t.Helper()
	x, err := e.Eval(symbols)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func TestRewritingKeepsTheValue(t *testing.T) {
	x := Symbol("x")
	rewrites := map[string]func(*Expr) *Expr{
		"nothing": func(e *Expr) *Expr { return e },
		"Expand":  Expand,
		"Factor":  func(e *Expr) *Expr { return Factor(Expand(e), x) },
		"Deflate": func(e *Expr) *Expr {
			gap := Sub(Int(1), Pow(x, 2))
			return Div(Deflate(Mul(e, gap), x, 2, Named("gap", gap)), gap)
		},
		"Substitute": func(e *Expr) *Expr {
			z := Symbol("z")
			return Substitute(Substitute(e, x, Add(z, Int(1))), z, Sub(x, Int(1)))
		},
	}
	for seed := range uint64(500) {
		s := newSampler(seed)
		want := s.draw(4)
		for name, rewrite := range rewrites {
			if diff := cmp.Diff(want.value, eval(t, rewrite(want.expr), s.symbols), cmpopts.EquateApprox(0, 1e-8)); diff != "" {
				t.Fatalf("seed %d, %s of %v (-want +got):\n%s", seed, name, want.expr, diff)
			}
		}
	}
}

func TestEqualPolynomialsHaveOneForm(t *testing.T) {
	for seed := range uint64(200) {
		s := newSampler(seed)
		a, b, c := s.draw(2).expr, s.draw(2).expr, s.draw(2).expr
		for name, pair := range map[string][2]*Expr{
			"sums":         {Add(Add(a, b), c), Add(b, Add(c, a))},
			"cancelling":   {Sub(Add(a, b), a), b},
			"products":     {Mul(a, b, c), Mul(c, a, b)},
			"distributing": {Expand(Mul(a, Add(b, c))), Expand(Add(Mul(c, a), Mul(a, b)))},
			"squares":      {Expand(Mul(Add(a, b), Group(Sub(a, b)))), Expand(Sub(Pow(a, 2), Pow(b, 2)))},
			"factoring":    {Expand(Factor(Expand(Mul(a, b)))), Expand(Mul(a, b))},
		} {
			if !pair[0].Equal(pair[1]) {
				t.Fatalf("seed %d, %s:\n%v\n%v", seed, name, pair[0], pair[1])
			}
		}
		if a.Equal(Add(a, Int(1))) || !a.IsZero() && a.Equal(Neg(a)) {
			t.Fatalf("seed %d: %v equals something else", seed, a)
		}
	}
}

func TestDerivativeMatchesADifference(t *testing.T) {
	const h = 1e-6
	for seed := range uint64(300) {
		s := newSampler(seed)
		e := s.draw(3).expr
		got := eval(t, Derivative(e, Symbol("x")), s.symbols)
		s.symbols["x"] += h
		above := eval(t, e, s.symbols)
		s.symbols["x"] -= 2 * h
		if diff := cmp.Diff((above-eval(t, e, s.symbols))/(2*h), got, cmpopts.EquateApprox(1e-6, 1e-6)); diff != "" {
			t.Fatalf("seed %d, %v (-want +got):\n%s", seed, e, diff)
		}
	}
}

func TestCoefficientsDoNotOverflow(t *testing.T) {
	x := Symbol("x")
	middle := Expand(Pow(Add(x, Rat(1, 3)), 200)).Args()[100]
	want := new(big.Rat).SetFrac(new(big.Int).Binomial(200, 100), new(big.Int).Exp(big.NewInt(3), big.NewInt(100), nil))
	if !middle.Equal(Mul(Number(want), Pow(x, 100))) {
		t.Errorf("the middle term is %v, want the coefficient %v", middle, want)
	}
	if huge := Pow(Int(2), 64); Add(huge, Int(1)).Equal(Int(1)) || Sub(Add(huge, Int(1)), huge).String() != "1" {
		t.Error("2^64 + 1 wraps around")
	}
}

func TestDeflateRefusesThePowerZero(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("no panic")
		}
	}()
	Deflate(Symbol("x"), Symbol("x"), 0, Symbol("gap"))
}

func TestEvalNamesAMissingSymbol(t *testing.T) {
	if _, err := Sin(Symbol("angle")).Eval(nil); err == nil || !strings.Contains(err.Error(), "angle") {
		t.Errorf("got %v, want an error that names the symbol", err)
	}
}

// interpret runs p, and counts the operations that it does.
func interpret(t *testing.T, p Program, symbols map[string]float64) (results []float64, operations int) {
	t.Helper()
	variables := map[string]float64{}
	var run func(c *Code) float64
	run = func(c *Code) float64 {
		switch c.Kind {
		case CodeConstant:
			x, _ := c.Constant.Float64()
			return x
		case CodeSymbol:
			if _, isSet := variables[c.Name]; isSet {
				t.Fatalf("a variable hides the symbol %s", c.Name)
			}
			return symbols[c.Name]
		case CodeVariable:
			x, ok := variables[c.Name]
			if !ok {
				t.Fatalf("%s is used before it is set", c.Name)
			}
			return x
		case CodeNegation:
			if c.Args[0].Kind != CodeConstant {
				operations++
			}
			return -run(c.Args[0])
		}
		operations++
		x := run(c.Args[0])
		if c.Kind == CodeCall {
			return function(c.Name)(x)
		}
		y := run(c.Args[1])
		return map[string]float64{"+": x + y, "-": x - y, "*": x * y, "/": x / y}[c.Name]
	}
	for _, step := range p.Steps {
		if _, isSet := variables[step.Variable]; isSet {
			t.Fatalf("%s is set twice", step.Variable)
		}
		if x := run(step.Value); step.Variable != "" {
			variables[step.Variable] = x
		} else {
			results = append(results, x)
		}
	}
	return results, operations
}

func TestProgramsComputeTheirResults(t *testing.T) {
	for seed := range uint64(500) {
		s := newSampler(seed)
		var exprs []*Expr
		var want []float64
		for range 6 {
			next := s.draw(s.IntN(6))
			exprs, want = append(exprs, next.expr), append(want, next.value)
		}
		p := Compile(exprs...)
		got, operations := interpret(t, p, s.symbols)
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-10)); diff != "" {
			t.Fatalf("seed %d (-want +got):\n%s", seed, diff)
		}
		if operations != p.Operations {
			t.Fatalf("seed %d: counts %d operations, but does %d", seed, p.Operations, operations)
		}
	}
}

func TestCompileSharesWork(t *testing.T) {
	x, y, z := Symbol("x"), Symbol("y"), Symbol("z")
	doubling := Add(x, y)
	for range 100 { // Written out, this has 2^100 terms.
		doubling = Group(Mul(Sin(doubling), Cos(doubling)))
	}
	for name, c := range map[string]struct {
		results []*Expr
		want    int
	}{
		"powers":           {[]*Expr{Pow(x, 8), Pow(x, 4)}, 3},
		"partial products": {[]*Expr{Mul(x, y, z), Mul(Symbol("a"), y, z)}, 3},
		"opposites":        {[]*Expr{Mul(z, Sub(x, y)), Add(Int(1), Mul(z, Sub(y, x)))}, 3},
		"coefficients":     {[]*Expr{Sub(Mul(Int(3), x), Mul(Int(3), y))}, 2},
		"deep nesting":     {[]*Expr{doubling}, 301},
	} {
		if got := Compile(c.results...).Operations; got != c.want {
			t.Errorf("%s: %d operations, want %d", name, got, c.want)
		}
	}
}

func TestCompileDerivesWavesFromFewCalls(t *testing.T) {
	symbols := map[string]float64{"x": 0.7, "y": -0.3}
	var waves []*Expr
	var want []float64
	for m := int64(-2); m <= 4; m++ {
		phase := Add(Mul(Int(m), Symbol("x")), Mul(Rat(m*m, 2), Symbol("y")))
		x := float64(m)*0.7 - float64(m*m)*0.15
		waves, want = append(waves, Exp(phase), Sin(phase), Cos(phase)), append(want, math.Exp(x), math.Sin(x), math.Cos(x))
	}
	p := Compile(waves...)
	got, _ := interpret(t, p, symbols)
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-14)); diff != "" || p.Calls != 6 {
		t.Errorf("%d calls, want 6; values (-want +got):\n%s", p.Calls, diff)
	}
}
