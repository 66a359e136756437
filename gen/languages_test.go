package gen

import (
	"math"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/logpolar-go/logpolar/gen/internal/naming"
	"github.com/logpolar-go/logpolar/internal/dev/highprec"
	"github.com/logpolar-go/logpolar/internal/dev/testenv"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

func singles(coords Coords, kind Kind, orders []Order) []function {
	d := newDerivation(coords)
	functions := make([]function, len(orders))
	for i, q := range orders {
		functions[i] = d.single(kind, q[:])
	}
	return functions
}

func pointOf(p highprec.Prior) highprec.Point {
	return highprec.Point{Given: p.DV[:], Mu: p.Mu[:], Sigma: [][]float64{p.Sigma[0][:], p.Sigma[1][:], p.Sigma[2][:], p.Sigma[3][:]}}
}

func pointsOf(cases []highprec.Case) (points []highprec.Point) {
	for _, c := range cases {
		points = append(points, pointOf(c.Prior))
	}
	return points
}

func TestEveryLanguageMatchesTheReference(t *testing.T) {
	cases := reference(t)
	for kind, orders := range map[Kind][]Order{Raw: ordersBetween(1, 6), Central: ordersBetween(2, 4), Cumulant: ordersBetween(2, 4)} {
		t.Run(string(kind), func(t *testing.T) {
			t.Parallel()
			inEveryLanguage(t, Request{Kind: kind, Coords: LPC}, singles(LPC, kind, orders), nil, pointsOf(cases),
				func(t *testing.T, prior int, f function, _ cell, got float64) {
					checkMoment(t, cases[prior], kind, Order(f.order), got)
				})
		})
	}
}

// sameAsTheEngine is a check for inEveryLanguage.
func sameAsTheEngine(priors []highprec.Prior) func(*testing.T, int, function, cell, float64) {
	return func(t *testing.T, prior int, f function, c cell, got float64) {
		want := 0.0
		if f.vanishesWith == nil || evaluate(t, f.vanishesWith, priors[prior]) != 0 {
			want = evaluate(t, c.value, priors[prior])
		}
		if diff := gocmp.Diff(want, got, cmpopts.EquateApprox(1e-9, 0)); diff != "" {
			t.Errorf("%s %s (-engine +printed):\n%s", f.snakeName(), c.target(), diff)
		}
	}
}

func TestEveryLanguagePrintsKernelsMPCAndLongNames(t *testing.T) {
	still := reference(t)[1].Prior
	still.DV = [2]float64{}
	priors := []highprec.Prior{reference(t)[1].Prior, still}
	for coords, orders := range map[Coords][]Order{
		LPC: {{0, 1, 0, 0}, {1, 0, 11, 0}, {10, 1, 1, 0}, {1, 1, 0, 10}, {11, 0, 1, 0}},
		MPC: append(ordersBetween(1, 3), Order{0, 2, 2, 0}, Order{1, 2, 2, 1}),
	} {
		t.Run(string(coords), func(t *testing.T) {
			t.Parallel()
			inEveryLanguage(t, Request{Kind: Central, Coords: coords}, singles(coords, Central, orders), coords.kernels(), []highprec.Point{pointOf(priors[0]), pointOf(priors[1])}, sameAsTheEngine(priors))
		})
	}
}

func TestEveryLanguageKeepsTheMetricsAccurate(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 0))
	var cases []highprec.Case
	for _, family := range highprec.Families() {
		for range 6 {
			cases = append(cases, family.Draw(r).LPC(4))
		}
	}
	// With rates that are known exactly, the loss divides by zero.
	certain := reference(t)[1].Prior
	for k := range certain.Sigma {
		for _, rate := range []int{bearingRate, rangeRate} {
			certain.Sigma[k][rate], certain.Sigma[rate][k] = 0, 0
		}
	}
	cases = append(cases, certain.LPC(4))

	inEveryLanguage(t, Request{Kind: Raw, Coords: LPC}, nil, []function{metricsKernel()}, pointsOf(cases),
		func(t *testing.T, prior int, _ function, c cell, got float64) {
			p := cases[prior]
			want := map[string]float64{"m3": p.M3, "m4": p.M4, "skewness": p.Skewness, "kurtosis": p.Kurtosis}[c.array]
			if !(math.Abs(got/want-1) <= 1e-6) {
				t.Errorf("%s = %g, want %g for %+v", c.array, got, want, p.Prior)
			}
		})
}

func TestPrintersAvoidTheUsualMistakes(t *testing.T) {
	const x, y, z = 1.25, -3.5, 0.375
	a, b, c, one, two := naming.Mu(0), naming.Mu(1), naming.Mu(2), sym.Int(1), sym.Int(2)
	huge := sym.Add(sym.Pow(two, 70), one)
	traps := []struct {
		expr *sym.Expr
		want float64
	}{
		{sym.Mul(sym.Neg(a), sym.Sub(b, two)), -x * (y - 2)},
		{sym.Sub(a, sym.Group(sym.Sub(b, c))), x - (y - z)},
		{sym.Sub(a, sym.Group(sym.Add(b, c))), x - (y + z)},
		{sym.Neg(sym.Group(sym.Add(b, c))), -(y + z)},
		{sym.Pow(sym.Neg(a), 2), x * x},
		{sym.Pow(sym.Named("p", sym.Neg(a)), 2), x * x},
		{sym.Pow(sym.Named("q", sym.Mul(sym.Rat(-2, 3), a)), 3), -8 * x * x * x / 27},
		{sym.Neg(sym.Pow(a, 2)), -x * x},
		{sym.Pow(sym.Group(sym.Pow(a, 2)), 3), x * x * x * x * x * x},
		{sym.Pow(sym.Sub(a, b), 2), (x - y) * (x - y)},
		{sym.Rat(1, 2), 0.5},
		{sym.Rat(-1, 3), -1.0 / 3},
		{sym.Div(a, two), x / 2},
		{sym.Div(a, sym.Mul(b, c)), x / (y * z)},
		{sym.Div(sym.Add(a, b), sym.Group(sym.Div(b, sym.Sub(a, c)))), (x + y) / (y / (x - z))},
		{sym.Div(sym.Rat(2, 3), sym.Pow(sym.Add(a, c), 2)), 2.0 / 3 / ((x + z) * (x + z))},
		{sym.Mul(huge, a), 0x1p70 * x},
		{sym.Div(a, huge), x / 0x1p70},
		{sym.Neg(huge), -0x1p70},
		{sym.Mul(sym.Pow(sym.Sin(a), 2), b, sym.Cos(sym.Mul(b, c))), math.Sin(x) * math.Sin(x) * y * math.Cos(y*z)},
		{sym.Mul(sym.Sin(a), sym.Add(b, one)), math.Sin(x) * (y + 1)},
		{sym.Sub(b, sym.Mul(c, sym.Expm1(sym.Neg(a)))), y - z*math.Expm1(-x)},
		{sym.Pow(sym.Exp(sym.Sub(c, a)), 2), math.Exp(2 * (z - x))},
		{sym.Sqrt(sym.Sub(a, b)), math.Sqrt(x - y)},
	}
	var functions []function
	want := map[Order]float64{}
	for i, trap := range traps {
		q := ordersBetween(1, 3)[i]
		functions = append(functions, single(LPC, Raw, q[:], trap.expr, "."))
		want[q] = trap.want
	}
	inEveryLanguage(t, Request{Kind: Raw, Coords: LPC}, functions, nil, []highprec.Point{pointOf(highprec.Prior{Mu: [4]float64{x, y, z}})},
		func(t *testing.T, _ int, f function, c cell, got float64) {
			if diff := gocmp.Diff(want[Order(f.order)], got, cmpopts.EquateApprox(1e-14, 0)); diff != "" {
				t.Errorf("%v (-want +got):\n%s", c.value, diff)
			}
		})
}

func TestPythonHasSeaweedsInterface(t *testing.T) {
	script, err := filepath.Abs("testdata/interface.py")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	write(t, filepath.Join(dir, "post_manoeuvre"), generate(t, Request{MaxOrder: 2, Orders: []Order{{0, 3, 0, 0}}, Language: Python})...)
	t.Log(execute(t, dir, testenv.Python(t), script, "-v"))
}

func TestCRefusesInexactArithmetic(t *testing.T) {
	gcc, dir := testenv.Tool(t, "gcc"), t.TempDir()
	write(t, dir, generate(t, Request{Kernels: true, MaxOrder: 1, Language: C})...)
	execute(t, dir, gcc, "-fsyntax-only", "-O2", "kernels.c")
	execute(t, dir, gcc, "-fsyntax-only", "-ffast-math", "moments.c") // It has no need of exact arithmetic.
	flags := map[string]string{"-ffast-math": "exact arithmetic", "-Ofast": "exact arithmetic", "-funsafe-math-optimizations": "exact arithmetic"}
	if runtime.GOARCH == "amd64" && strings.Contains(execute(t, dir, gcc, "--version"), "Free Software") {
		flags["-mfpmath=387"] = "excess precision"
	}
	for flag, want := range flags {
		output, err := exec.CommandContext(t.Context(), gcc, "-fsyntax-only", flag, filepath.Join(dir, "kernels.c")).CombinedOutput()
		if err == nil || !strings.Contains(string(output), want) {
			t.Errorf("%s: got %v and %q, want a refusal that names %s", flag, err, output, want)
		}
	}
}

func TestMATLABChecksItsArguments(t *testing.T) {
	got := octave(t, generate(t, Request{Orders: []Order{{2, 0, 0, 0}}, Language: MATLAB}), `
		fprintf('%g\n', moment_2000([0 0], int8([100 0 0 0]), single(eye(4))));
		try, moment_2000([0 0 0 0], [0 0], eye(4)); catch e, disp(e.message); end
		try, moment_2000([0 0], eye(2), eye(4)); catch e, disp(e.message); end
		try, moment_2000([0 0], [0 0 0 0], ones(2, 8)); catch e, disp(e.message); end`)
	want := `10001
moment_2000: dv must be a real vector of length 2
moment_2000: mu must be a real vector of length 4
moment_2000: sigma must be a real 4-by-4 matrix
`
	if diff := gocmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
