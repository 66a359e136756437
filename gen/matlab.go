package gen

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// matlabPrinter writes one file for each function, in what MATLAB and Octave have in common.
type matlabPrinter struct{ Request }

//go:embed wide.m.txt
var matlabWideArithmetic string

// matlabElement counts from 1, as in sigma(4, 1).
func matlabElement(array string, index []int) string {
	if len(index) == 0 {
		return array
	}
	index = slices.Clone(index)
	for i := range index {
		index[i]++
	}
	return array + "(" + naming.JoinInts(index, ", ") + ")"
}

func matlabCode(c *sym.Code) *sym.Code {
	return rewrite(c, func(c *sym.Code) {
		if c.Kind == sym.CodeSymbol {
			c.Name = matlabElement(naming.Split(c.Name))
		} else if c.Kind == sym.CodeCall && c.Name == "sqrt" {
			c.Name = "realsqrt" // That of a negative number is an error, where sqrt's would be complex.
		}
	})
}

func matlabHeading(f function, name string) string {
	results := "value"
	if f.results != nil {
		results = strings.Join(names(f.results), ", ")
	}
	if len(f.results) > 1 {
		results = "[" + results + "]"
	}
	return fmt.Sprintf("%s = %s(%s)", results, name, strings.Join(names(f.inputs), ", "))
}

// matlabCheck refuses an argument of the wrong shape, and converts integers and singles, whose arithmetic would round.
func matlabCheck(f function, a array) string {
	n := a.shape[0]
	wanted, elements := fmt.Sprintf("vector of length %d", n), n
	if len(a.shape) == 2 {
		wanted, elements = fmt.Sprintf("%d-by-%[1]d matrix", n), n*n
	}
	// It cannot call size, which the metrics have as a variable.
	return fmt.Sprintf(`    if ~(isnumeric(%[1]s) && isreal(%[1]s) && ismatrix(%[1]s) && length(%[1]s) == %[2]d && numel(%[1]s) == %[3]d)
        error('momentgen:input', '%[4]s: %[1]s must be a real %[5]s');
    end
    %[1]s = double(%[1]s);
`, a.name, n, elements, f.snakeName(), wanted)
}

func (p matlabPrinter) function(f function) (string, error) {
	needsEvaluator := f.precise
	opening, f := f.opening()
	program := f.compile()
	var b strings.Builder
	f.doc = strings.ReplaceAll(f.doc, "sigma[0][0]", "sigma(1, 1)")
	for _, line := range slices.Concat(f.comment(f.snakeName(), program), []string{""}, wrap(p.subject().conventions())) {
		b.WriteString(strings.TrimSpace("% "+line) + "\n")
	}
	fmt.Fprintf(&b, "function %s\n", matlabHeading(f, f.snakeName()))
	for _, a := range f.inputs {
		b.WriteString(matlabCheck(f, a))
	}
	for _, r := range f.results {
		fmt.Fprintf(&b, "    %s = zeros(%s);\n", r.name, naming.JoinInts(slices.Concat(r.shape, []int{1, 1})[:max(2, len(r.shape))], ", "))
	}
	if f.vanishesWith != nil {
		fmt.Fprintf(&b, "    if %s == 0\n        return\n    end\n", matlabCode(f.guard()))
	}
	b.WriteString(syntax{"if %s >= 1", "%% %s", "else", "end", "return", false, matlabSteps}.text(opening))
	b.WriteString(matlabSteps(f, program.Steps) + "end\n")
	if f.loss != nil {
		b.WriteString("\n" + matlabWide(f.wide(f.snakeName())) + "\n" + matlabWideArithmetic)
	}
	if needsEvaluator {
		b.WriteString("\n" + matlabEvaluator)
	}
	return b.String(), nil
}

func matlabSteps(f function, steps []sym.Step) string {
	if f.precise {
		return tabulate(steps).text("    value = evaluate_precisely(REGISTERS, [ ...\nNUMBERS    ], [ ...\nSTEPS    ]);\n", "        ", " ...",
			func(c *sym.Code) string { return matlabCode(c).String() })
	}
	var b strings.Builder
	for _, step := range steps {
		switch value := matlabCode(step.Value); {
		case step.Variable != "":
			fmt.Fprintf(&b, "    %s = %s;\n", step.Variable, value)
		case f.results == nil:
			fmt.Fprintf(&b, "    value = %s;\n", value)
		case step.Result == len(f.cells):
			fmt.Fprintf(&b, "    if ~(%s < 1)\n        %s;\n    end\n", value, matlabHeading(f, f.wide("").snakeName()))
		default:
			fmt.Fprintf(&b, "    %s = %s;\n", matlabElement(f.cells[step.Result].array, f.cells[step.Result].index), value)
		}
	}
	return b.String()
}

// matlabWide returns the local function that repeats one with more digits.
func matlabWide(f function) string {
	var b strings.Builder
	fmt.Fprintf(&b, "function %s\n%% This %s\n", matlabHeading(f, f.snakeName()), f.doc)
	for _, step := range f.compile().Steps {
		if value := wideText(matlabCode(step.Value)); step.Variable != "" {
			fmt.Fprintf(&b, "    %s = %s;\n", step.Variable, value)
		} else {
			fmt.Fprintf(&b, "    %s = sum(%s);\n", matlabElement(f.cells[step.Result].array, f.cells[step.Result].index), value)
		}
	}
	return b.String() + "end\n"
}

func (p matlabPrinter) files(moments, kernels []printed) ([]File, error) {
	var files []File
	for _, f := range slices.Concat(moments, kernels) {
		// The help is the file's first comment, so the banner runs on into it.
		files = append(files, File{f.snakeName() + ".m", []byte(p.banner("% ", "") + "%\n" + f.text)})
	}
	return files, nil
}
