package filter

import (
	"fmt"
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/internal/fixed"
)

func TestCovarianceStaysPositiveDefiniteWithoutATurn(t *testing.T) {
	for _, q := range []float64{0, 1e-5, 1e-2} {
		for _, noise := range []float64{1e-5, 0.03} {
			for _, relative := range []r2.Vec{{}, {X: 3, Y: -1}} {
				t.Run(fmt.Sprint(q, noise, relative), func(t *testing.T) {
					c := DefaultConfig()
					c.ProcessNoise, c.BearingNoise = q, noise
					checkLongLeg(t, c, relative)
				})
			}
		}
	}
}

func checkLongLeg(t *testing.T, c Config, relativeVelocity r2.Vec) {
	d := newDice(9)
	tracker, err := NewCFE(c)
	if err != nil {
		t.Fatal(err)
	}
	for i := range 100_000 {
		time, velocity := float64(i), r2.Vec{X: 4, Y: 3}
		sight := r2.Add(r2.Vec{Y: 15e3}, r2.Scale(time, relativeVelocity))
		e, err := tracker.Update(Observation{
			Time: time, Bearing: math.Atan2(sight.X, sight.Y) + c.BearingNoise*d.NormFloat64(),
			Ownship: Cartesian{r2.Scale(time, velocity), velocity},
		})
		if err != nil {
			t.Fatal(err)
		}
		if _, ok := fixed.Cholesky(&e.State.Cov); !ok || e.Status == OK {
			t.Fatalf("step %d: positive definite %v, estimate %+v", i, ok, e)
		}
	}
}

// A current that the logged velocity leaves out displaces each step by too
// little to see. Dropping those displacements would bias the range.
func TestSmallDisplacementsAddUp(t *testing.T) {
	c := closeGuess()
	c.BearingNoise = 0.01
	tracker, err := NewCFE(c)
	if err != nil {
		t.Fatal(err)
	}
	var e Estimate
	var want Gaussian // takes in every displacement at once
	for i := range 3000 {
		time := float64(i)
		ownship := Cartesian{Position: r2.Vec{X: 0.3 * math.Abs(time-1500), Y: 2 * time}, Velocity: r2.Vec{Y: 2}}
		o := Observation{Time: time, Bearing: math.Atan2(-ownship.Position.X, 12e3), Ownship: ownship}
		if i == 0 {
			want = c.Start(o)
		} else {
			want = want.Predict(ManoeuvreBetween(e.Ownship, ownship, 1), c.ProcessNoise).Update(o.Bearing, c.BearingNoise)
		}
		if e, err = tracker.Update(o); err != nil {
			t.Fatal(err)
		}
	}
	if diff := cmp.Diff(want, e.State, closeGaussians(0.05)); diff != "" {
		t.Error(diff)
	}
}

// BenchmarkStep is one prediction and update on a straight leg, through the
// public interface: input checks, outlier gate and monitor included.
func BenchmarkStep(b *testing.B) {
	c := DefaultConfig()
	tracker, err := NewCFE(c)
	if err != nil {
		b.Fatal(err)
	}
	d := newDice(10)
	var errors [1024]float64
	for i := range errors {
		errors[i] = c.BearingNoise * d.NormFloat64()
	}
	o := Observation{Ownship: Cartesian{Velocity: r2.Vec{X: 4, Y: 3}}}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		o.Time, o.Bearing = o.Time+1, 1+errors[i%len(errors)]
		o.Ownship.Position = r2.Scale(o.Time, o.Ownship.Velocity)
		if _, err := tracker.Update(o); err != nil {
			b.Fatal(err)
		}
	}
}

var benchmarkSum float64

// BenchmarkTextbookTranscendentals is only the 8 arctangents, 8 logarithms and
// one exponential of a textbook step, on arguments like those that it meets.
func BenchmarkTextbookTranscendentals(b *testing.B) {
	d := newDice(11)
	var points [8]r2.Vec
	for i := range points {
		points[i] = d.vec(1e-3)
	}
	for b.Loop() {
		sum := math.Exp(-18 + points[0].X)
		for _, p := range &points {
			sum += math.Atan2(p.Y, 1+p.X) + math.Log((1+p.X)*(1+p.X)+p.Y*p.Y)
		}
		benchmarkSum = sum
	}
}
