package gen

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// goPrinter writes one file for each kind and one for the kernels, so that
// several runs can fill one package.
type goPrinter struct{ Request }

func (goPrinter) function(f function) (string, error) {
	opening, f := f.opening()
	program := f.compile()
	text, err := render(goSignature(f, f.camelName(), program).BlockFunc(func(g *jen.Group) {
		if f.vanishesWith != nil {
			g.If(goCode(f.guard()).Op("==").Lit(0)).Block(goReturn(f))
		}
		goBlocks(g, append(opening, block{function: f, steps: program.Steps, returns: true}))
	}))
	if err != nil || f.loss == nil {
		return text, err
	}
	wide, err := goWide(f)
	return text + "\n" + wide, err
}

func goSignature(f function, name string, program sym.Program) *jen.Statement {
	code := goComment(f.comment(name, program)).Func().Id(name).Add(goParameters(f.inputs))
	if f.results == nil {
		return code.Float64()
	}
	return code.Add(goParameters(f.results))
}

func goReturn(f function) jen.Code { return jen.Return(goNames(f.results)...) }

func goNames(arrays []array) []jen.Code {
	all := make([]jen.Code, len(arrays))
	for i, a := range arrays {
		all[i] = jen.Id(a.name)
	}
	return all
}

func goBlocks(g *jen.Group, blocks []block) {
	for _, b := range blocks {
		if goSteps(g, b.function, b.steps); b.returns && b.results != nil {
			g.Add(goReturn(b.function))
		}
		if b.test == "" {
			continue
		}
		choice := g.If(jen.Id(b.test).Op(">=").Lit(1)).BlockFunc(func(g *jen.Group) {
			if b.otherwise == nil {
				g.Comment(vagueRemark)
			}
			goBlocks(g, b.then)
		})
		if b.otherwise != nil {
			choice.Else().BlockFunc(func(g *jen.Group) { goBlocks(g, b.otherwise) })
		}
	}
}

func goSteps(g *jen.Group, f function, steps []sym.Step) {
	if f.precise {
		g.Id(tabulate(steps).text("return evaluatePrecisely(REGISTERS, []float64{\nNUMBERS}, []int32{\nSTEPS})", "", "", (*sym.Code).String))
		return
	}
	for i := 0; i < len(steps); i++ {
		switch step := steps[i]; {
		case i+1 < len(steps) && areSinAndCos(step, steps[i+1]):
			i++
			sin, cos := step, steps[i]
			if sin.Value.Name == "cos" {
				sin, cos = cos, sin
			}
			g.List(jen.Id(sin.Variable), jen.Id(cos.Variable)).Op(":=").Qual("math", "Sincos").Call(goCode(sin.Value.Args[0]))
		case step.Variable != "":
			g.Id(step.Variable).Op(":=").Add(goCode(step.Value))
		case f.results == nil:
			g.Return(goCode(step.Value))
		case step.Result == len(f.cells):
			g.Add(goRetry(f, step.Value))
		default:
			g.Add(goCell(f.cells[step.Result])).Op("=").Add(goCode(step.Value))
		}
	}
}

func areSinAndCos(a, b sym.Step) bool {
	x, y := a.Value, b.Value
	return a.Variable != "" && b.Variable != "" && x.Kind == sym.CodeCall && y.Kind == sym.CodeCall &&
		(x.Name == "sin" && y.Name == "cos" || x.Name == "cos" && y.Name == "sin") && x.Args[0].String() == y.Args[0].String()
}

// goCode prints a formula as one token: a tree of them takes several times as long to render.
func goCode(c *sym.Code) *jen.Statement {
	return jen.Id(rewrite(c, func(c *sym.Code) {
		if c.Kind == sym.CodeCall {
			c.Name = "math." + capitalise(c.Name)
		}
	}).String())
}

func goCell(c cell) *jen.Statement {
	s := jen.Id(c.array)
	for _, i := range c.index {
		s.Index(jen.Lit(i))
	}
	return s
}

func goArray(shape ...int) *jen.Statement {
	s := jen.Null()
	for _, n := range shape {
		s.Index(jen.Lit(n))
	}
	return s.Float64()
}

func goParameters(arrays []array) *jen.Statement {
	return jen.ParamsFunc(func(g *jen.Group) {
		for _, a := range arrays {
			g.Id(a.name).Add(goArray(a.shape...))
		}
	})
}

func goComment(lines []string) *jen.Statement {
	s := jen.Null()
	for _, line := range lines {
		s.Comment(strings.TrimSpace("// " + line)).Line()
	}
	return s
}

// render formats one declaration. Whole files would need far more memory.
func render(s *jen.Statement) (string, error) {
	var b bytes.Buffer
	if err := s.Render(&b); err != nil {
		return "", fmt.Errorf("formatting Go: %w", err)
	}
	return strings.TrimSpace(b.String()) + "\n", nil
}

func (p goPrinter) files(moments, kernels []printed) ([]File, error) {
	funcType, err := render(goComment(wrap("Func is the signature of every single moment.")).Type().Id("Func").Func().Add(goParameters(p.subject().inputs())).Float64())
	if err != nil {
		return nil, err
	}
	lookUp, err := p.lookUp(moments)
	if err != nil {
		return nil, err
	}

	var files []File
	var all []string
	add := func(name string, declarations ...string) {
		all = append(all, declarations...)
		if !p.OneFile {
			files = append(files, p.file(name, declarations))
		}
	}
	if len(moments) > 0 {
		add("func", funcType)
		add(p.Kind.stem(), append([]string{lookUp}, texts(moments)...)...)
	}
	if slices.ContainsFunc(moments, printed.isPrecise) { // It has a file of its own, which the three kinds share.
		_, declarations, _ := strings.Cut(goEvaluator, "import \"math\"\n\n")
		add("precise", declarations)
	}
	if len(kernels) > 0 {
		conventions := "// " + strings.Join(wrap(p.subject().conventions()), "\n// ") + "\n"
		add("kernels", append([]string{conventions}, texts(kernels)...)...)
	}
	if p.OneFile {
		files = []File{p.file(p.Kind.stem(), all)}
	}
	return files, nil
}

var callsMath = regexp.MustCompile(`\bmath\.[A-Z]`)

func (p goPrinter) file(name string, declarations []string) File {
	parts := []string{p.banner("// ", ""), "package " + p.Package + "\n"}
	for _, d := range declarations {
		if callsMath.MatchString(d) {
			parts = append(parts, "import \"math\"\n")
			break
		}
	}
	return File{name + "_gen.go", []byte(strings.Join(append(parts, declarations...), "\n"))}
}

// lookUp returns the function from orders to functions. As a switch, it lets
// the linker drop the moments from a program that does not call it.
func (p goPrinter) lookUp(moments []printed) (string, error) {
	name, which := capitalise(p.Kind.stem()), "that were generated"
	if len(p.Exponents) == 0 {
		which = fmt.Sprintf("with a total from %d to %d", p.MinOrder, p.MaxOrder)
	}
	doc := fmt.Sprintf("%s returns the function for the %s with exponents q. It reports false for all but the orders %s.\n\n%s",
		name, p.Kind.noun(), which, p.subject().conventions())
	order := jen.Index(jen.Lit(len(p.subject().outputs()))).Int()
	return render(goComment(wrap(doc)).Func().Id(name).Params(jen.Id("q").Add(order)).Params(jen.Id("Func"), jen.Bool()).Block(
		jen.Switch(jen.Id("q")).BlockFunc(func(g *jen.Group) {
			for _, m := range moments {
				g.Case(jen.Add(order).Values(jen.Id(naming.JoinInts(m.order, ", ")))).Block(jen.Return(jen.Id(m.camelName()), jen.True()))
			}
		}),
		jen.Return(jen.Nil(), jen.False()),
	))
}
