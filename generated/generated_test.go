package generated_test

import (
	"errors"
	"go/build"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/logpolar-go/logpolar/generated"
	"github.com/logpolar-go/logpolar/internal/dev/highprec"
	"github.com/logpolar-go/logpolar/internal/dev/testenv"
)

// generatedFiles returns the content of each file in dir that is named as generated.
func generatedFiles(t *testing.T, dir string) map[string]string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(dir, "*_gen*"))
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, path := range paths {
		files[filepath.Base(path)] = string(read(t, path))
	}
	return files
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// TestUpToDate runs go generate in a copy of the generator that has no generated file.
func TestUpToDate(t *testing.T) {
	tool := testenv.Tool(t, "go")
	root := t.TempDir()
	for _, dir := range []string{"symbolic", "gen", "cmd/momentgen", "internal/util/atomicfile", "internal/util/progress", "internal/util/version"} {
		if err := os.CopyFS(filepath.Join(root, dir), os.DirFS(filepath.Join("..", dir))); err != nil {
			t.Fatal(err)
		}
	}
	for _, file := range []string{"go.mod", "go.sum", "generated/doc.go", "generated/batch/doc.go", "generated/cartesian/doc.go", "internal/dev/models/doc.go"} {
		path := filepath.Join(root, file)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, read(t, filepath.Join("..", file)), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.CommandContext(t.Context(), tool, "generate", "./...")
	cmd.Dir, cmd.Env = root, append(os.Environ(), "GOWORK=off")
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("go generate: %v\n%s", err, output)
	}

	for _, dir := range []string{"generated", "generated/batch", "generated/cartesian", "internal/dev/models/radar", "internal/dev/models/unicycle", "internal/dev/models/turn3d"} {
		fresh, committed := generatedFiles(t, filepath.Join(root, dir)), generatedFiles(t, filepath.Join("..", dir))
		for name, content := range fresh {
			if committed[name] != content {
				t.Errorf("%s/%s is stale: run go generate ./...", dir, name)
			}
		}
		p := importPackage(t, filepath.Join("..", dir))
		for _, name := range slices.Concat(p.GoFiles, p.IgnoredGoFiles, p.SFiles) {
			if fresh[name] == "" && name != "doc.go" && !strings.HasSuffix(name, "_test.go") {
				t.Errorf("%s/%s is an orphan: nothing generates it", dir, name)
			}
		}
	}
}

func importPackage(t *testing.T, dir string) *build.Package {
	t.Helper()
	p, err := build.ImportDir(dir, 0)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestImportsOnlyMath(t *testing.T) {
	if diff := cmp.Diff([]string{"math"}, importPackage(t, ".").Imports); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestLookUpsKnowTheirRange(t *testing.T) {
	orders := append(highprec.Orders(0, 7), highprec.Order{-1, 3, 0, 0}, highprec.Order{math.MaxInt, math.MaxInt, 4, 0})
	for _, l := range lookUps() {
		for _, q := range orders {
			want := slices.Contains(highprec.Orders(l.low, l.high), q)
			if f, ok := l.find(q); ok != want || (f != nil) != want {
				t.Errorf("%s %v: found is %v, want %v", l.kind, q, ok, want)
			}
		}
	}
}

func TestNoTurnChangesNothing(t *testing.T) {
	for _, c := range reference(t) {
		mean, cov := generated.MeanCovariance([2]float64{}, c.Mu, c.Sigma)
		third, fourth := generated.Cumulants([2]float64{}, c.Mu, c.Sigma)
		if mean != c.Mu || cov != c.Sigma || third != [4][4][4]float64{} || fourth != [4][4][4][4]float64{} {
			t.Errorf("%s: got %v, %v, %v and %v", c.Name, mean, cov, third, fourth)
		}
	}
}

func TestNothingAllocates(t *testing.T) {
	c, orders, all := reference(t)[0], highprec.Orders(1, 5), lookUps()
	allocations := testing.AllocsPerRun(3, func() {
		for _, l := range all {
			for _, q := range orders {
				if f, ok := l.find(q); ok {
					f(c.DV, c.Mu, c.Sigma)
				}
			}
		}
		generated.MeanCovariance(c.DV, c.Mu, c.Sigma)
		generated.Cumulants(c.DV, c.Mu, c.Sigma)
		generated.RawMoments(c.DV, c.Mu, c.Sigma)
		generated.Metrics(c.DV, c.Mu, c.Sigma)
	})
	if allocations != 0 {
		t.Errorf("%v allocations, want none", allocations)
	}
}
