package gen

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"

	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	"github.com/logpolar-go/logpolar/internal/dev/highprec"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

func kinds() []Kind { return []Kind{Raw, Central, Cumulant} }

func reference(t *testing.T) []highprec.Case {
	t.Helper()
	cases, err := highprec.Load("../testdata/moments.json")
	if err != nil || len(cases) == 0 {
		t.Fatalf("loading the reference: %d cases, %v", len(cases), err)
	}
	return cases
}

func inputs(p highprec.Prior) map[string]float64 {
	values := map[string]float64{naming.DV(0).Name(): p.DV[0], naming.DV(1).Name(): p.DV[1]}
	for j := range p.Mu {
		values[naming.Mu(j).Name()] = p.Mu[j]
		for k := range j + 1 {
			values[naming.Sigma(j, k).Name()] = p.Sigma[j][k]
		}
	}
	return values
}

func evaluate(t *testing.T, e *sym.Expr, p highprec.Prior) float64 {
	t.Helper()
	x, err := e.Eval(inputs(p))
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// inMPC returns the prior that corresponds to p to first order.
func inMPC(p highprec.Prior) highprec.Prior {
	s := math.Exp(-p.Mu[distance])
	p.Mu[distance] = s
	for k := range p.Mu {
		p.Sigma[k][distance] *= -s
		p.Sigma[distance][k] *= -s
	}
	return p
}

func solve(coords Coords, p highprec.Prior, highest int) highprec.Case {
	if coords == MPC {
		return inMPC(p).MPC(highest)
	}
	return p.LPC(highest)
}

// checkMoment allows for moments that heavy tails make far larger than their scale.
func checkMoment(t *testing.T, c highprec.Case, kind Kind, q Order, got float64) {
	t.Helper()
	want := c.Moments(string(kind))[highprec.Order(q)]
	if err := c.Error(string(kind), highprec.Order(q), got); !(err <= 1e-6 || math.Abs(got/want-1) <= 1e-11) {
		t.Errorf("%s %v = %g, want %g (error %.1g) for %s %+v", kind, q, got, want, err, c.Name, c.Prior)
	}
}

func TestFormulasHoldForAnyPrior(t *testing.T) {
	for _, coords := range []Coords{LPC, MPC} {
		d, r := newDerivation(coords), rand.New(rand.NewPCG(3, 0))
		var cases []highprec.Case
		for _, family := range highprec.Families() {
			cases = append(cases, solve(coords, family.Draw(r), 6))
		}
		for _, kind := range kinds() {
			for _, q := range ordersBetween(1, 6) {
				e := d.formula(kind, q)
				for _, c := range cases {
					checkMoment(t, c, kind, q, evaluate(t, e, c.Prior))
				}
			}
		}
	}
}

func TestFormulasHoldAtHighOrders(t *testing.T) {
	for coords, orders := range map[Coords][]Order{
		LPC: {{0, 10, 0, 0}, {0, 4, 6, 0}, {2, 3, 2, 3}},
		MPC: {{0, 8, 0, 0}, {1, 3, 3, 1}},
	} {
		d, c := newDerivation(coords), solve(coords, reference(t)[3].Prior, orders[0].Total())
		for _, kind := range kinds() {
			for _, q := range orders {
				checkMoment(t, c, kind, q, evaluate(t, d.formula(kind, q), c.Prior))
			}
		}
	}
}

func TestCumulantsHoldForAVagueBearing(t *testing.T) {
	d, p := newDerivation(LPC), reference(t)[1].Prior
	for n, variance := range map[int]float64{5: 25, maxDeflated: 25, 7: bearingVarianceLimit(7), 9: bearingVarianceLimit(9)} {
		p.Sigma[bearing][bearing] = variance
		c := p.LPC(n)
		for _, q := range []Order{{0, n, 0, 0}, {0, 2, n - 2, 0}} {
			for _, kind := range []Kind{Central, Cumulant} {
				f := d.single(kind, q[:])
				checkMoment(t, c, kind, q, evaluate(t, f.cells[0].value, p))
				if statesLimit := strings.Contains(f.doc, "only while sigma[0][0]"); statesLimit != (n > maxDeflated) {
					t.Errorf("%s %v has the comment %q", kind, q, f.doc)
				}
			}
		}
	}
}

// mild returns a prior with no heavy tail and no cancellation, for checks in float64.
func mild(r *rand.Rand) (p highprec.Prior, root *mat.TriDense) {
	p.DV = [2]float64{r.NormFloat64(), r.NormFloat64()}
	root = mat.NewTriDense(4, mat.Lower, nil)
	for j := range p.Mu {
		p.Mu[j] = r.Float64()
		for k := range j + 1 {
			root.SetTri(j, k, 0.1*r.NormFloat64())
		}
	}
	var cov mat.Dense
	cov.Mul(root, root.T())
	for j := range p.Sigma {
		mat.Row(p.Sigma[j][:], j, &cov)
	}
	return p, root
}

// turn returns the state after the turn, for standard normal draws z.
func turn(coords Coords, p highprec.Prior, root *mat.TriDense, z [4]float64) [4]float64 {
	x := p.Mu
	for j := range x {
		for k := range j + 1 {
			x[j] += root.At(j, k) * z[k]
		}
	}
	s := x[distance]
	if coords == LPC {
		s = math.Exp(-s)
	}
	sin, cos := math.Sincos(x[bearing])
	x[bearingRate] -= s * (p.DV[0]*cos - p.DV[1]*sin)
	x[rangeRate] -= s * (p.DV[0]*sin + p.DV[1]*cos)
	return x
}

func powers(x [4]float64, q Order) float64 {
	product := 1.0
	for k, n := range q {
		for range n {
			product *= x[k]
		}
	}
	return product
}

func TestRawMomentsMatchSampling(t *testing.T) {
	const samples = 100_000
	r, orders := rand.New(rand.NewPCG(4, 0)), ordersBetween(1, 4)
	for _, coords := range []Coords{LPC, MPC} {
		p, root := mild(r)
		sums, squares := make([]float64, len(orders)), make([]float64, len(orders))
		for range samples {
			x := turn(coords, p, root, [4]float64{r.NormFloat64(), r.NormFloat64(), r.NormFloat64(), r.NormFloat64()})
			for i, q := range orders {
				y := powers(x, q)
				sums[i], squares[i] = sums[i]+y, squares[i]+y*y
			}
		}
		d := newDerivation(coords)
		for i, q := range orders {
			mean := sums[i] / samples
			standardError := math.Sqrt((squares[i]/samples - mean*mean) / samples)
			if diff := cmp.Diff(mean, evaluate(t, d.formula(Raw, q), p), cmpopts.EquateApprox(0, 4*standardError)); diff != "" {
				t.Errorf("%s %v (-sampled +derived):\n%s", coords, q, diff)
			}
		}
	}
}

func TestMPCMatchesQuadrature(t *testing.T) {
	const n = 14
	nodes, weights := make([]float64, n), make([]float64, n)
	quad.Hermite{}.FixedLocations(nodes, weights, math.Inf(-1), math.Inf(1))
	p, root := mild(rand.New(rand.NewPCG(5, 0)))
	var states [][4]float64
	var masses []float64
	for at := range (Order{n - 1, n - 1, n - 1, n - 1}).parts() {
		var z [4]float64
		mass := 1.0
		for k, i := range at {
			z[k], mass = math.Sqrt2*nodes[i], mass*weights[i]/math.SqrtPi
		}
		states, masses = append(states, turn(MPC, p, root, z)), append(masses, mass)
	}
	expect := func(q Order, about [4]float64) (sum float64) {
		for i, x := range states {
			sum += masses[i] * powers([4]float64{x[0] - about[0], x[1] - about[1], x[2] - about[2], x[3] - about[3]}, q)
		}
		return sum
	}
	var origin, mean [4]float64
	for k := range mean {
		mean[k] = expect(Order{}.plus(k, 1), origin)
	}

	d := newDerivation(MPC)
	for _, q := range ordersBetween(1, 5) {
		want := []float64{expect(q, origin), expect(q, mean)}
		got := []float64{evaluate(t, d.formula(Raw, q), p), evaluate(t, d.formula(Central, q), p)}
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-9, 1e-13)); diff != "" {
			t.Errorf("raw and central %v (-quadrature +derived):\n%s", q, diff)
		}
	}
}

func TestTheTwoDerivationsAgree(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 0))
	for _, coords := range []Coords{LPC, MPC} {
		d := newDerivation(coords)
		var moments algebra.Memo[Order, algebra.Complex]
		var moment func(Order) algebra.Complex
		moment = func(q Order) algebra.Complex {
			return moments.Get(q, func() algebra.Complex {
				return momentFromCumulants(q, func(p Order) algebra.Complex { return algebra.Real(sym.Group(d.cumulants.cumulant(p))) }, moment)
			})
		}
		for _, q := range ordersBetween(1, 6) {
			p, _ := mild(r)
			if diff := cmp.Diff(evaluate(t, d.formula(Raw, q), p), evaluate(t, moment(q).Re, p), cmpopts.EquateApprox(1e-10, 1e-13)); diff != "" {
				t.Errorf("%s %v (-recursion +cumulants):\n%s", coords, q, diff)
			}
		}
	}
}
