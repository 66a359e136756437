package gen

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"

	"github.com/logpolar-go/logpolar/gen/internal/naming"
	"github.com/logpolar-go/logpolar/internal/dev/highprec"
	sym "github.com/logpolar-go/logpolar/symbolic"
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
		symbols[naming.Element("given", k)] = x
	}
	for j, x := range p.Mu {
		symbols[naming.Mu(j).Name()] = x
		for k := range j + 1 {
			symbols[naming.Sigma(j, k).Name()] = p.Sigma[j][k]
		}
	}
	cells, precise := slices.Clone(f.cells), f.precise && f.vague == nil
	for _, s := range f.vague {
		if s.loss == nil {
			continue
		}
		if loss, _ := s.loss.Eval(symbols); loss >= 1 {
			precise = f.precise
			for _, c := range s.vague {
				cells[slices.IndexFunc(cells, func(usual cell) bool { return usual.target() == c.target() })] = c
			}
		}
	}
	values := make([]float64, len(cells))
	for i, c := range cells {
		var err error
		if precise {
			values[i] = preciseValue(c.value, symbols)
		} else if values[i], err = c.value.Eval(symbols); err != nil {
			t.Fatal(err)
		}
	}
	return values
}

func preciseValue(e *sym.Expr, symbols map[string]float64) float64 {
	t := tabulate(sym.Compile(e).Steps)
	var numbers []float64
	for _, c := range t.numbers {
		x, err := strconv.ParseFloat(c.Name, 64)
		if err != nil {
			x = symbols[c.Name]
		}
		numbers = append(numbers, x)
	}
	var steps []int32
	for _, s := range t.steps {
		steps = append(steps, int32(s[0]), int32(s[1]), int32(s[2]), int32(s[3]))
	}
	return evaluatePrecisely(t.registers, numbers, steps)
}

// cellOrder returns what a cell of a model's function is: exponents for the outputs, and then for the inputs.
func cellOrder(f function, c cell, outputs int) (Kind, []int) {
	if f.results == nil {
		return f.kind, f.order
	}
	q := make([]int, outputs)
	for i, k := range c.index {
		if c.array == "cross" && i == 0 {
			q = append(append(q, make([]int, k)...), 1)
		} else {
			q[k]++
		}
	}
	return Cumulant, q
}

// checkModel holds Transform, and the moments up to an order, to high-precision arithmetic.
func checkModel(t *testing.T, text string, highest int, points ...highprec.Point) {
	t.Helper()
	d := parseModel(t, text).derivation()
	functions := d.kernels()[1:]
	for i, q := range ordersOf(len(d.file.Outputs), 1, highest) {
		functions = append(functions, d.single(Cumulant, q))
		if i%3 == 0 { // These are built from the cumulants, all in one way.
			functions = append(functions, d.single(Raw, q), d.single(Central, q))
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

var randomModels = flag.Uint64("models", 6, "how many random models to test")

func TestRandomModelsMatchHighPrecision(t *testing.T) {
	for seed := range *randomModels {
		r := rand.New(rand.NewPCG(seed, 13))
		checkModel(t, highprec.RandomModel(r), 4,
			highprec.RandomPoint(r, 1e-9, 1e-3), highprec.RandomPoint(r, 1e-5, 1), highprec.RandomPoint(r, 0.3, 5), highprec.RandomPoint(r, 1e-4, 5))
	}
}

func TestRandomModelsMatchSampling(t *testing.T) {
	const samples = 4000
	for seed := range uint64(3) {
		r := rand.New(rand.NewPCG(seed, 14))
		text, p := highprec.RandomModel(r), highprec.RandomPoint(r, 0.2, 0.6)
		m := parseModel(t, text)
		normal, _ := distmv.NewNormal(p.Mu, mat.NewSymDense(len(p.Mu), slices.Concat(p.Sigma...)), r)
		outputs := function{cells: []cell{{value: m.file.Values[0]}, {value: m.file.Values[1]}}}
		draws := make([][]float64, samples)
		for i := range draws {
			draws[i] = cellsAt(t, outputs, highprec.Point{Given: p.Given, Mu: normal.Rand(nil), Sigma: p.Sigma})
		}
		d := m.derivation()
		for _, q := range ordersOf(2, 1, 3) {
			products := make([]float64, samples)
			for i, y := range draws {
				products[i] = math.Pow(y[0], float64(q[0])) * math.Pow(y[1], float64(q[1]))
			}
			want, sd := stat.MeanStdDev(products, nil)
			if got := cellsAt(t, d.single(Raw, q), p)[0]; !(math.Abs(got-want) <= 4*sd/math.Sqrt(samples)) {
				t.Errorf("moment %v = %g, and %g by sampling, for\n%s", q, got, want, text)
			}
		}
	}
}

// The turn keeps its own derivations, which must agree with the general one and be worth their keep.
func TestTheTurnAsAModel(t *testing.T) {
	const turn = `gaussian beta, beta_dot, rho_dot, x
		given dvx, dvy
		beta1 = beta
		beta_dot1 = beta_dot - %s*(dvx*cos(beta) - dvy*sin(beta))
		rho_dot1 = rho_dot - %[1]s*(dvx*sin(beta) + dvy*cos(beta))
		x1 = x`
	for coords, inverseRange := range map[Coords]string{LPC: "exp(-x)", MPC: "x"} {
		general, special := parseModel(t, fmt.Sprintf(turn, inverseRange)).derivation(), newDerivation(coords)
		c := solve(coords, highprec.Families()[0].Draw(rand.New(rand.NewPCG(8, 0))), 4)
		for _, kind := range []Kind{Raw, Cumulant} {
			var ours, theirs int
			for _, q := range ordersBetween(1, 4) {
				f, g := special.single(kind, q[:]), general.single(kind, q[:])
				got, want := cellsAt(t, g, pointOf(c.Prior))[0], evaluate(t, f.cells[0].value, c.Prior)
				c.Moments(string(kind))[highprec.Order(q)] = want
				checkMoment(t, c, kind, q, got)
				g.loss = nil
				ours, theirs = ours+f.compile().Operations, theirs+g.compile().Operations
			}
			if t.Logf("%s %s to order 4: %d operations, and %d as a model", coords, kind, ours, theirs); theirs <= ours {
				t.Errorf("%s %s: the special derivation no longer wins", coords, kind)
			}
		}
	}
}

func TestWhatWouldExplodeIsRefused(t *testing.T) {
	many := "gaussian a, b, c, d, e, f\nlet s = sin(a) + cos(b) + exp(c) + sin(d) + e*f\n"
	for want, r := range map[string]Request{
		"reached at the model itself":   {Kernels: true, Model: parseModel(t, many+"y = s^16")},
		"reached at order 12":           {Exponents: [][]int{{12}}, Model: parseModel(t, "gaussian a\ny = a^32")},
		"beyond the range of float64":   {Kernels: true, Model: parseModel(t, "gaussian a\ny = 1e200*a")},
		"more than the limit of 5000":   {MaxOrder: 12, Model: parseModel(t, exampleText(t, "turn3d"))},
		"each of the outputs (east, no": {Orders: []Order{{1, 0, 0, 0}}, Model: parseModel(t, exampleText(t, "radar"))},
		"for the turn only":             {Kernels: true, Coords: MPC, Model: parseModel(t, exampleText(t, "radar"))},
		"the model is empty":            {Kernels: true, Model: new(Model)},
	} {
		if _, err := Generate(t.Context(), r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// rotation is a Gaussian vector, turned by three Gaussian angles.
const rotation = `gaussian x, y, z, roll, pitch, yaw
let y1 = y*cos(roll) - z*sin(roll)
let z1 = y*sin(roll) + z*cos(roll)
X = (x*cos(pitch) + z1*sin(pitch))*cos(yaw) - y1*sin(yaw)`

func TestARefusalComesBeforeTheMemoryIsSpent(t *testing.T) {
	allocated := func() uint64 {
		var memory runtime.MemStats
		runtime.ReadMemStats(&memory)
		return memory.TotalAlloc
	}
	before := allocated()
	_, err := Generate(t.Context(), Request{Model: parseModel(t, rotation), MaxOrder: 8})
	if spent := (allocated() - before) >> 20; !errors.Is(err, ErrTooLarge) || spent > 300 {
		t.Errorf("got %v, after allocating %d MB in all", err, spent)
	}
}
