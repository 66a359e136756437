// Package vector compiles straight-line programs to Go assembly that evaluates
// them for four priors at once with AVX2, or for eight with AVX-512.
//
// The passes are lower, fuse, schedule and allocate. Exponentials, sines and
// cosines are lowered to plain arithmetic, so the later passes know no calls.
package vector

import (
	"fmt"
	"strings"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// A Kernel is a program with a column of numbers for each input and each output.
//
// A lane is left to scalar code if an argument is beyond the range of the
// vector functions, or if the program has further results after its outputs,
// and one of them is not between −1 and 1. The caller writes that code, as
//
//	func <Name>Scalar(prior *[batchInputs]float64, outputs [][]float64, i int)
type Kernel struct {
	Name    string
	Program sym.Program
	Inputs  []string // the symbols, in the order of their columns
	Outputs []string // for comments; their columns follow the inputs'
}

// A target is an instruction set.
type target struct {
	name             string
	lanes, registers int
	prefix           string // of a register's name
	broadcast        string // the suffix that spreads a memory operand over all lanes, if there is one
	compare          string // sets a bit of R9 for each lane in which a register is not below a constant
}

func targets() []target {
	return []target{
		{"AVX2", 4, 16, "Y", "", "VCMPPD $5, %[2]s, %[1]s, %[1]s\n\tVMOVMSKPD %[1]s, R9"},
		{"AVX512", 8, 32, "Z", ".BCST", "VCMPPD.BCST $5, %[2]s, %[1]s, K1\n\tKMOVB K1, R9"},
	}
}

// assembly returns the text of a file with a function for each kernel and target.
func assembly(kernels []Kernel) (string, error) {
	var functions strings.Builder
	var constants pool
	for _, k := range kernels {
		roots, err := lower(k)
		if err != nil {
			return "", fmt.Errorf("%s: %w", k.Name, err)
		}
		fuse(roots)
		for _, t := range targets() {
			functions.WriteString(frame(k, t, allocate(k, t, schedule(roots), &constants)))
		}
	}
	return constants.String() + functions.String() + identify, nil
}
