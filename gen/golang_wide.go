package gen

import (
	_ "embed"
	"fmt"
	"math/big"
	"strings"

	"github.com/dave/jennifer/jen"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// wideArithmetic is the type that wide code computes with.
//
//go:embed wide.go.txt
var wideArithmetic string

// A retry says when some of a kernel's results have lost too many digits. Go
// code then computes those again, by the same formulas, with twice the digits.
type retry struct {
	doubt *sym.Expr // below 1 when all is well
	cells []cell    // single numbers
}

func (f function) wideName() string { return "wide" + f.camelName() }

func (r retry) names() (names []jen.Code) {
	for _, c := range r.cells {
		names = append(names, jen.Id(c.array))
	}
	return names
}

// goRetry returns the statement that follows a kernel's last result.
func goRetry(f function, doubt *sym.Code) jen.Code {
	return jen.If(jen.Id("doubt").Op(":=").Add(goCode(doubt)), jen.Op("!").Parens(jen.Id("doubt").Op("<").Lit(1))).Block(
		jen.List(f.retry.names()...).Op("=").Id(f.wideName()).Call(jen.Id("dv"), jen.Id("mu"), jen.Id("sigma")))
}

// goWide returns the function that goRetry calls, and its arithmetic.
func goWide(f function) (string, error) {
	again := function{
		doc:   fmt.Sprintf("repeats part of %s with 32 digits, for a prior that leaves too few of 16.", f.camelName()),
		cells: f.retry.cells,
	}
	program, names := again.compile(), f.retry.names()
	text, err := render(goComment(again.comment(f.wideName(), program)).
		Func().Id(f.wideName()).Add(goParameters()).Params(jen.List(names...).Float64()).
		BlockFunc(func(g *jen.Group) {
			for _, step := range program.Steps {
				if step.Variable != "" {
					g.Id(step.Variable).Op(":=").Add(wideCode(step.Value))
				} else {
					g.Add(names[step.Result]).Op("=").Add(wideCode(step.Value).Dot("hi"))
				}
			}
			g.Return(names...)
		}))
	return strings.Join([]string{text, wideArithmetic}, "\n"), err
}

func wideCode(c *sym.Code) *jen.Statement {
	switch c.Kind {
	case sym.CodeVariable:
		return jen.Id(c.Name)
	case sym.CodeSymbol:
		return jen.Id("widen").Call(jen.Id(c.Name))
	case sym.CodeConstant:
		code := jen.Id("widen").Call(goCode(c))
		if hi, exact := c.Constant.Float64(); !exact {
			lo := new(big.Rat).Sub(c.Constant, new(big.Rat).SetFloat64(hi))
			code.Dot("add").Call(jen.Id("widen").Call(jen.Id(literal(lo))))
		}
		return code
	case sym.CodeNegation:
		return wideCode(c.Args[0]).Dot("neg").Call()
	case sym.CodeCall:
		return wideCode(c.Args[0]).Dot(c.Name).Call()
	}
	method := map[string]string{"+": "add", "-": "sub", "*": "mul", "/": "div"}[c.Name]
	return wideCode(c.Args[0]).Dot(method).Call(wideCode(c.Args[1]))
}
