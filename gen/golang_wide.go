package gen

import (
	_ "embed"
	"fmt"
	"math/big"

	"github.com/dave/jennifer/jen"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// wideArithmetic is the type that wide code computes with.
//
//go:embed wide.go.txt
var wideArithmetic string

func (f function) wideName() string { return "wide" + f.camelName() }

// goRetry returns the statement that follows the last result of a function that has a doubt.
func goRetry(f function, doubt *sym.Code) jen.Code {
	return jen.If(jen.Id("doubt").Op(":=").Add(goCode(doubt)), jen.Op("!").Parens(jen.Id("doubt").Op("<").Lit(1))).Block(
		jen.Return(jen.Id(f.wideName()).Call(jen.Id("dv"), jen.Id("mu"), jen.Id("sigma"))))
}

// goWide returns the function that goRetry calls, and its arithmetic.
func goWide(f function) (string, error) {
	f.doc = fmt.Sprintf("repeats %s with 32 digits, for a prior that leaves too few of 16.", f.camelName())
	program := f.compile()
	text, err := render(goSignature(f, f.wideName(), program).BlockFunc(func(g *jen.Group) {
		for _, step := range program.Steps {
			if step.Variable != "" {
				g.Id(step.Variable).Op(":=").Add(wideCode(step.Value))
			} else {
				g.Add(goCell(f.cells[step.Result])).Op("=").Add(wideCode(step.Value).Dot("hi"))
			}
		}
		g.Add(goReturn(f))
	}))
	return text + "\n" + wideArithmetic, err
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
			lo, _ := new(big.Rat).Sub(c.Constant, new(big.Rat).SetFloat64(hi)).Float64()
			code.Dot("add").Call(jen.Id("widen").Call(jen.Lit(lo)))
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
