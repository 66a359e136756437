package gen

import (
	_ "embed"
	"fmt"
	"strings"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

//go:embed wide.c.txt
var cWideArithmetic string

// retry returns the statement that follows the last result of a function that may need more digits.
func (p cPrinter) retry(f function, loss *sym.Code) string {
	arguments := append(names(f.inputs), names(f.results)...)
	return fmt.Sprintf("if (!(%s < 1.0))\n        %s(%s)", loss, p.name(f.wide(p.name(f))), strings.Join(arguments, ", "))
}

// wide returns the function that retry calls, after its arithmetic.
func (p cPrinter) wide(f function) string {
	f = f.wide(p.name(f))
	program := f.compile()
	var b strings.Builder
	b.WriteString(cWideArithmetic + "\n" + cComment(f.comment(p.name(f), program)) + "static " + p.prototype(f) + "\n{\n")
	for _, step := range program.Steps {
		if value := wideText(step.Value); step.Variable != "" {
			fmt.Fprintf(&b, "    const wide %s = %s;\n", step.Variable, value)
		} else {
			fmt.Fprintf(&b, "    %s = %s.hi;\n", cTarget(f.cells[step.Result]), value)
		}
	}
	return b.String() + "}\n"
}
