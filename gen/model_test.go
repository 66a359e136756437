package gen

import (
	"math/rand/v2"
	"os"
	"testing"

	"github.com/logpolar-go/logpolar/internal/dev/highprec"
)

func parseModel(t testing.TB, text string) *Model {
	t.Helper()
	m, err := ParseModel("test.model", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func exampleText(t testing.TB, name string) string {
	t.Helper()
	text, err := os.ReadFile("../cmd/momentgen/examples/" + name + ".model")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func modelReference(t *testing.T) map[string][]highprec.ModelCase {
	t.Helper()
	cases, err := highprec.LoadModels("../testdata/models.json")
	if err != nil || len(cases) == 0 {
		t.Fatalf("loading the reference: %d models, %v", len(cases), err)
	}
	return cases
}

// cellsAt evaluates a model's function, by the formulas that its code would choose.
func cellsAt(t *testing.T, f function, p highprec.Point) []float64 {
	t.Helper()
	symbols := map[string]float64{}
	for k, x := range p.Given {
		symbols[element("given", k)] = x
	}
	for j, x := range p.Mu {
		symbols[mu(j).Name()] = x
		for k := range j + 1 {
			symbols[sigma(j, k).Name()] = p.Sigma[j][k]
		}
	}
	cells := f.cells
	if f.doubt != nil {
		if doubt, _ := f.doubt.Eval(symbols); doubt >= 1 {
			cells = f.vague
		}
	}
	values := make([]float64, len(cells))
	for i, c := range cells {
		var err error
		if values[i], err = c.value.Eval(symbols); err != nil {
			t.Fatal(err)
		}
	}
	return values
}

// cellOrder returns what a cell of a model's function is: exponents for the outputs, and then for the inputs.
func cellOrder(f function, c cell, outputs int) (Kind, []int) {
	if f.results == nil {
		return f.kind, f.order
	}
	var q exponents
	for i, k := range c.index {
		if c.array == "cross" && i == 0 {
			k += outputs
		}
		q = q.plus(k, 1)
	}
	return Cumulant, q.list(outputs)
}

// checkModel holds Transform, and the moments up to an order, to high-precision arithmetic.
func checkModel(t *testing.T, text string, highest int, points ...highprec.Point) {
	t.Helper()
	d := parseModel(t, text).derivation()
	functions := d.kernels()[1:]
	for _, q := range ordersOf(len(d.file.Outputs), 1, highest) {
		for _, kind := range kinds() {
			functions = append(functions, d.single(kind, q))
		}
	}
	for _, p := range points {
		truth := highprec.Solve(text, p)
	point:
		for _, f := range functions {
			for i, got := range cellsAt(t, f, p) {
				kind, q := cellOrder(f, f.cells[i], truth.Outputs)
				if err := truth.Error(string(kind), q, got); !(err <= 1e-6) {
					t.Errorf("%s %s = %g, want %g (error %.1g) at %+v for\n%s", f.snakeName(), f.cells[i].target(), got, truth.Moment(string(kind), q), err, p, text)
					break point
				}
			}
		}
	}
}

func TestRandomModelsMatchHighPrecision(t *testing.T) {
	for seed := range uint64(6) {
		r := rand.New(rand.NewPCG(seed, 13))
		checkModel(t, highprec.RandomModel(r), 4,
			highprec.RandomPoint(r, 1e-9, 1e-3), highprec.RandomPoint(r, 1e-5, 1), highprec.RandomPoint(r, 0.3, 5), highprec.RandomPoint(r, 1e-4, 5))
	}
}
