package batchfit_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/bound"
	"github.com/logpolar-go/logpolar/internal/simulation/batchfit"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
)

// With exact bearings the fit must find the truth from a wrong first guess,
// and its variance must be the Cramér-Rao bound.
func TestExactBearings(t *testing.T) {
	source, err := scenario.Load("random")
	if err != nil {
		t.Fatal(err)
	}
	for n := range 100 {
		s := source.Draw(1, n)
		noise := s.Sensor.Noise
		s.Sensor.Noise, s.Target.ProcessNoise = 0, 0
		run := s.Simulate(1, n)
		run.Settings.BearingNoise = noise
		e, err := batchfit.Fit(run.Settings.Config, run.Observations)
		if err != nil {
			t.Fatalf("run %d: %v", n, err)
		}

		limit, err := bound.New(filter.Config{BearingNoise: noise, RangeError: 1e9, MaxSpeed: 1e3})
		if err != nil {
			t.Fatal(err)
		}
		var cov bound.Cov
		for i, o := range run.Observations {
			if cov, err = limit.Update(o, run.Truth[i].Position); err != nil {
				t.Fatal(err)
			}
		}
		miss := r2.Norm(r2.Sub(e.Target().Position, run.Truth[len(run.Truth)-1].Position))
		if miss > 0.05*cov.PositionError() {
			t.Errorf("run %d: %.3g m off, where the bound is %.3g m", n, miss, cov.PositionError())
		}
		if ratio := bound.Cov(e.CartesianCov()).PositionError() / cov.PositionError(); math.Abs(ratio-1) > 0.01 {
			t.Errorf("run %d: the fit's spread is %.4f times the bound", n, ratio)
		}
	}
}

func TestUnobservableRangeStaysAtTheGuess(t *testing.T) {
	config := filter.DefaultConfig()
	for _, n := range []int{1, 2, 50} {
		observations := make([]filter.Observation, n)
		for i := range observations {
			observations[i] = filter.Observation{Time: float64(10 * i), Bearing: 0.002 * float64(i)}
		}
		if e, err := batchfit.Fit(config, observations); err != nil || math.Abs(e.Range()/config.Range-1) > 0.01 {
			t.Errorf("%d bearings: range %v, error %v", n, e.Range(), err)
		}
	}
}
