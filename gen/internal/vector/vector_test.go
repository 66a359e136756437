package vector_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/logpolar-go/logpolar/gen/internal/vector"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// exactExp returns the parts of exp(a + ib) to over 60 digits. It sums the
// series for a tiny share of the argument, and squares that back.
func exactExp(a, b float64) (re, im *big.Float) {
	const halvings, terms = 45, 16
	of, long := big.NewFloat, func() *big.Float { return new(big.Float).SetPrec(320) }
	times := func(p, q *big.Float) {
		rp, iq, rq, ip := long().Mul(re, p), long().Mul(im, q), long().Mul(re, q), long().Mul(im, p)
		re, im = rp.Sub(rp, iq), rq.Add(rq, ip)
	}
	re, im = of(1), long()
	for n := float64(terms); n > 0; n-- {
		times(long().Quo(of(a), of(n*(1<<halvings))), long().Quo(of(b), of(n*(1<<halvings))))
		re.Add(re, of(1))
	}
	for range halvings {
		times(re, im)
	}
	return re, im
}

// ulps returns the error of got, in units of the last place.
func ulps(got float64, want *big.Float) float64 {
	rounded, _ := want.Float64()
	gap := big.NewFloat(math.Nextafter(math.Abs(rounded), math.Inf(1)) - math.Abs(rounded))
	difference := new(big.Float).Sub(want, big.NewFloat(got))
	units, _ := difference.Quo(difference, gap).Float64()
	return math.Abs(units)
}

func TestElementaryFunctions(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	j := job{outputs: []*sym.Expr{sym.Exp(x), sym.Expm1(x), sym.Sin(y), sym.Cos(y)}}
	var want [][4]*big.Float
	add := func(exponent, angle float64) {
		j.xs, j.ys = append(j.xs, exponent), append(j.ys, angle)
		exp, _ := exactExp(exponent, 0)
		cos, sin := exactExp(0, angle)
		want = append(want, [4]*big.Float{exp, new(big.Float).Sub(exp, big.NewFloat(1)), sin, cos})
	}
	add(0, 0)
	add(707.9, 1)
	add(-707.9, -1)
	add(1, 9.99e8)
	between := func(low, high float64) float64 {
		return math.Copysign(low*math.Pow(high/low, r.Float64()), r.NormFloat64())
	}
	for range 400 {
		add(between(1e-20, 490), between(1e-20, 7e8))
		add(2*r.NormFloat64(), 4*r.NormFloat64())
		// Here the reduced argument is greatest or, for the angle, all but cancels.
		add(math.Round(between(1, 1400))*math.Ln2/2, math.Round(between(1, 8e8))*math.Pi/4)
	}

	execute(t, []job{j}, func(t *testing.T, j job, outputs [][]float64) {
		for k, got := range outputs {
			worst := 0.0
			for i := range got {
				err := ulps(got[i], want[i][k])
				if worst = max(worst, err); !(err < 2) {
					t.Fatalf("%v at x = %v, y = %v is %v, and should be %.20g", j.outputs[k], j.xs[i], j.ys[i], got[i], want[i][k])
				}
			}
			t.Logf("%v: %.2f units", j.outputs[k], worst)
		}
	})
}

func TestLanesAreLeftBeyondTheirBounds(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	outside := [][2]float64{{709, 1}, {-709, 1}, {inf, 1}, {-inf, 1}, {nan, 1}, {1, 1.1e9}, {1, -1e300}, {1, inf}, {1, nan}, {1, 0}, {1, 0.01}, {1, -0.009}}
	j := job{outputs: []*sym.Expr{sym.Exp(x), sym.Cos(y)}, limits: []*sym.Expr{sym.Div(sym.Rat(1, 100), y)}}
	const period = 11 // so that they visit every lane
	for i := range 8 * period * len(outside) {
		point := [2]float64{2, 3}
		if i%period == 0 {
			point = outside[i/period/8]
		}
		j.xs, j.ys = append(j.xs, point[0]), append(j.ys, point[1])
	}
	execute(t, []job{j}, func(t *testing.T, j job, outputs [][]float64) {
		for i, first := range outputs[0] {
			if wanted := i%period == 0; (first == left) != wanted || wanted && math.Float64bits(outputs[1][i]) != math.Float64bits(j.xs[i]) {
				t.Errorf("lane %d, with x = %v and y = %v, gave %v and %v", i, j.xs[i], j.ys[i], first, outputs[1][i])
			}
		}
	})
}

// randomJob builds each value from any earlier ones, so that many are live at
// once. Every step keeps its value within ±1.
func randomJob(r *rand.Rand, steps int) job {
	values := []*sym.Expr{x, y, sym.Rat(-3, 7)}
	pick := func() *sym.Expr { return values[r.IntN(len(values))] }
	j := job{outputs: []*sym.Expr{sym.Rat(-1, 3), y, y, sym.Neg(x)}}
	for range steps {
		a, b, c := pick(), pick(), pick()
		half, square := sym.Rat(1, 2), sym.Pow(a, 2)
		choices := []*sym.Expr{
			sym.Mul(half, sym.Group(sym.Add(sym.Mul(a, b), c))), sym.Mul(half, sym.Group(sym.Sub(sym.Mul(a, b), c))),
			sym.Mul(half, sym.Group(sym.Sub(c, sym.Mul(a, b)))), sym.Mul(half, sym.Group(sym.Add(square, a))),
			sym.Sub(sym.Mul(sym.Int(2), square), sym.Int(1)), sym.Div(b, sym.Add(square, sym.Int(1))),
			sym.Sub(sym.Sqrt(sym.Add(a, sym.Int(2))), sym.Int(1)),
			[]*sym.Expr{sym.Sin(a), sym.Cos(a), sym.Exp(sym.Neg(square)), sym.Expm1(sym.Neg(square))}[r.IntN(4)],
		}
		values = append(values, sym.Group(choices[r.IntN(len(choices))]))
		if r.IntN(3) == 0 {
			j.outputs = append(j.outputs, pick())
		}
	}
	for range 11 {
		j.xs, j.ys = append(j.xs, 2*r.Float64()-1), append(j.ys, 2*r.Float64()-1)
	}
	return j
}

func TestRandomPrograms(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	var jobs []job
	for _, steps := range []int{0, 1, 5, 20, 50, 100, 200, 400, 800} {
		jobs = append(jobs, randomJob(r, steps), randomJob(r, steps))
	}
	execute(t, jobs, func(t *testing.T, j job, outputs [][]float64) {
		for k, e := range j.outputs {
			for i, got := range outputs[k] {
				want, err := e.Eval(map[string]float64{"x": j.xs[i], "y": j.ys[i]})
				if must(t, err); !(math.Abs(got-want) < 1e-12) {
					t.Fatalf("output %d of %d, in lane %d, is %v and should be %v", k, len(outputs), i, got, want)
				}
			}
		}
	})
}

func TestASymbolNeedsAColumn(t *testing.T) {
	_, err := vector.Compile("p", []vector.Kernel{{Name: "k", Program: sym.Compile(sym.Mul(x, y)), Inputs: []string{"x"}, Outputs: []string{"z"}}})
	if err == nil || !strings.Contains(err.Error(), "y has no vector form") {
		t.Errorf("got the error %v", err)
	}
}
