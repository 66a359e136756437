package gen

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/logpolar-go/logpolar/internal/dev/highprec"
	"github.com/logpolar-go/logpolar/internal/dev/testenv"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

func execute(t *testing.T, dir string, command ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
	cmd.Dir = dir
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command, err, output)
	}
	return string(output)
}

func write(t *testing.T, dir string, files ...File) {
	t.Helper()
	if err := Write(dir, files); err != nil {
		t.Fatal(err)
	}
}

// arguments returns the three arguments, with each array between the delimiters.
func arguments(p highprec.Prior, opening, closing string) [3]string {
	list := func(v any) string {
		return strings.NewReplacer("[", opening, "]", closing, " ", ", ").Replace(fmt.Sprint(v))
	}
	return [3]string{list(p.DV), list(p.Mu), list(p.Sigma)}
}

// A runner builds the files with a program that prints every cell of every function for every prior.
type runner func(t *testing.T, files []File, functions []function, priors []highprec.Prior) string

func runGo(t *testing.T, files []File, functions []function, priors []highprec.Prior) string {
	var b strings.Builder
	b.WriteString("package main\nimport \"fmt\"\nfunc all(dv [2]float64, mu [4]float64, sigma [4][4]float64) {\n")
	for _, f := range functions {
		names, cells := resultNames(f)
		fmt.Fprintf(&b, "{ %s := %s(dv, mu, sigma); fmt.Println(%s) }\n", names, f.camelName(), strings.Join(cells, ", "))
	}
	b.WriteString("}\nfunc main() {\n")
	for _, p := range priors {
		a := arguments(p, "{", "}")
		fmt.Fprintf(&b, "all([2]float64%s, [4]float64%s, [4][4]float64%s)\n", a[0], a[1], a[2])
	}
	dir := t.TempDir()
	write(t, dir, append(files, File{"main.go", []byte(b.String() + "}\n")}, File{"go.mod", []byte("module check\ngo 1.18\n")})...)
	return execute(t, dir, testenv.Tool(t, "go"), "run", ".")
}

func runPython(t *testing.T, files []File, functions []function, priors []highprec.Prior) string {
	var b strings.Builder
	b.WriteString("import pm\ndef all(*inputs):\n")
	for _, f := range functions {
		names, cells := resultNames(f)
		fmt.Fprintf(&b, "    %s = pm.%s(*inputs); print(%s)\n", names, f.snakeName(), strings.Join(cells, ", "))
	}
	for _, p := range priors {
		a := arguments(p, "[", "]")
		fmt.Fprintf(&b, "all(%s)\n", strings.Join(a[:], ", "))
	}
	dir := t.TempDir()
	write(t, filepath.Join(dir, "pm"), files...)
	write(t, dir, File{"main.py", []byte(b.String())})
	return execute(t, dir, testenv.Python(t), "-S", "-W", "error", "main.py") // -S leaves only the standard library.
}

func runC(t *testing.T, files []File, functions []function, priors []highprec.Prior) string {
	command := []string{testenv.Tool(t, "gcc"), "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Wshadow", "-Werror", "-o", "check.exe", "main.c"}
	var b strings.Builder
	for _, f := range files {
		if strings.HasSuffix(f.Name, ".h") {
			fmt.Fprintf(&b, "#include %q\n", f.Name)
		} else {
			command = append(command, f.Name)
		}
	}
	b.WriteString("#include <stdio.h>\nstatic void all(const double dv[2], const double mu[4], const double sigma[4][4]) {\n")
	for _, f := range functions {
		call := (cPrinter{}).name(f) + "(dv, mu, sigma"
		b.WriteString("{\n")
		for _, r := range f.results {
			fmt.Fprintf(&b, "double %s;\n", element(r.name, r.shape...))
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
	for _, p := range priors {
		a := arguments(p, "{", "}")
		fmt.Fprintf(&b, "all((const double[])%s, (const double[])%s, (const double[][4])%s);\n", a[0], a[1], a[2])
	}
	dir := t.TempDir()
	write(t, dir, append(files, File{"main.c", []byte(b.String() + "return 0;\n}\n")})...)
	execute(t, dir, append(command, "-lm")...)
	return execute(t, dir, filepath.Join(dir, "check.exe"))
}

func resultNames(f function) (list string, cells []string) {
	if f.results == nil {
		return "x", []string{"x"}
	}
	for _, c := range f.cells {
		cells = append(cells, c.target())
	}
	return strings.Join(names(f.results), ", "), cells
}

// inEveryLanguage prints and runs the functions. check receives each cell's value for each prior.
func inEveryLanguage(t *testing.T, r Request, moments, joint []function, priors []highprec.Prior,
	check func(t *testing.T, prior int, f function, c cell, got float64),
) {
	for language, run := range map[Language]runner{Go: runGo, Python: runPython, C: runC, LaTeX: runLaTeX} {
		t.Run(string(language), func(t *testing.T) {
			r, functions := r, moments[:len(moments):len(moments)]
			r.Language, r.Package, r.Width = language, "main", DefaultWidth
			if language != LaTeX {
				functions = append(functions, joint...)
			} else if len(moments) == 0 {
				return
			}
			all := make([]printed, len(functions))
			for i, f := range functions {
				text, err := r.printer().function(f)
				if err != nil {
					t.Fatal(err)
				}
				all[i] = printed{f, text}
			}
			files, err := r.printer().files(all[:len(moments)], all[len(moments):])
			if err != nil {
				t.Fatal(err)
			}

			fields := strings.Fields(run(t, files, functions, priors))
			for prior := range priors {
				for _, f := range functions {
					for _, c := range f.cells {
						got, err := strconv.ParseFloat(fields[0], 64)
						if fields = fields[1:]; err != nil {
							t.Fatal(err)
						}
						check(t, prior, f, c, got)
					}
				}
			}
		})
	}
}

func singles(coords Coords, kind Kind, orders []Order) []function {
	d := newDerivation(coords)
	functions := make([]function, len(orders))
	for i, q := range orders {
		functions[i] = d.single(kind, q[:])
	}
	return functions
}

func priorsOf(cases []highprec.Case) []highprec.Prior {
	priors := make([]highprec.Prior, len(cases))
	for i, c := range cases {
		priors[i] = c.Prior
	}
	return priors
}

func TestEveryLanguageMatchesTheReference(t *testing.T) {
	cases := reference(t)
	for kind, orders := range map[Kind][]Order{Raw: ordersBetween(1, 6), Central: ordersBetween(2, 4), Cumulant: ordersBetween(2, 4)} {
		t.Run(string(kind), func(t *testing.T) {
			t.Parallel()
			inEveryLanguage(t, Request{Kind: kind, Coords: LPC}, singles(LPC, kind, orders), nil, priorsOf(cases),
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
			inEveryLanguage(t, Request{Kind: Central, Coords: coords}, singles(coords, Central, orders), coords.kernels(), priors, sameAsTheEngine(priors))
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
	// With rates that are known exactly, the doubt divides by zero.
	certain := reference(t)[1].Prior
	for k := range certain.Sigma {
		for _, rate := range []int{bearingRate, rangeRate} {
			certain.Sigma[k][rate], certain.Sigma[rate][k] = 0, 0
		}
	}
	cases = append(cases, certain.LPC(4))

	inEveryLanguage(t, Request{Kind: Raw, Coords: LPC}, nil, []function{metricsKernel()}, priorsOf(cases),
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
	a, b, c, one, two := mu(0), mu(1), mu(2), sym.Int(1), sym.Int(2)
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
	inEveryLanguage(t, Request{Kind: Raw, Coords: LPC}, functions, nil, []highprec.Prior{{Mu: [4]float64{x, y, z}}},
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
