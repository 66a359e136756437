package vector_test

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"golang.org/x/sys/cpu"

	"github.com/logpolar-go/logpolar/gen/internal/vector"
	"github.com/logpolar-go/logpolar/internal/dev/testenv"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// left is what testdata/main.go puts in the first output of a lane that is left to scalar code.
const left = -12345

var x, y = sym.Symbol("x"), sym.Symbol("y")

// A job is a kernel of x and y, with their values.
type job struct {
	outputs, limits []*sym.Expr
	xs, ys          []float64
}

// execute assembles the jobs and, for each instruction set that the machine has, checks their outputs.
func execute(t *testing.T, jobs []job, check func(t *testing.T, j job, outputs [][]float64)) {
	t.Helper()
	if runtime.GOARCH != "amd64" || !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		t.Skip("the assembly needs amd64 with AVX2")
	}
	program := build(t, jobs)
	var all [][][]float64
	for _, j := range jobs {
		columns := [][]float64{j.xs, j.ys}
		for range j.outputs {
			columns = append(columns, make([]float64, len(j.xs)))
		}
		all = append(all, columns)
	}
	for lanes, setting := range map[int]string{4: "cpu.avx512f=off", 8: ""} {
		t.Run(fmt.Sprint(lanes, " lanes"), func(t *testing.T) {
			if lanes == 8 && (!cpu.X86.HasAVX512F || !cpu.X86.HasAVX512DQ) {
				t.Skip("the processor lacks AVX-512")
			}
			var in, out bytes.Buffer
			must(t, gob.NewEncoder(&in).Encode(all))
			cmd := exec.CommandContext(t.Context(), program)
			cmd.Stdin, cmd.Stdout, cmd.Stderr, cmd.Env = &in, &out, t.Output(), append(os.Environ(), "GODEBUG="+setting)
			must(t, cmd.Run())

			var used int
			var results [][][]float64
			decoder := gob.NewDecoder(&out)
			must(t, decoder.Decode(&used))
			must(t, decoder.Decode(&results))
			if used != lanes {
				t.Fatalf("the program took %d lanes", used)
			}
			for k, j := range jobs {
				check(t, j, results[k][2:])
			}
		})
	}
}

func build(t *testing.T, jobs []job) (program string) {
	t.Helper()
	var kernels []vector.Kernel
	scalars := "package main\n"
	for k, j := range jobs {
		name := fmt.Sprint("kernel", k)
		kernels = append(kernels, vector.Kernel{
			Name: name, Program: sym.Compile(slices.Concat(j.outputs, j.limits)...),
			Inputs: []string{"x", "y"}, Outputs: make([]string, len(j.outputs)),
		})
		scalars += "var " + name + "Scalar = mark\n"
	}
	sources, err := vector.Compile("main", kernels)
	must(t, err)

	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS("testdata")))
	for _, s := range append(sources, vector.Source{Name: "scalars.go", Text: scalars}, vector.Source{Name: "go.mod", Text: "module kernels\ngo 1.18\n"}) {
		must(t, os.WriteFile(filepath.Join(dir, s.Name), []byte(s.Text), 0o666))
	}
	cmd := exec.CommandContext(t.Context(), testenv.Tool(t, "go"), "build", "-o", "kernels.exe")
	cmd.Dir, cmd.Stderr, cmd.Env = dir, t.Output(), append(os.Environ(), "GOWORK=off")
	must(t, cmd.Run())
	return filepath.Join(dir, "kernels.exe")
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
