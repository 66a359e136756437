package gen

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	"github.com/logpolar-go/logpolar/internal/dev/highprec"
	"github.com/logpolar-go/logpolar/internal/dev/testenv"
)

// statements returns the equations and the definitions in some LaTeX, each as its two sides, without the layout.
func statements(t *testing.T, tex string) (equations, definitions [][2]string) {
	t.Helper()
	layout := regexp.MustCompile(`(?m)^%.*|\\(begin|end)(group|\{align\*\})|\\allowdisplaybreaks|\\[bB]ig[lr]|\\q?quad|\\,|\\times|\\\\|&`)
	split := func(list string) (all [][2]string) {
		for _, statement := range regexp.MustCompile(`[,.]\s\s+`).Split(layout.ReplaceAllString(list, " ")+"  ", -1) {
			if left, right, ok := strings.Cut(statement, "="); ok {
				all = append(all, [2]string{strings.TrimSpace(left), right})
			}
		}
		return all
	}
	before, after, _ := strings.Cut(tex, "\nwhere\n")
	return split(before), split(after)
}

// A reader evaluates LaTeX as a mathematician would read it.
type reader struct {
	t      *testing.T
	tokens []string
	value  func(symbol string) float64
}

var latexToken = regexp.MustCompile(`\\(t?frac|sinh?|cosh?|sqrt)|(\\Delta v|\\math(it|tt)\{([^{}]|\{[^{}]*\})*\}|\\[a-z]+|[A-Za-z])` +
	`(_[xy]|_\{([^{}]|\{([^{}]|\{[^{}]*\})*\})*\})?(\^\{\(\d+\)\})?|\d+(\.\d+)?|\S`)

func (r *reader) accept(tokens ...string) bool {
	ok := len(r.tokens) > 0 && slices.Contains(tokens, r.tokens[0])
	if ok {
		r.tokens = r.tokens[1:]
	}
	return ok
}

func (r *reader) sum() float64 {
	total, sign := 0.0, 1.0
	for first := true; ; first, sign = false, 1 {
		if r.accept("-") {
			sign = -1
		} else if !first && !r.accept("+") {
			return total
		}
		product := sign * r.power()
		for len(r.tokens) > 0 && !slices.Contains([]string{"+", "-", ")", "}"}, r.tokens[0]) {
			product *= r.power()
		}
		total += product
	}
}

func (r *reader) exponent() float64 {
	if r.accept("^") {
		return r.primary()
	}
	return 1
}

func (r *reader) power() float64 { return math.Pow(r.primary(), r.exponent()) }

func (r *reader) primary() float64 {
	token := r.tokens[0]
	r.tokens = r.tokens[1:]
	switch token {
	case "(", "{":
		x := r.sum()
		if !r.accept(map[string]string{"(": ")", "{": "}"}[token]) {
			r.t.Fatalf("%s is not closed before %v", token, r.tokens)
		}
		return x
	case `\frac`, `\tfrac`:
		return r.primary() / r.primary()
	case `\sqrt`:
		return math.Sqrt(r.primary())
	case `\sin`, `\cos`:
		n := r.exponent()
		return math.Pow(map[string]func(float64) float64{`\sin`: math.Sin, `\cos`: math.Cos}[token](r.primary()), n)
	case "e":
		x := r.exponent()
		if slices.Equal(r.tokens, []string{"-", "1"}) { // A reader keeps the digits of e^x − 1.
			r.tokens = nil
			return math.Expm1(x)
		}
		return math.Exp(x)
	}
	if x, err := strconv.ParseFloat(token, 64); err == nil {
		return x
	}
	return r.value(token)
}

// paperSymbols returns the values of the inputs under the paper's names, in both coordinate systems.
func paperSymbols(p highprec.Point) map[string]float64 {
	values := map[string]float64{`\Delta v_x`: p.Given[0], `\Delta v_y`: p.Given[1]}
	names := []string{`\beta`, `\dot{\beta}`, `\dot{\rho}`, `\rho`, " s"}
	for j, a := range names {
		values[`\mu_{`+strings.TrimSpace(a)+"}"] = p.Mu[min(j, 3)]
		for k, b := range names {
			values[`\sigma_{`+strings.TrimSpace(a+b)+"}"] = p.Sigma[min(j, 3)][min(k, 3)]
		}
	}
	return values
}

// modelSymbols is the same for a model.
func modelSymbols(m *Model, p highprec.Point) map[string]float64 {
	values := map[string]float64{`\pi`: math.Pi}
	for k, name := range m.file.Given {
		values[m.tex[name]] = p.Given[k]
	}
	for j, a := range m.file.Inputs {
		values[`\mu_{`+m.tex[a]+"}"] = p.Mu[j]
		for k, b := range m.file.Inputs {
			values[`\sigma_{`+m.tex[a]+","+m.tex[b]+"}"] = p.Sigma[j][k]
		}
	}
	return values
}

// runLaTeX is the runner that reads the equations.
func runLaTeX(t *testing.T, j job) string {
	files, functions := j.files, j.functions
	equations, definitions := statements(t, string(files[0].Content))
	if len(equations) != len(functions) {
		t.Fatalf("%d equations for %d functions", len(equations), len(functions))
	}
	defined := map[string]string{}
	for _, d := range definitions {
		if defined[d[0]] != "" {
			t.Fatalf("%s is defined twice", d[0])
		}
		defined[d[0]] = d[1]
	}

	var tokens algebra.Memo[string, []string]
	var results []string
	for _, p := range j.points {
		var known algebra.Memo[string, float64]
		if j.Model != nil {
			known.Known = modelSymbols(j.Model, p)
		} else {
			known.Known = paperSymbols(p)
		}
		var read func(tex string) float64
		read = func(tex string) float64 {
			if exponential, ok := strings.CutPrefix(tex, " 1 - e^"); ok {
				return -read("e^" + exponential + " - 1")
			}
			r := reader{t, tokens.Get(tex, func() []string { return latexToken.FindAllString(tex, -1) }), func(symbol string) float64 {
				if _, ok := known.Known[symbol]; !ok && defined[symbol] == "" {
					t.Fatalf("%s is not defined, in %s", symbol, tex)
				}
				return known.Get(symbol, func() float64 { return read(defined[symbol]) })
			}}
			x := r.sum()
			if len(r.tokens) > 0 {
				t.Fatalf("%v is left over from %s", r.tokens, tex)
			}
			return x
		}
		for _, e := range equations {
			results = append(results, fmt.Sprint(read(e[1])))
		}
		for symbol := range defined {
			if _, ok := known.Known[symbol]; !ok {
				t.Fatalf("%s is defined but not used", symbol)
			}
		}
	}
	return strings.Join(results, " ")
}

func TestLeftSidesNameTheMoment(t *testing.T) {
	for want, r := range map[string]Request{
		`\mathbb{E}[\beta^+ (\dot{\rho}^+)^{2}]`:                                        {Kind: Raw, Orders: []Order{{1, 0, 2, 0}}},
		`\mathbb{E}[(\dot{\beta}^+ - \mu^+_{\dot{\beta}})^{2} (\rho^+ - \mu^+_{\rho})]`: {Kind: Central, Orders: []Order{{0, 2, 0, 1}}},
		`\kappa(\dot{\beta}^+, \dot{\beta}^+, s^+)`:                                     {Kind: Cumulant, Coords: MPC, Orders: []Order{{0, 2, 0, 1}}},
	} {
		r.Language = LaTeX
		equations, _ := statements(t, string(generate(t, r)[0].Content))
		if diff := cmp.Diff(want, equations[0][0]); diff != "" {
			t.Errorf("(-want +got):\n%s", diff)
		}
	}
}

func TestADifferenceAbsorbsTheSignBeforeIt(t *testing.T) {
	const want = `F_{11} = C_{2} S_{2} (G_{20} - G_{02})`
	if got := string(generate(t, Request{Language: LaTeX})[0].Content); !strings.Contains(got, want) {
		t.Errorf("no %s in:\n%s", want, got)
	}
}

func TestBareLaTeXGivesThePapersEquations(t *testing.T) {
	c, orders := reference(t)[1], append(ordersBetween(1, 2), Order{0, 3, 0, 0})
	values := runLaTeX(t, job{files: generate(t, Request{Language: LaTeX}), functions: make([]function, len(orders)), points: []highprec.Point{pointOf(c.Prior)}})
	for i, field := range strings.Fields(values) {
		got, _ := strconv.ParseFloat(field, 64)
		checkMoment(t, c, Raw, orders[i], got)
	}
}

func TestDocumentsCompileWithNoOverfullLine(t *testing.T) {
	pdflatex := testenv.Tool(t, "pdflatex")
	var requests []Request
	for i, kind := range kinds() {
		requests = append(requests,
			Request{Kind: kind, Coords: LPC}, Request{Kind: kind, Coords: MPC},
			Request{Kind: kind, Coords: []Coords{LPC, MPC}[i%2], Width: []float64{516, 201.5, minWidth}[i]})
	}
	for _, r := range requests {
		t.Run(fmt.Sprint(r.Kind, r.Coords, r.Width), func(t *testing.T) {
			t.Parallel()
			r.MaxOrder, r.Language, r.Standalone = 4, LaTeX, true
			dir, files := t.TempDir(), generate(t, r)
			write(t, dir, files...)
			if log := execute(t, dir, pdflatex, "-draftmode", "-halt-on-error", files[0].Name); strings.Contains(log, "Overfull") {
				t.Error(log)
			}
		})
	}
}
