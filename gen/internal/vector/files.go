package vector

import (
	_ "embed"
	"fmt"
	"strings"
)

var (
	//go:embed driver.go.txt
	driver string
	//go:embed detect.go.txt
	detect string
)

// A Source is the text of a file, which lacks only its banner.
type Source struct{ Name, Text string }

const (
	withAssembly    = "//go:build amd64 && gc && !purego\n\n"
	withoutAssembly = "//go:build !amd64 || !gc || purego\n\n"
)

// Compile returns the files that add the kernels to a Go package. All the
// kernels must have the same inputs. Each one's name becomes a constant with the method
//
//	run(columns [][]float64, names string) error
//
// which fills the output columns, or names one whose length differs.
func Compile(pkg string, kernels []Kernel) ([]Source, error) {
	text, err := assembly(kernels)
	if err != nil {
		return nil, err
	}
	clause := "package " + pkg + "\n\n"
	return []Source{
		{"batch_run_gen.go", clause + "import (\n\t\"fmt\"\n\t\"strings\"\n\t\"unsafe\"\n)\n\n" + portable(kernels) + driver},
		{"batch_amd64_gen.go", withAssembly + clause + "import (\n\t\"os\"\n\t\"strings\"\n)\n\n" + dispatch(kernels) + detect},
		{"batch_other_gen.go", withoutAssembly + clause + "func batchWidest() int { return 1 }\n\n" +
			"func (batchKernel) vector(*[]float64, int, int, *float64) (next int, left uint) {\n\tpanic(\"unreachable\")\n}\n"},
		{"batch_gen_amd64.s", withAssembly + text},
	}, nil
}

// portable declares the kernels, and the method that reaches their scalar code.
// Methods switch on a constant because arguments to a function value would escape to the heap.
func portable(kernels []Kernel) string {
	var names, cases strings.Builder
	inputs, outputs := len(kernels[0].Inputs), 0
	for i, k := range kernels {
		if names.WriteString("\t" + k.Name); i == 0 {
			names.WriteString(" batchKernel = iota")
		}
		names.WriteString("\n")
		fmt.Fprintf(&cases, "\tcase %s:\n\t\t%[1]sScalar(prior, outputs, i)\n", k.Name)
		outputs = max(outputs, len(k.Outputs))
	}
	return fmt.Sprintf(`type batchKernel int

const (
%s)

// Each kernel has this many inputs, and at most this many columns.
const batchInputs, batchColumns = %d, %d

// scalar puts the results for one prior at index i of the outputs.
func (k batchKernel) scalar(prior *[batchInputs]float64, outputs [][]float64, i int) {
	switch k {
%s	}
}

`, &names, inputs, inputs+outputs, &cases)
}

// dispatch declares the assembly's functions, and the method that chooses among them.
func dispatch(kernels []Kernel) string {
	var declarations, cases strings.Builder
	for _, k := range kernels {
		for _, t := range targets() {
			fmt.Fprintf(&declarations, "//go:noescape\nfunc %s%s\n\n", k.Name+t.name, signature)
			fmt.Fprintf(&cases, "\tcase k == %s && batchLanes == %d:\n\t\treturn %[1]s%[3]s(columns, from, to, saved)\n", k.Name, t.lanes, t.name)
		}
	}
	return fmt.Sprintf(`// vector computes whole vectors of priors, from the index from, until it reaches
// the index to or meets lanes that it must leave to scalar code. It returns the
// index after its last vector, and a bit for each such lane. That vector's
// inputs are then in saved, since outputs may have replaced them.
func (k batchKernel) vector%s {
	switch {
%s	}
	panic("unreachable")
}

%s`, signature, &cases, &declarations)
}
