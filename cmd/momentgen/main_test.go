package main

import (
	"context"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/logpolar-go/logpolar/internal/dev/testenv"
)

func momentgen(ctx context.Context, command string, more ...string) (status int, stdout, stderr string) {
	var out, err strings.Builder
	status = run(ctx, append(strings.Fields(command), more...), &out, &err)
	return status, out.String(), err.String()
}

// output runs a command that must succeed, in a new folder, and returns what it prints and writes.
func output(t *testing.T, command string) map[string]string {
	t.Helper()
	t.Chdir(t.TempDir())
	status, stdout, stderr := momentgen(t.Context(), command)
	if status != exitDone {
		t.Fatalf("%s: status %d: %s", command, status, stderr)
	}
	all := map[string]string{}
	if stdout != "" {
		all[""] = stdout
	}
	paths, _ := filepath.Glob("*/*")
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		all[filepath.Base(path)] = string(data)
	}
	return all
}

func TestSeaweedsSpellings(t *testing.T) {
	want := output(t, "-lang python -N 1 -order 0,2,0,0 -o pm")
	for _, command := range []string{
		"-N 1 --order 0,2,0,0 --output-folder pm --num-parallel=0",
		"-vv -n 1 --moment 0,2,0,0 --output-module other --run-parallel 3",
		"-v -v --verbose --highest-order=1 --order=0,2,0,0 --order 1,0,0,0 --output-folder=pm",
		"-N1 --order 0,2,0,0 --output-folder pm",
		"--moment-order 1 --moment 0,2,0,0 -output-folder pm/",
	} {
		if !cmp.Equal(want, output(t, command+" -lang python")) {
			t.Errorf("%s: the output differs", command)
		}
	}
}

func TestWordsMayBeInCapitals(t *testing.T) {
	if !cmp.Equal(output(t, "-N 1 -lang C -coords MPC -kind Cumulant"), output(t, "-N 1 -lang c -coords mpc -kind cumulant")) {
		t.Error("the output differs")
	}
}

func TestEachFileGivesTheCommandThatMakesIt(t *testing.T) {
	for _, command := range []string{
		"-v -order 0,2,0,0 -num-parallel 3 -order 1,0,0,0 -package turn",
		"-kernels -N 3 -min-order 2 -kind central -coords mpc -lang c",
		"-N 2 -lang python -width 12cm",
		"-standalone -latex -width 3in",
		"-lang latex -kind cumulant -order 0,1,1,1",
	} {
		for _, destination := range []string{"", " -o folder"} {
			want := output(t, command+destination)
			for name, content := range want {
				given := regexp.MustCompile(`Command: momentgen ([^*\n]*)`).FindStringSubmatch(content)
				if given == nil || regexp.MustCompile(`folder|-v|parallel`).MatchString(given[1]) {
					t.Fatalf("%s: %s gives %q", command, name, given)
				}
				if !cmp.Equal(want, output(t, given[1]+destination)) {
					t.Errorf("%s: %s gives %q, which makes something else", command, name, given[1])
				}
			}
		}
	}
}

func TestBadUsageIsRefusedWithItsCause(t *testing.T) {
	for command, want := range map[string]string{
		"":                                  "nothing to generate",
		"-order 0,3,0":                      "four exponents",
		"-order 0300":                       "four exponents",
		"-order 0,3,0,0,":                   "four exponents",
		"-order 0,1.5,0,0":                  `"1.5" is not a whole number`,
		"-order 0,,0,0":                     `"" is not a whole number`,
		"-order 0,-1,2,0":                   "negative",
		"-order 0,0,0,0":                    "at least 1",
		"-order 4,3,3,3":                    "limit of 12",
		"-order 0,99999999999999999999,0,0": "limit of 12",
		"-N 13":                             "limit of 12",
		"-N 99999999999999999999":           "limit of 12",
		"-N 0":                              "from 1 to 12",
		"-N two":                            "from 1 to 12",
		"-N 2 extra":                        `unexpected argument "extra"`,
		"-N 2 -lang fortran":                "choose go, python, c",
		"-N 2 -kind odd":                    "choose raw, central or cumulant",
		"-N 2 -coords xy":                   "choose lpc or mpc",
		"-N 2 -latex -lang c":               "cannot go with -lang c",
		"-N 2 -standalone":                  "needs -latex",
		"-N 2 -package my-moments":          "not a name",
		"-N 2 -num-parallel -1":             "negative",
		"-N 2 -o=":                          "no name",
		"-latex -o equations.tex":           "> equations.tex",
		"-latex -width 5cm":                 "is 142.26pt",
		"-latex -width wide":                "such as 252pt",
		"-latex -width 1cm":                 "from 150pt",
		"-N 2 -colour":                      "not defined: -colour",
	} {
		dir := filepath.Join(t.TempDir(), "out")
		status, stdout, stderr := momentgen(t.Context(), "", append([]string{"-o", dir}, strings.Fields(command)...)...)
		if _, err := os.Stat(dir); status != exitBadUsage || stdout != "" || !strings.Contains(stderr, want) || err == nil {
			t.Errorf("%q: status %d, output %q, message %q; want status 2, no files and %q", command, status, stdout, stderr, want)
		}
	}
}

func TestAUsersFileStopsTheRun(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "__init__.py"), []byte("mine"), 0o666); err != nil {
		t.Fatal(err)
	}
	if status, _, stderr := momentgen(t.Context(), "-N 1 -lang python -o", dir); status != exitFailed || !strings.Contains(stderr, "__init__.py") {
		t.Errorf("status %d, message %q", status, stderr)
	}
}

func TestADashIsStandardOutput(t *testing.T) {
	if diff := cmp.Diff(output(t, "-N 1"), output(t, "-N 1 -o -")); diff != "" {
		t.Errorf("(-without +with):\n%s", diff)
	}
}

func TestGoFilesJoinTheUsersPackage(t *testing.T) {
	output(t, "-N 1 -o folder")
	if err := os.WriteFile("folder/track.go", []byte("package track\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, _, stderr := momentgen(t.Context(), "-N 1 -o folder"); stderr != "" || packageOf("folder/moment_gen.go") != "track" {
		t.Errorf("got package %s and the message %q, want track and none", packageOf("folder/moment_gen.go"), stderr)
	}
	status, _, stderr := momentgen(t.Context(), "-N 1 -o folder -package other")
	if status != exitDone || !strings.Contains(stderr, "warning") || !strings.Contains(stderr, "track.go") {
		t.Errorf("status %d, message %q; want a warning that names track.go", status, stderr)
	}
}

func TestAnInterruptedRunWritesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	dir := filepath.Join(t.TempDir(), "out")
	status, _, stderr := momentgen(ctx, "-N 12 -o", dir)
	if _, err := os.Stat(dir); status != exitInterrupted || !strings.Contains(stderr, "interrupted") || err == nil {
		t.Errorf("status %d, message %q, folder error %v", status, stderr, err)
	}
}

func TestVerbosity(t *testing.T) {
	for flags, lines := range map[string]int{"": 0, "-v": 2, "-vv": 6, "-v --verbose": 6} {
		if _, _, stderr := momentgen(t.Context(), "-N 1 "+flags); strings.Count(stderr, "\n") != lines {
			t.Errorf("%q: want %d lines, got:\n%s", flags, lines, stderr)
		}
	}
}

func TestHelpAndVersion(t *testing.T) {
	if version := output(t, "-version")[""]; !strings.HasPrefix(version, "momentgen ") {
		t.Errorf("-version prints %q", version)
	}
	text := output(t, "--help")[""]
	new(options).flags().VisitAll(func(f *flag.Flag) {
		if !regexp.MustCompile(`-`+f.Name+`\b`).MatchString(text) && f.Name != "vvv" {
			t.Errorf("the help leaves out -%s", f.Name)
		}
	})
	examples := regexp.MustCompile(`(?m)^  momentgen((?: \S+)+)`).FindAllStringSubmatch(text, -1)
	if len(examples) == 0 {
		t.Fatal("the help has no examples")
	}
	for _, example := range examples {
		if len(output(t, example[1])) == 0 {
			t.Errorf("%s makes nothing", example[0])
		}
	}
}

func TestGoGenerateInAnotherModule(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil {
		testenv.Missing(t, "the go command is not installed")
	}
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	sums, err := fs.ReadFile(os.DirFS(root), "go.sum")
	if err != nil {
		t.Fatal(err)
	}
	const module = "github.com/logpolar-go/logpolar"
	const directive = "//go:generate go run " + module + "/cmd/momentgen"
	dir := t.TempDir()
	for name, content := range map[string]string{
		"go.sum": string(sums),
		"go.mod": fmt.Sprintf("module user\ngo 1.26\nrequire %s v0.0.0\nreplace %[1]s => %q\n", module, root),
		"main.go": `package main

` + directive + ` -order 0,0,0,2 -o .
` + directive + ` -N 2 -kind cumulant -o .

func main() {
	mu, sigma := [4]float64{3: 3}, [4][4]float64{3: {3: 2}}
	variance, _ := Cumulant([4]int{0, 0, 0, 2})
	println(int(Moment0002([2]float64{}, mu, sigma)), int(variance([2]float64{}, mu, sigma)))
}
`,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	var printed []byte
	for _, verb := range []string{"generate", "run"} {
		cmd := exec.CommandContext(t.Context(), "go", verb, ".")
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOFLAGS=-mod=mod", "GOWORK=off")
		if printed, err = cmd.CombinedOutput(); err != nil {
			t.Fatalf("go %s: %v\n%s", verb, err, printed)
		}
	}
	if string(printed) != "11 2\n" {
		t.Errorf("the program prints %q, want 11 2", printed)
	}
}
