package batch_test

import (
	"go/build"
	"math"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/sys/cpu"

	"github.com/logpolar-go/logpolar/generated/batch"
	"github.com/logpolar-go/logpolar/internal/dev/highprec"
)

// checkSame requires equal numbers, where any NaN equals another.
func checkSame(t *testing.T, want, got [][]float64) {
	t.Helper()
	same := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
	if !slices.EqualFunc(want, got, func(a, b []float64) bool { return slices.EqualFunc(a, b, same) }) {
		t.Fatalf("(-want +got):\n%s", cmp.Diff(want, got, cmp.Comparer(same)))
	}
}

func TestTheWidestPathIsChosen(t *testing.T) {
	want, assembled := 1, runtime.GOARCH == "amd64"
	if info, ok := debug.ReadBuildInfo(); ok && assembled {
		assembled = !strings.Contains(info.String(), "purego")
	}
	if x := cpu.X86; assembled && x.HasAVX2 && x.HasFMA {
		if want = 4; x.HasAVX512F && x.HasAVX512DQ {
			want = 8
		}
	}
	if *batch.Lanes != want {
		t.Errorf("%d lanes, want %d", *batch.Lanes, want)
	}
}

func TestAResultDoesNotDependOnItsPlace(t *testing.T) {
	priors := assorted(2100)
	forEveryKernel(t, func(t *testing.T, k kernel) {
		all := k.of(t, priors)
		for n := range 26 {
			for _, from := range []int{n, 1020, len(priors) - n} {
				checkSame(t, all[from:from+n], k.of(t, priors[from:from+n]))
			}
		}
	})
}

func TestResultsMayReplaceThePriors(t *testing.T) {
	priors := assorted(45)
	forEveryKernel(t, func(t *testing.T, k kernel) {
		in, out := k.arrange(priors, plainSlice)
		for j, column := range numbers(&in.DV, &in.Mu, &in.Sigma)[:min(16, len(out))] {
			out[j] = *column
		}
		checkSame(t, k.of(t, priors), k.call(t, in, out))
	})
}

func TestNaNAndInfinityStayInTheirLanes(t *testing.T) {
	clean := assorted(19)
	forEveryKernel(t, func(t *testing.T, k kernel) {
		before := k.of(t, clean)
		for lane := range clean {
			for number := range 16 {
				priors := slices.Clone(clean)
				p := &priors[lane]
				bad := []float64{math.NaN(), math.Inf(1), math.Inf(-1)}[lane%3]
				*numbers(&p.DV, &p.Mu, &p.Sigma)[number] = bad
				after := k.of(t, priors)
				for j, want := range k.scalar(*p) {
					if got := after[lane][j]; math.IsNaN(0*got) != math.IsNaN(0*want) {
						t.Fatalf("with %v as number %d, result %d is %v, but the scalar kernel's is %v", bad, number, j, got, want)
					}
				}
				after[lane] = before[lane]
				checkSame(t, before, after)
			}
		}
	})
}

func TestScalarCodeTakesWhatVectorsCannot(t *testing.T) {
	for name, c := range map[string]struct {
		change  func(*highprec.Prior)
		kernels []kernel
	}{
		"a huge bearing":   {func(p *highprec.Prior) { p.Mu[0] = 1e15 }, kernels},
		"a huge log-range": {func(p *highprec.Prior) { p.Mu[3] = 800 }, kernels},
		"a huge variance":  {func(p *highprec.Prior) { p.Sigma[0][0] = 1500 }, kernels},
		"no turn":          {func(p *highprec.Prior) { p.DV = [2]float64{} }, []kernel{metrics}},
		"nearly singular": {func(p *highprec.Prior) {
			p.Sigma = [4][4]float64{{1e-4}, {0, 1e-8}, {0, 0, 1e-8}, {1e-3 * (1 - 1e-12), 0, 0, 1e-2}}
		}, []kernel{metrics}},
	} {
		priors := assorted(11)
		for i := range priors {
			c.change(&priors[i])
		}
		for _, k := range c.kernels {
			var want [][]float64
			for _, p := range priors {
				want = append(want, k.scalar(p))
			}
			t.Run(name+"/"+k.name, func(t *testing.T) { onEveryPath(t, func(t *testing.T) { checkSame(t, want, k.of(t, priors)) }) })
		}
	}
}

func TestLengthsMustAgree(t *testing.T) {
	for _, k := range kernels {
		in, out := k.arrange(assorted(9), plainSlice)
		columns := numbers(&in.DV, &in.Mu, &in.Sigma)
		for j := range out {
			columns = append(columns, &out[j])
		}
		for j, column := range columns {
			whole := *column
			for _, n := range []int{0, 8, 10} {
				if *column = plainSlice(n); k.batch(in, out) == nil {
					t.Errorf("%s accepts a length of %d for slice %d", k.name, n, j)
				}
			}
			*column = whole
		}
		if slices.ContainsFunc(slices.Concat(out...), func(x float64) bool { return x != 0 }) {
			t.Errorf("%s wrote results despite the errors", k.name)
		}
		in.Sigma[2][1] = nil
		if err := k.batch(in, out); err == nil || !strings.Contains(err.Error(), "in.Sigma[2][1] has 0") {
			t.Errorf("%s: got the error %v", k.name, err)
		}
	}
}

func TestNothingAllocates(t *testing.T) {
	forEveryKernel(t, func(t *testing.T, k kernel) {
		in, out := k.arrange(assorted(21), plainSlice)
		var err error
		if n := testing.AllocsPerRun(3, func() { err = k.batch(in, out) }); n != 0 || err != nil {
			t.Errorf("%v allocations, and the error %v", n, err)
		}
	})
}

func TestImportsOnlyTheStandardLibrary(t *testing.T) {
	everyFile := build.Default
	everyFile.UseAllFiles = true
	p, err := everyFile.ImportDir(".", 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range p.Imports {
		if strings.Contains(path, ".") || path == "C" {
			t.Errorf("the package imports %s", path)
		}
	}
}
