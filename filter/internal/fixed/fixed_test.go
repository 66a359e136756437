package fixed

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/mat"
)

func matrixOf(m mat.Matrix) (a Matrix) {
	for i := range a {
		mat.Row(a[i][:], i, m)
	}
	return a
}

func TestAgainstGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	draw := func(n int) []float64 {
		values := make([]float64, n)
		for i := range values {
			values[i] = rng.NormFloat64()
		}
		return values
	}
	for range 200 {
		a, x := mat.NewDense(4, 4, draw(16)), mat.NewVecDense(4, draw(4))
		var s mat.SymDense
		s.SymOuterK(1, mat.NewDense(4, 8, draw(32)))

		var product, sandwich mat.Dense
		var applied, solved mat.VecDense
		var cholesky mat.Cholesky
		var lower mat.TriDense
		product.Mul(a, &s)
		sandwich.Product(a, &s, a.T())
		applied.MulVec(a, x)
		cholesky.Factorize(&s)
		cholesky.LTo(&lower)
		if err := cholesky.SolveVecTo(&solved, x); err != nil {
			t.Fatal(err)
		}
		want := []any{matrixOf(&product), matrixOf(&sandwich), Vector(applied.RawVector().Data), matrixOf(&lower), true, Vector(solved.RawVector().Data)}

		fa, fs, fx := matrixOf(a), matrixOf(&s), Vector(x.RawVector().Data)
		l, ok := Cholesky(&fs)
		got := []any{Mul(&fa, &fs), Sandwich(&fa, &fs), Apply(&fa, &fx), l, ok, Solve(&l, fx)}
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-10, 1e-12)); diff != "" {
			t.Fatal(diff)
		}
	}
}

func TestCholeskyRefuses(t *testing.T) {
	for _, corner := range []float64{1, 2, math.NaN()} {
		s := Matrix{{1, 0, 0, corner}, {1: 1}, {2: 1}, {corner, 0, 0, 1}}
		if _, ok := Cholesky(&s); ok {
			t.Errorf("accepted %v", s)
		}
	}
}
