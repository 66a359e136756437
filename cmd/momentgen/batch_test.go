package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/logpolar-go/logpolar/internal/dev/testenv"
)

// Each model is generated with -batch alone, and with -kernels too, in a module that has no dependency.
func TestBatchKernelsOfModels(t *testing.T) {
	models := map[string]string{
		"linear":  "gaussian x, y, unused\ngiven spare\na = x\nb = 3\nc = x - 2*y",
		"awkward": "gaussian prior, Transform\ngaussian i\ngiven outputs, math\nerr = sqrt(outputs)*exp(i/math)*cos(pi*Transform)\nrun = -prior^3",
	}
	for _, name := range exampleNames() {
		models[name], _ = example(name)
	}
	tool, root := testenv.Tool(t, "go"), t.TempDir()
	if err := os.CopyFS(root, os.DirFS("testdata/batch")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(root)
	write := func(name, text string) {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}

	var imports, calls strings.Builder
	for name, text := range models {
		write(name+".model", text)
		for dir, flags := range map[string]string{name + "Alone": "-batch", name: "-batch -kernels"} {
			if status, _, stderr := momentgen(t.Context(), flags, "-model", name+".model", "-package", dir, "-o", dir); status != exitDone {
				t.Fatalf("%s %s: %s", name, flags, stderr)
			}
			fmt.Fprintf(&imports, "import \"user/%s\"\n", dir)
		}
		for _, kernel := range []string{"MeanCovariance", "Transform"} {
			fmt.Fprintf(&calls, "compare(%[1]q, %[1]s.Batch%[2]s, %[1]s.%[2]s)\ncompare(%[1]q, %[1]sAlone.%[2]s, %[1]s.%[2]s)\n", name, kernel)
		}
	}
	write("main.go", fmt.Sprintf("package main\n%sfunc main() {\n%s}\n", &imports, &calls))
	write("go.mod", "module user\ngo 1.22\n")

	run := func(setting string, command ...string) {
		cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
		cmd.Env = append(os.Environ(), setting)
		if output, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%s %v: %v\n%s", setting, command, err, output)
		}
	}
	run("GOWORK=off", tool, "build", "-o", "user.exe")
	for _, setting := range []string{"", "cpu.avx512f=off", "cpu.avx2=off"} {
		run("GODEBUG="+setting, filepath.Join(root, "user.exe"))
	}
}

func TestBatchRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, command := range []string{"-kernels -coords mpc -o scalar", "-batch -coords mpc -o vector"} {
		if status, _, stderr := momentgen(t.Context(), command); status != exitDone {
			t.Fatalf("%s: %s", command, stderr)
		}
	}
	for command, want := range map[string]string{
		"-batch":              "needs -o DIR",
		"-batch -lang c -o c": "for Go only",
		"-batch -latex":       "for Go only",
		"-batch -o scalar":    "give -kernels and -batch together",
		"-kernels -o vector":  "give -kernels and -batch together",
	} {
		if status, _, stderr := momentgen(t.Context(), command); status != exitBadUsage || !strings.Contains(stderr, want) {
			t.Errorf("%s: status %d: %s", command, status, stderr)
		}
	}
}
