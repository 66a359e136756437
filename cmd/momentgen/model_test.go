package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// save writes a file in a new folder, and returns its path.
func save(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestEachExampleCanBePrintedAndUsed(t *testing.T) {
	if diff := cmp.Diff([]string{"cartesian", "radar", "turn3d", "unicycle"}, exampleNames()); diff != "" {
		t.Fatalf("(-want +got):\n%s", diff)
	}
	for _, name := range exampleNames() {
		path := save(t, name+".model", output(t, "-example "+name)[""])
		if status, code, stderr := momentgen(t.Context(), "-kernels -lang c -model", path); status != exitDone || !strings.Contains(code, "void "+name+"_transform(") {
			t.Errorf("%s: status %d, message %q, and no transform in:\n%.400s", name, status, stderr, code)
		}
	}
}

func TestAModelsFilesGiveTheCommandThatMakesThem(t *testing.T) {
	t.Chdir(filepath.Dir(save(t, "one.model", "gaussian a\ny = a^2")))
	for _, command := range []string{"-order 10 -N 2 -kind central -lang python", "-kernels -package p", "-latex", "-order 3 -lang matlab"} {
		_, want, _ := momentgen(t.Context(), "-model ./one.model "+command)
		given := regexp.MustCompile(`Command: momentgen (.*)`).FindStringSubmatch(want)
		if given == nil {
			t.Fatalf("%s gives %q", command, want)
		}
		if _, got, _ := momentgen(t.Context(), given[1]); got != want {
			t.Errorf("%s gives %q, which makes something else", command, given[1])
		}
	}
}

func TestAFilesNameStaysInItsComment(t *testing.T) {
	_, code, _ := momentgen(t.Context(), "-kernels -lang c -model", save(t, "2 wheels;$(x) é.model", "gaussian a\ny = a"))
	for _, want := range []string{`/* Command: momentgen -model "2 wheels___x_ é.model" -kernels -lang c */`, "void model_2_wheels_x_transform("} {
		if !strings.Contains(code, want) {
			t.Errorf("no %s in:\n%s", want, code)
		}
	}
}

func TestBadUsageOfAModelIsRefusedWithItsCause(t *testing.T) {
	t.Chdir(filepath.Dir(save(t, "m.model", "gaussian a, b\nx = a\ny = sin(b)")))
	for name, text := range map[string]string{"bad.model": "gaussian a, b\n y = 2*sin(a*b)", "vast.model": "gaussian a\ny = 1e200*a"} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for command, want := range map[string]string{
		"-model bad.model -kernels":          `^bad.model:2:8: sin\(a\*b\): .*no closed form.*\n$`,
		"-model vast.model -kernels":         "beyond the range",
		"-model m.model":                     "nothing to generate",
		"-model m.model -order 0,3,0,0":      `each of the outputs \(x, y\)`,
		"-model m.model -order 21":           `each of the outputs \(x, y\)`,
		"-model m.model -order 1,x":          `"x" is not a whole number`,
		"-model m.model -order 7,6":          "limit of 12",
		"-model m.model -N 1 -coords lpc":    "for the turn only",
		"-model m.model -N 1 -model m.model": "give one model file",
		"-model m.model -N 1 -lang matlab":   "need a folder",
		"-model missing.model -N 1":          "missing.model",
		"-model radar.model -N 1":            "run momentgen -example radar > radar.model",
		"-N 1 m.model":                       "follows -model",
		"-example sonar":                     "the examples are cartesian, radar",
		"-example radar -kernels":            "only prints a model",
	} {
		if status, stdout, stderr := momentgen(t.Context(), command); status != exitBadUsage || stdout != "" || !regexp.MustCompile(want).MatchString(stderr) {
			t.Errorf("%q: status %d, output %q, message %q; want status 2 and %q", command, status, stdout, stderr, want)
		}
	}
}
