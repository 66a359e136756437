package gen

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/logpolar-go/logpolar/gen/internal/naming"
	"github.com/logpolar-go/logpolar/internal/dev/highprec"
	"github.com/logpolar-go/logpolar/internal/dev/testenv"
)

func execute(t *testing.T, dir string, command ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
	var stderr strings.Builder
	cmd.Dir, cmd.Stderr = dir, &stderr
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s%s", command, err, output, &stderr)
	}
	return string(output)
}

func write(t *testing.T, dir string, files ...File) {
	t.Helper()
	if err := Write(dir, files); err != nil {
		t.Fatal(err)
	}
}

// A job is printed functions, and the points at which to call them. For the turn, Given is dv.
type job struct {
	Request
	files     []File
	functions []function
	points    []highprec.Point
}

// A runner builds the files with a program that prints every cell of every function at every point.
type runner func(*testing.T, job) string

// arguments returns a point's arguments, with each array between the delimiters and after its prefix.
func (j job) arguments(p highprec.Point, opening, closing string, prefix func(shape []int) string) string {
	var all []string
	for _, a := range j.subject().inputs() {
		value := map[string]any{"dv": p.Given, "given": p.Given, "mu": p.Mu, "sigma": p.Sigma}[a.name]
		all = append(all, prefix(a.shape)+strings.NewReplacer("[", opening, "]", closing, " ", ", ").Replace(fmt.Sprint(value)))
	}
	return strings.Join(all, ", ")
}

func noPrefix([]int) string { return "" }

func resultNames(f function) (list string, cells []string) {
	if f.results == nil {
		return "x", []string{"x"}
	}
	for _, c := range f.cells {
		cells = append(cells, c.target())
	}
	return strings.Join(names(f.results), ", "), cells
}

func runGo(t *testing.T, j job) string {
	var b strings.Builder
	inputs := j.subject().inputs()
	fmt.Fprintf(&b, "package main\nimport \"fmt\"\nfunc all(")
	for _, a := range inputs {
		fmt.Fprintf(&b, "%sfloat64, ", naming.Element(a.name+" ", a.shape...))
	}
	b.WriteString(") {\n")
	for _, f := range j.functions {
		results, cells := resultNames(f)
		fmt.Fprintf(&b, "{ %s := %s(%s); fmt.Println(%s) }\n", results, f.camelName(), strings.Join(names(inputs), ", "), strings.Join(cells, ", "))
	}
	b.WriteString("}\nfunc main() {\n")
	for _, p := range j.points {
		fmt.Fprintf(&b, "all(%s)\n", j.arguments(p, "{", "}", func(shape []int) string { return naming.Element("", shape...) + "float64" }))
	}
	dir := t.TempDir()
	write(t, dir, append(j.files, File{"main.go", []byte(b.String() + "}\n")}, File{"go.mod", []byte("module check\ngo 1.18\n")})...)
	return execute(t, dir, testenv.Tool(t, "go"), "run", ".")
}

func runPython(t *testing.T, j job) string {
	var b strings.Builder
	b.WriteString("import pm\ndef all(*inputs):\n")
	for _, f := range j.functions {
		results, cells := resultNames(f)
		fmt.Fprintf(&b, "    %s = pm.%s(*inputs); print(%s)\n", results, f.snakeName(), strings.Join(cells, ", "))
	}
	for _, p := range j.points {
		fmt.Fprintf(&b, "all(%s)\n", j.arguments(p, "[", "]", noPrefix))
	}
	dir := t.TempDir()
	write(t, filepath.Join(dir, "pm"), j.files...)
	write(t, dir, File{"main.py", []byte(b.String())})
	return execute(t, dir, testenv.Python(t), "-S", "-W", "error", "main.py") // -S leaves only the standard library.
}

func runC(t *testing.T, j job) string {
	command := []string{testenv.Tool(t, "gcc"), "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Wshadow", "-Werror", "-o", "check.exe", "main.c"}
	var b strings.Builder
	for _, f := range j.files {
		if strings.HasSuffix(f.Name, ".h") {
			fmt.Fprintf(&b, "#include %q\n", f.Name)
		} else {
			command = append(command, f.Name)
		}
	}
	inputs := j.subject().inputs()
	var parameters []string
	for _, a := range inputs {
		parameters = append(parameters, "const double "+naming.Element(a.name, a.shape...))
	}
	fmt.Fprintf(&b, "#include <stdio.h>\nstatic void all(%s) {\n", strings.Join(parameters, ", "))
	for _, f := range j.functions {
		call := cPrinter{j.Request}.name(f) + "(" + strings.Join(names(inputs), ", ")
		b.WriteString("{\n")
		for _, r := range f.results {
			fmt.Fprintf(&b, "double %s;\n", naming.Element(r.name, r.shape...))
			call += ", " + strings.Replace(strings.Split(cResult(r), "[")[0], "*", "&", 1)
		}
		if f.results == nil {
			call = "double x = " + call
		}
		b.WriteString(call + ");\n")
		_, cells := resultNames(f)
		for _, c := range cells {
			fmt.Fprintf(&b, "printf(\"%%.17g\\n\", %s);\n", c)
		}
		b.WriteString("}\n")
	}
	b.WriteString("}\nint main(void) {\n")
	for _, p := range j.points {
		fmt.Fprintf(&b, "all(%s);\n", j.arguments(p, "{", "}", func(shape []int) string { return naming.Element("(const double", shape...) + ")" }))
	}
	dir := t.TempDir()
	write(t, dir, append(j.files, File{"main.c", []byte(b.String() + "return 0;\n}\n")})...)
	execute(t, dir, append(command, "-lm")...)
	return execute(t, dir, filepath.Join(dir, "check.exe"))
}

// octave runs a script beside some files. What only Octave has is an error.
func octave(t *testing.T, files []File, script string) string {
	t.Helper()
	dir := t.TempDir()
	write(t, dir, append(files, File{"check.m", []byte("warning('error', 'Octave:language-extension');\n" + script)})...)
	return execute(t, dir, testenv.Tool(t, "octave-cli"), "--norc", "--no-history", "--quiet", "check.m")
}

func runMATLAB(t *testing.T, j job) string {
	var b strings.Builder
	b.WriteString("points = {\n")
	for i, p := range j.points {
		vectors, matrix, _ := strings.Cut(j.arguments(p, "[", "]", noPrefix), "[[")
		if i%2 == 0 { // Vectors may be columns.
			vectors = strings.ReplaceAll(vectors, "]", "]'")
		}
		fmt.Fprintf(&b, "{%s[[%s}\n", vectors, strings.ReplaceAll(matrix, "], [", "]; ["))
	}
	b.WriteString("};\nfor i = 1:numel(points)\n")
	for _, f := range j.functions {
		results, cells := resultNames(f)
		for i, c := range f.cells {
			if f.results != nil {
				cells[i] = matlabElement(c.array, c.index)
			}
		}
		fmt.Fprintf(&b, "[%s] = %s(points{i}{:}); fprintf('%%.17g\\n', %s);\n", results, f.snakeName(), strings.Join(cells, ", "))
	}
	return octave(t, j.files, b.String()+"end\n")
}

// inEveryLanguage prints and runs the functions. check receives each cell's value at each point.
func inEveryLanguage(t *testing.T, r Request, moments, joint []function, points []highprec.Point,
	check func(t *testing.T, point int, f function, c cell, got float64),
) {
	for language, run := range map[Language]runner{Go: runGo, Python: runPython, C: runC, MATLAB: runMATLAB, LaTeX: runLaTeX} {
		t.Run(string(language), func(t *testing.T) {
			j := job{Request: r, functions: slices.Clip(moments), points: points}
			j.Language, j.Package, j.Width = language, "main", DefaultWidth
			if language != LaTeX {
				j.functions = append(j.functions, joint...)
			} else if len(moments) == 0 {
				return
			}
			all := make([]printed, len(j.functions))
			for i, f := range j.functions {
				text, err := j.printer().function(f)
				if err != nil {
					t.Fatal(err)
				}
				all[i] = printed{f, text}
			}
			var err error
			if j.files, err = j.printer().files(all[:len(moments)], all[len(moments):]); err != nil {
				t.Fatal(err)
			}

			fields := strings.Fields(run(t, j))
			for point := range points {
				for _, f := range j.functions {
					for _, c := range f.cells {
						got, err := strconv.ParseFloat(fields[0], 64)
						if fields = fields[1:]; err != nil {
							t.Fatal(err)
						}
						check(t, point, f, c, got)
					}
				}
			}
		})
	}
}
