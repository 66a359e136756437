package gen

import (
	_ "embed"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// A precise formula is computed with 80 digits, by an evaluator that is printed with it.
// The formula is printed as a table, since compilers take minutes over as many calls.
var (
	//go:embed precise_number.go
	goEvaluator string
	//go:embed precise.c.txt
	cEvaluator string
	//go:embed precise.m.txt
	matlabEvaluator string
	//go:embed precise.py.txt
	pythonEvaluator string
)

func (f function) isPrecise() bool { return f.precise }

// A table holds the arguments of [evaluatePrecisely].
type table struct {
	registers int
	numbers   []*sym.Code // symbols, and constants that are exact in float64
	steps     [][4]int
}

// tabulate returns the table for a program with one result.
func tabulate(program []sym.Step) (t table) {
	// Until registers are allotted, a value is known by the step that computes it.
	operations := []string{"load", "+", "-", "*", "/", "exp", "sin", "sqrt"}
	apply := func(operation string, operands ...int) int {
		t.steps = append(t.steps, [4]int{slices.Index(operations, operation), 0, operands[0], operands[len(operands)-1]})
		return len(t.steps) - 1
	}
	var values algebra.Memo[string, int]
	load := func(c *sym.Code) int {
		return values.Get(c.String(), func() int {
			t.numbers = append(t.numbers, c)
			return apply("load", len(t.numbers)-1)
		})
	}
	number := func(x float64) int {
		return load(&sym.Code{Kind: sym.CodeVariable, Name: strconv.FormatFloat(x, 'g', -1, 64)})
	}

	var value func(c *sym.Code) int
	value = func(c *sym.Code) int {
		switch {
		case c.Kind == sym.CodeConstant:
			return values.Get("="+c.Constant.String(), func() int {
				parts := floatsOf(c.Constant)
				sum := number(parts[0])
				for _, x := range parts[1:] {
					sum = apply("+", sum, number(x))
				}
				return sum
			})
		case c.Args == nil: // A variable is known already.
			return load(c)
		case c.Kind == sym.CodeNegation:
			return apply("-", number(0), value(c.Args[0]))
		case c.Name == "cos":
			sine := apply("sin", apply("*", number(0.5), value(c.Args[0])))
			return apply("-", number(1), apply("*", number(2), apply("*", sine, sine)))
		case c.Kind == sym.CodeCall:
			return apply(c.Name, value(c.Args[0]))
		}
		return apply(c.Name, value(c.Args[0]), value(c.Args[1]))
	}
	for _, step := range program {
		values.Get(step.Variable, func() int { return value(step.Value) })
	}
	t.allot()
	return t
}

// floatsOf returns numbers whose sum is r, to 95 digits.
func floatsOf(r *big.Rat) (parts []float64) {
	for rest := new(big.Rat).Set(r); parts == nil || len(parts) < 6 && rest.Sign() != 0; {
		x, _ := rest.Float64()
		parts = append(parts, x)
		rest.Sub(rest, new(big.Rat).SetFloat64(x))
	}
	return parts
}

// allot gives each value a register from its last use back to its step, which keeps them few enough for C's stack.
func (t *table) allot() {
	var held algebra.Memo[int, int]
	var free []int
	register := func(value int) int {
		return held.Get(value, func() (r int) {
			if len(free) == 0 {
				t.registers++
				return t.registers - 1
			}
			r, free = free[len(free)-1], free[:len(free)-1]
			return r
		})
	}
	for i, s := range slices.Backward(t.steps) {
		s[1] = register(i)
		if free = append(free, s[1]); s[0] != 0 {
			s[2], s[3] = register(s[2]), register(s[3])
		}
		t.steps[i] = s
	}
}

// text fills a layout with the table. Its lists have lines of their own, each between an indent and an ending.
func (t table) text(layout, indent, ending string, spell func(*sym.Code) string) string {
	lines := func(items []string) string {
		var b strings.Builder
		for line := range slices.Chunk(items, 5) {
			b.WriteString(indent + strings.Join(line, ", ") + "," + ending + "\n")
		}
		return b.String()
	}
	var numbers, steps []string
	for _, c := range t.numbers {
		numbers = append(numbers, spell(c))
	}
	for _, s := range t.steps {
		steps = append(steps, naming.JoinInts(s[:], ", "))
	}
	return strings.NewReplacer("REGISTERS", strconv.Itoa(t.registers), "NUMBERS", lines(numbers), "STEPS", lines(steps)).Replace(layout)
}
