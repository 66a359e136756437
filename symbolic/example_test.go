package symbolic_test

import (
	"fmt"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

func Example() {
	x := sym.Symbol("x")
	e := sym.Expand(sym.Pow(sym.Add(x, sym.Rat(1, 2)), 3))
	fmt.Println(e)
	fmt.Println(sym.Derivative(e, x))
	fmt.Println(e.Eval(map[string]float64{"x": 1.5}))
	// Output:
	// 1/8 + 3/4*x + 3/2*x^2 + x^3
	// 3/4 + 3*x + 3*x^2
	// 8 <nil>
}

func ExampleFactor() {
	u := sym.Symbol("u")
	fmt.Println(sym.Factor(sym.Add(sym.Mul(sym.Int(6), sym.Pow(u, 2)), sym.Mul(sym.Int(2), sym.Pow(u, 3)))))
	// Output: 2*u^2*(3 + u)
}

func ExampleDeflate() {
	// For small s, 3 − 4x + x⁴ with x = exp(−s) loses every digit in float64.
	s := sym.Symbol("s")
	x := sym.Named("x", sym.Exp(sym.Neg(s)))
	e := sym.Add(sym.Int(3), sym.Mul(sym.Int(-4), x), sym.Pow(x, 4))

	stable := sym.Factor(sym.Deflate(e, x, 1, sym.Named("gap", sym.Neg(sym.Expm1(sym.Neg(s))))))
	value, _ := stable.Eval(map[string]float64{"s": 1e-10})
	fmt.Printf("%v = %.6g\n", stable, value)
	// Output: gap^2*(3 + x*(2 + x)) = 6e-20
}

func ExampleCompile() {
	x, y := sym.Symbol("x"), sym.Symbol("y")
	r := sym.Named("r", sym.Sqrt(sym.Add(sym.Pow(x, 2), sym.Pow(y, 2))))

	program := sym.Compile(sym.Mul(r, x), sym.Mul(r, y))
	for _, step := range program.Steps {
		if step.Variable != "" {
			fmt.Println(step.Variable, "=", step.Value)
		} else {
			fmt.Printf("result[%d] = %v\n", step.Result, step.Value)
		}
	}
	fmt.Println(program.Operations, "operations")
	// Output:
	// r = sqrt(x*x + y*y)
	// result[0] = x*r
	// result[1] = y*r
	// 6 operations
}
