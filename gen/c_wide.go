package gen

import (
	_ "embed"
	"fmt"
	"strings"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

//go:embed wide.c.txt
var cWideArithmetic string

// cRetry returns the statement that follows the last result of a function that has a doubt.
func cRetry(f function, doubt *sym.Code) string {
	arguments := append([]string{"dv", "mu", "sigma"}, f.resultNames()...)
	return fmt.Sprintf("if (!(%s < 1.0))\n        %s(%s)", doubt, cName(f.wide(cName(f))), strings.Join(arguments, ", "))
}

// cWide returns the function that cRetry calls, after its arithmetic.
func cWide(f function) string {
	f = f.wide(cName(f))
	program := f.compile()
	var b strings.Builder
	b.WriteString(cWideArithmetic + "\n" + cComment(f.comment(cName(f), program)) + "static " + cPrototype(f) + "\n{\n")
	for _, step := range program.Steps {
		if value := wideCode(step.Value, func(s string) string { return s }, cApply); step.Variable != "" {
			fmt.Fprintf(&b, "    const wide %s = %s;\n", step.Variable, value)
		} else {
			fmt.Fprintf(&b, "    %s = %s.hi;\n", cTarget(f.cells[step.Result]), value)
		}
	}
	return b.String() + "}\n"
}

func cApply(operation string, args ...string) string {
	if operation != "widen" {
		operation = "wide_" + operation
	}
	return operation + "(" + strings.Join(args, ", ") + ")"
}
