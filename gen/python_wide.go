package gen

import (
	_ "embed"
	"fmt"
	"strings"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

const pythonWideImport = "from decimal import Context, Decimal, localcontext\n"

//go:embed wide.py.txt
var pythonWideArithmetic string

// pythonWideSteps returns the steps of a function that may need more digits, in decimal arithmetic.
func pythonWideSteps(f function, steps []sym.Step) string {
	var b strings.Builder
	b.WriteString("    with localcontext(_WIDE):  # Some priors leave too few of a float's digits.\n")
	fmt.Fprintf(&b, "        %s = _widen([%[1]s])\n", strings.Join(names(f.inputs), ", "))
	for _, step := range steps {
		if value := rewrite(step.Value, toDecimal); step.Variable != "" {
			fmt.Fprintf(&b, "        %s = %s\n", step.Variable, value)
		} else {
			fmt.Fprintf(&b, "        %s = float(%s)\n", f.cells[step.Result].target(), value)
		}
	}
	return b.String()
}

// toDecimal gives c the constants and functions that go with decimals.
func toDecimal(c *sym.Code) {
	switch {
	case c.Kind == sym.CodeCall:
		c.Name = "_" + c.Name
	case c.Kind == sym.CodeConstant && c.Constant.IsInt():
		*c = sym.Code{Kind: sym.CodeVariable, Name: c.Constant.RatString()}
	case c.Kind == sym.CodeConstant:
		*c = sym.Code{Kind: sym.CodeVariable, Name: fmt.Sprintf("(Decimal(%v)/%v)", c.Constant.Num(), c.Constant.Denom())}
	}
}
