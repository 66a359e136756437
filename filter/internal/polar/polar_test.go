package polar_test

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

func TestDerivativesMatchDifferences(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	toCartesian := func(dst, x []float64) {
		c := filter.LPCOf([4]float64(x)).Cartesian()
		copy(dst, []float64{c.Position.X, c.Position.Y, c.Velocity.X, c.Velocity.Y})
	}
	for range 100 {
		c := filter.Cartesian{
			Position: r2.Rotate(r2.Vec{X: 1 + rng.Float64()}, 7*rng.Float64(), r2.Vec{}),
			Velocity: r2.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64()},
		}
		x, want := c.LPC().Vector(), mat.NewDense(4, 4, nil)
		fd.Jacobian(want, toCartesian, x[:], &fd.JacobianSettings{Formula: fd.Central})
		var inverse mat.Dense
		if err := inverse.Inverse(want); err != nil {
			t.Fatal(err)
		}
		forward, backward := polar.PerLPC(c.Position, c.Velocity), polar.PerCartesian(c.Position, c.Velocity)
		for i := range 4 {
			if !mat.EqualApprox(want.RowView(i), mat.NewVecDense(4, forward[i][:]), 1e-7) ||
				!mat.EqualApprox(inverse.RowView(i), mat.NewVecDense(4, backward[i][:]), 1e-7) {
				t.Fatalf("row %d at %+v: got %v and %v", i, c, forward[i], backward[i])
			}
		}
	}
}
