package gen

import (
	_ "embed"

	"github.com/dave/jennifer/jen"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

//go:embed wide.go.txt
var goWideArithmetic string

// goRetry returns the statement that follows the last result of a function that may need more digits.
func goRetry(f function, loss *sym.Code) jen.Code {
	return jen.If(jen.Id("loss").Op(":=").Add(goCode(loss)), jen.Op("!").Parens(jen.Id("loss").Op("<").Lit(1))).Block(
		jen.Return(jen.Id("wide" + f.camelName()).Call(goNames(f.inputs)...)))
}

// goWide returns the function that goRetry calls, and its arithmetic.
func goWide(f function) (string, error) {
	name, f := "wide"+f.camelName(), f.wide(f.camelName())
	program := f.compile()
	text, err := render(goSignature(f, name, program).BlockFunc(func(g *jen.Group) {
		for _, step := range program.Steps {
			if value := wideCode(step.Value, jen.Id, goApply); step.Variable != "" {
				g.Id(step.Variable).Op(":=").Add(value)
			} else {
				g.Add(goCell(f.cells[step.Result])).Op("=").Add(value.Dot("hi"))
			}
		}
		g.Add(goReturn(f))
	}))
	return text + "\n" + goWideArithmetic, err
}

func goApply(operation string, args ...*jen.Statement) *jen.Statement {
	if operation == "widen" {
		return jen.Id(operation).Call(args[0])
	}
	return args[0].Dot(operation).CallFunc(func(g *jen.Group) {
		for _, arg := range args[1:] {
			g.Add(arg)
		}
	})
}
