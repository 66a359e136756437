package gen

import (
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/logpolar-go/logpolar/gen/internal/naming"
)

// batchField returns the name in Priors of an input.
func batchField(input string) string {
	if input == "dv" {
		return "DV"
	}
	return capitalise(input)
}

// batchArray returns the type of an array that has a slice in place of each number.
func batchArray(shape []int) *jen.Statement {
	s := jen.Null()
	for _, n := range shape {
		s.Index(jen.Lit(n))
	}
	return s.Index().Float64()
}

func (p batchPrinter) priors() jen.Code {
	doc := "Priors holds n priors, with one slice of length n for each number. " +
		"An element of Sigma that is not read may be nil.\n\n" + p.subject().conventions()
	return goComment(wrap(doc)).Type().Id("Priors").StructFunc(func(g *jen.Group) {
		for _, a := range p.subject().inputs() {
			g.Id(batchField(a.name)).Add(batchArray(a.shape))
		}
	}).Line().Line()
}

// batchEntry returns the exported function, which lists its slices for the driver.
func (f function) batchEntry(name string, inputs []cell) jen.Code {
	var columns []string
	for _, c := range inputs {
		columns = append(columns, naming.Element("in."+batchField(c.array), c.index...))
	}
	for _, c := range f.cells {
		columns = append(columns, c.target())
	}
	list := strings.Join(wrap(strings.Join(columns, ", ")+","), "\n")

	doc := name + " " + f.doc + "\n\nIt does so for each prior, in slices that the caller makes, " +
		"and which may be the inputs'. The error is for lengths that differ."
	return goComment(wrap(doc)).Func().Id(name).ParamsFunc(func(g *jen.Group) {
		g.Id("in").Op("*").Id("Priors")
		for _, r := range f.results {
			parameter := g.Id(r.name)
			if len(r.shape) > 0 {
				parameter.Op("*")
			}
			parameter.Add(batchArray(r.shape))
		}
	}).Error().Block(
		jen.Return(jen.Id(f.batchName()).Dot("run").Call(
			jen.Index().Index().Float64().Values(jen.Id("\n"+list+"\n")), jen.Lit(strings.Join(columns, " ")),
		)),
	).Line().Line()
}

// batchScalar returns the function through which the driver reaches the scalar kernel of the given name.
func (f function) batchScalar(scalar string, inputs []cell) jen.Code {
	return jen.Func().Id(f.batchName()+"Scalar").Params(
		jen.Id("prior").Op("*").Index(jen.Id("batchInputs")).Float64(), jen.Id("outputs").Index().Index().Float64(), jen.Id("i").Int(),
	).BlockFunc(func(g *jen.Group) {
		for _, a := range f.inputs {
			g.Var().Id(a.name).Add(goArray(a.shape...))
		}
		for j, c := range inputs {
			g.Add(goCell(c)).Op("=").Id("prior").Index(jen.Lit(j))
		}
		g.List(goNames(f.results)...).Op(":=").Id(scalar).Call(goNames(f.inputs)...)
		g.Id("outputs").Op("=").Id("outputs").Index(jen.Empty(), jen.Lit(len(f.cells)))
		for j, c := range f.cells {
			g.Id("outputs").Index(jen.Lit(j)).Index(jen.Id("i")).Op("=").Add(goCell(c))
		}
	}).Line().Line()
}
