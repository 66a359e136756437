package gen

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/logpolar-go/logpolar/gen/internal/vector"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

func (r Request) checkBatch() error {
	switch {
	case r.Batch && r.Language != Go:
		return errors.New("batch kernels are for Go only")
	case r.Batch && r.OneFile:
		return errors.New("batch kernels take several files, so they need a folder")
	}
	return nil
}

// batchPrinter adds kernels for many priors to the Go output. They fall back on
// the scalar kernels, and so keep private copies unless those are asked for too.
type batchPrinter struct{ goPrinter }

func (p batchPrinter) files(moments, kernels []printed) ([]File, error) {
	var public []printed
	if p.Kernels {
		public = kernels
	}
	files, err := p.goPrinter.files(moments, public)
	if err != nil {
		return nil, err
	}

	// The two cumulant tensors would take 320 slices.
	kernels = slices.DeleteFunc(slices.Clone(kernels), func(k printed) bool { return k.snakeName() == "cumulants" })
	programs := make([]vector.Kernel, len(kernels))
	for i, k := range kernels {
		programs[i] = k.vectorKernel()
	}
	inputs := batchInputs(p.subject().inputs(), programs)

	declarations := []jen.Code{p.priors()}
	var copies []string
	for i, k := range kernels {
		for _, c := range inputs {
			programs[i].Inputs = append(programs[i].Inputs, c.target())
		}
		name, scalar := k.camelName(), k.camelName()
		if p.Kernels {
			name = "Batch" + name
		} else {
			scalar = "scalar" + name
			copies = append(copies, regexp.MustCompile(`\b`+name+`\b`).ReplaceAllString(k.text, scalar))
		}
		declarations = append(declarations, k.batchEntry(name, inputs), k.batchScalar(scalar, inputs))
	}
	api, err := render(jen.Add(declarations...))
	if err != nil {
		return nil, err
	}
	sources, err := vector.Compile(p.Package, programs)
	if err != nil {
		return nil, fmt.Errorf("compiling the batch kernels: %w", err)
	}
	for _, s := range sources {
		files = append(files, File{s.Name, []byte(p.banner("// ", "") + "\n" + s.Text)})
	}
	return append(files, p.file("batch", append([]string{api}, copies...))), nil
}

func (f function) batchName() string { return "batch" + f.camelName() }

// vectorKernel returns f, still without its inputs, with each reason to use scalar code as a further result.
func (f function) vectorKernel() vector.Kernel {
	k := vector.Kernel{Name: f.batchName()}
	var values []*sym.Expr
	for _, c := range f.cells {
		values, k.Outputs = append(values, c.value), append(k.Outputs, c.target())
	}
	if f.loss != nil {
		values = append(values, f.loss)
	}
	if f.vanishesWith != nil {
		values = append(values, sym.Div(sym.Number(new(big.Rat).SetFloat64(0x1p-500)), f.vanishesWith))
	}
	k.Program = sym.Compile(values...)
	return k
}

// batchInputs lists the numbers that need a slice: all the elements of a vector,
// and those of a matrix that some kernel reads.
func batchInputs(arrays []array, kernels []vector.Kernel) []cell {
	read := map[string]bool{}
	var visit func(*sym.Code)
	visit = func(c *sym.Code) {
		if c.Kind == sym.CodeSymbol {
			read[c.Name] = true
		}
		for _, arg := range c.Args {
			visit(arg)
		}
	}
	for _, k := range kernels {
		for _, step := range k.Program.Steps {
			visit(step.Value)
		}
	}

	var inputs []cell
	for _, a := range arrays {
		for j := range a.shape[0] {
			if len(a.shape) == 1 {
				inputs = append(inputs, cell{array: a.name, index: []int{j}})
				continue
			}
			for k := range a.shape[1] {
				if c := (cell{array: a.name, index: []int{j, k}}); read[c.target()] {
					inputs = append(inputs, c)
				}
			}
		}
	}
	return inputs
}
