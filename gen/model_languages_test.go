package gen

import (
	"errors"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/logpolar-go/logpolar/gen/internal/naming"
	"github.com/logpolar-go/logpolar/gen/internal/typeset"
	"github.com/logpolar-go/logpolar/internal/dev/highprec"
	"github.com/logpolar-go/logpolar/internal/dev/testenv"
)

// referenceValue returns a cell's true value, and the scale of its error.
func referenceValue(c highprec.ModelCase, f function, at cell) (want, scale float64) {
	kind, q := cellOrder(f, at, len(c.Mean))
	scale = 1
	for k, n := range q {
		switch {
		case k >= len(c.Mean):
			scale *= math.Pow(c.Sigma[k-len(c.Mean)][k-len(c.Mean)], float64(n)/2)
		case kind == Raw:
			scale *= math.Pow(c.Cov[k][k]+c.Mean[k]*c.Mean[k], float64(n)/2)
		default:
			scale *= math.Pow(c.Cov[k][k], float64(n)/2)
		}
	}
	switch at.array {
	case "mean":
		return c.Mean[at.index[0]], scale
	case "cov":
		return c.Cov[at.index[0]][at.index[1]], scale
	case "cross":
		return c.Cross[at.index[0]][at.index[1]], scale
	}
	return map[Kind]map[string]float64{Raw: c.Raw, Central: c.Central, Cumulant: c.Cumulant}[kind][orderName(q)], scale
}

func TestEveryLanguageMatchesTheModelsReference(t *testing.T) {
	for name, cases := range modelReference(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			m := parseModel(t, exampleText(t, name))
			d := m.derivation()
			var points []highprec.Point
			for _, c := range cases {
				points = append(points, c.Point)
			}
			check := func(t *testing.T, point int, f function, at cell, got float64) {
				if want, scale := referenceValue(cases[point], f, at); !(math.Abs(got-want) <= 1e-6*scale) {
					t.Errorf("%s: %s %s = %g, want %g", cases[point].Name, f.snakeName(), at.target(), got, want)
				}
			}
			// The three kinds differ only in their formulas, so they take turns to be printed.
			var moments []function
			for i, key := range slices.Sorted(maps.Keys(cases[0].Raw)) {
				_, q := naming.Split("q" + key)
				for k, kind := range kinds() {
					f := d.single(kind, q)
					for point, p := range points {
						check(t, point, f, f.cells[0], cellsAt(t, f, p)[0])
					}
					if k == i%3 {
						moments = append(moments, f)
					}
				}
			}
			inEveryLanguage(t, Request{Kind: Raw, Model: m}, moments, d.kernels(), points, check)
		})
	}
}

// awkward has names that are keywords, or that generated code or LaTeX uses itself.
const awkward = `gaussian func, t0, mu
gaussian end, lambda
given double, sigma, math, G1, e, β, beta, x_1, x1, _a__b_
let given = double*func + t0/sigma
let cos = sqrt(math)*cos(given) - pi/3
import = cos*exp(mu/(G1 + e)) + 0.35*β*end
Import = (beta - x_1)*lambda*sin(2*mu) + x1*_a__b_
loss = 7
`

func TestEveryLanguageTakesAnyNamesAndAnySpread(t *testing.T) {
	m := parseModel(t, awkward)
	d := m.derivation()
	plain := strings.NewReplacer("func", "f", "import", "i").Replace(awkward) // Go's parser reads it for the truth.
	var points []highprec.Point
	var truths []*highprec.Solution
	for _, wide := range []float64{0.01, 0.5, 40} {
		p := point([]float64{0.5, 2, 3, 40, 50, 6, 7, 8, 9, 10}, []float64{1, 2, 3, 4, 5}, []float64{wide, 0.3, wide, 1, 2}, 0.5)
		for j := range 3 {
			p.Sigma[j][3], p.Sigma[j][4], p.Sigma[3][j], p.Sigma[4][j] = 0, 0, 0, 0
		}
		points, truths = append(points, p), append(truths, highprec.Solve(plain, p))
	}
	var moments []function
	for _, q := range [][]int{{1, 0, 0}, {0, 2, 0}, {1, 1, 0}, {1, 1, 1}, {2, 1, 0}} {
		moments = append(moments, d.single(Central, q))
	}
	inEveryLanguage(t, Request{Kind: Central, Model: m}, moments, d.kernels(), points, func(t *testing.T, point int, f function, at cell, got float64) {
		if point == len(points)-1 && strings.HasSuffix(t.Name(), string(LaTeX)) {
			return // The equations are the usual formulas, which need more than float64 here.
		}
		if kind, q := cellOrder(f, at, 3); !(truths[point].Error(string(kind), q, got) <= 1e-9) {
			t.Errorf("point %d: %s %s = %g, want %g", point, f.snakeName(), at.target(), got, truths[point].Moment(string(kind), q))
		}
	})
}

func TestNamesAreSetAsSymbols(t *testing.T) {
	given := []string{"e", "sigma_x", "T1", "T", "lambda", "pi", "h_Omega", "h_max"}
	want := map[string]string{
		"beta_dot": `\dot{\beta}`, "epsilon_dot1": `\dot{\epsilon}_{1}`, "θ_ddot": `\ddot{\theta}`, "Omega": `\Omega`, "v_x": "v_{x}", "dt": `\mathit{dt}`,
		"r_max_2": `r_{\mathit{max},2}`, "_a": `\mathit{\_a}`, "höhe": `\mathit{h\text{ö}he}`, "名": `\mathit{[540D]}`, "T": "T", "lambda": `\lambda`,
		"x1": `\mathtt{x1}`, "x_1": `\mathtt{x\_1}`, "e": `\mathtt{e}`, "sigma_x": `\mathtt{sigma\_x}`, "T1": `\mathtt{T1}`, "pi": `\mathtt{pi}`,
		"h_Omega": `\mathtt{h\_Omega}`, "h_max": `h_{\mathit{max}}`,
	}
	got := typeset.Names(given, slices.DeleteFunc(slices.Collect(maps.Keys(want)), func(name string) bool { return slices.Contains(given, name) }))
	for name, tex := range want {
		if got[name] != tex {
			t.Errorf("%s is set as %s, want %s", name, got[name], tex)
		}
	}
}

func TestADocumentExplainsItsNumberedSubscripts(t *testing.T) {
	m := parseModel(t, "gaussian a, omega, phi\ngiven t\nx = a*cos(omega*t + phi) + exp(a - phi)")
	got := string(generate(t, Request{Model: m, Language: LaTeX, Standalone: true})[0].Content)
	for _, want := range []string{`1 for $a - \phi$`, `2 for $\phi + t \omega$`} {
		if !strings.Contains(got, want) {
			t.Errorf("no %s in:\n%s", want, got)
		}
	}
}

func TestPythonLeavesOutAnEquationThatTeXCouldNotDisplay(t *testing.T) {
	m := parseModel(t, "gaussian r, a, b\nx = r*cos(a)*sin(b)")
	got := string(generate(t, Request{Model: m, Language: Python, Kind: Cumulant, Exponents: [][]int{{2}, {4}}})[0].Content)
	if strings.Count(got, `\begin{aligned}`) != 1 || !strings.Contains(got, "momentgen -latex -kind cumulant -order 4") {
		t.Error("want the equation of order 2, and the command for that of order 4")
	}
}

func TestModelsCompileWithNoOverfullLine(t *testing.T) {
	pdflatex := testenv.Tool(t, "pdflatex")
	texts := map[string]string{"awkward": awkward, "long names": `gaussian höhe, 名, θ_dot_MAXIMUM, __
		given wheel_base, time_step, Maximum_Momentum, damping
		Omega1 = höhe*exp(-damping*time_step*名 - Maximum_Momentum/wheel_base)*sin(θ_dot_MAXIMUM*time_step/(wheel_base + sqrt(damping + Maximum_Momentum^2))) + __^2`}
	for name := range modelReference(t) {
		texts[name] = exampleText(t, name)
	}
	for name, text := range texts {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir, files := t.TempDir(), generate(t, Request{Model: parseModel(t, text), Language: LaTeX, Standalone: true})
			write(t, dir, files...)
			if log := execute(t, dir, pdflatex, "-draftmode", "-halt-on-error", files[0].Name); strings.Contains(log, "Overfull") {
				t.Error(log)
			}
		})
	}
}

// FuzzModel checks that whatever parses can be printed. Only the parser's own fuzzer is quick enough to get far.
func FuzzModel(f *testing.F) {
	f.Add(awkward)
	f.Add(exampleText(f, "unicycle"))
	f.Add("gaussian a\ngiven k\ny = (a - a*1)*sin(0*a + k)^-2 + exp(2*a)^3/sqrt(pi) - cos((a + 1) - a)")
	f.Fuzz(func(t *testing.T, text string) {
		m, err := ParseModel("fuzz.model", []byte(text))
		if err != nil || len(text) > 400 {
			return
		}
		for _, r := range []Request{{Kernels: true}, {Language: LaTeX}} {
			r.Model = m
			if _, err := Generate(t.Context(), r); err != nil && !errors.Is(err, ErrTooLarge) {
				t.Fatal(err)
			}
		}
	})
}

func TestGoImportsMathOnlyIfItIsCalled(t *testing.T) {
	for model, want := range map[string]bool{"gaussian math\ngiven k\ny = math*sqrt(k)": true, "gaussian a\nmath = a": false} {
		code := generate(t, Request{Model: parseModel(t, model), MaxOrder: 1, OneFile: true})[0].Content
		if strings.Contains(string(code), `import "math"`) != want {
			t.Errorf("%s gives:\n%s", model, code)
		}
	}
}
