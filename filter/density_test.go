package filter_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"

	"github.com/logpolar-go/logpolar/filter"
)

// A turnSampler draws states from a strongly correlated prior, and turns them
// in Cartesian coordinates, which shares nothing with the code under test.
type turnSampler struct {
	prior  filter.Gaussian
	normal *distmv.Normal
	change r2.Vec
}

func newTurnSampler(t *testing.T, mean [4]float64) turnSampler {
	t.Helper()
	root := mat.NewDense(4, 4, []float64{0.3, 0, 0, 0, 0.3, 0.4, 0, 0, -0.2, 0.1, 0.4, 0, 0.2, -0.3, 0.2, 0.3})
	var cov mat.SymDense
	cov.SymOuterK(1, root)
	normal, ok := distmv.NewNormal(mean[:], &cov, rand.NewPCG(1, 2))
	if !ok {
		t.Fatal("the prior is singular")
	}
	s := turnSampler{filter.Gaussian{Mean: mean}, normal, r2.Vec{X: 0.8, Y: -1.1}}
	for i := range s.prior.Cov {
		mat.Row(s.prior.Cov[i][:], i, &cov)
	}
	return s
}

func (s turnSampler) turn(x filter.MPC) filter.MPC {
	return x.Cartesian().Sub(filter.Cartesian{Velocity: s.change}).MPC()
}

func (s turnSampler) lpc() filter.LPC {
	return s.turn(filter.LPCOf([4]float64(s.normal.Rand(nil))).MPC()).LPC()
}

func (s turnSampler) unturnedMPC() filter.MPC {
	x := s.normal.Rand(nil)
	return filter.MPC{Bearing: x[0], BearingRate: x[1], LogRangeRate: x[2], InverseRange: x[3]}
}

func (s turnSampler) distributions(t *testing.T) (filter.TurnedLPC, filter.TurnedMPC) {
	t.Helper()
	lpc, err := filter.NewTurnedLPC(s.prior, s.change)
	if err != nil {
		t.Fatal(err)
	}
	mpc, err := filter.NewTurnedMPC(s.prior.Mean, s.prior.Cov, s.change)
	if err != nil {
		t.Fatal(err)
	}
	return lpc, mpc
}

// The share of samples in a box must be the density's integral over that box.
func TestTurnedDensitiesMatchSampling(t *testing.T) {
	s := newTurnSampler(t, [4]float64{3, 0.2, -0.1, 0.2}) // across the wrap, and often with s < 0
	lpc, mpc := s.distributions(t)
	drawLPC := func() [4]float64 { return s.lpc().Vector() }
	atLPC := func(x [4]float64) float64 { return lpc.LogDensity(filter.LPCOf(x)) }
	drawMPC := func() [4]float64 {
		x := s.turn(s.unturnedMPC())
		return [4]float64{x.Bearing, x.BearingRate, x.LogRangeRate, x.InverseRange}
	}
	atMPC := func(x [4]float64) float64 {
		return mpc.LogDensity(filter.MPC{Bearing: x[0], BearingRate: x[1], LogRangeRate: x[2], InverseRange: x[3]})
	}
	for _, c := range []struct {
		name       string
		draw       func() [4]float64
		logDensity func([4]float64) float64
		low, high  [4]float64
	}{
		{"LPC", drawLPC, atLPC, [4]float64{2.6, 0.5, -1.6, -0.2}, [4]float64{3.1, 1.5, -0.6, 0.6}},
		{"LPC past the wrap", drawLPC, atLPC, [4]float64{-3.1, 0.5, -1.6, 0}, [4]float64{-2.6, 1.5, -0.6, 0.8}},
		{"MPC", drawMPC, atMPC, [4]float64{2.6, 0, -1, 0}, [4]float64{3.1, 1, 0, 0.6}},
		{"MPC folded", drawMPC, atMPC, [4]float64{-0.6, -0.5, -0.4, 0}, [4]float64{0, 0.5, 0.6, 0.6}},
	} {
		const samples, cells = 100_000, 14
		var share, integral float64
		for range samples {
			x, inside := c.draw(), 1.0
			for k := range x {
				if x[k] < c.low[k] || x[k] > c.high[k] {
					inside = 0
				}
			}
			share += inside / samples
		}
		for cell := range cells * cells * cells * cells {
			x, volume := c.low, 1.0
			for k := range x {
				width := (c.high[k] - c.low[k]) / cells
				x[k] += (float64(cell%cells) + 0.5) * width
				cell, volume = cell/cells, volume*width
			}
			integral += volume * math.Exp(c.logDensity(x))
		}
		if share < 0.03 || math.Abs(integral-share) > 4*math.Sqrt(share/samples) {
			t.Errorf("%s: the box holds %.4f of the samples, and %.4f of the density", c.name, share, integral)
		}
	}
}

// Whitened by their conditional distribution, samples must be standard normal,
// and unrelated to what was given.
func TestTurnedConditionalsMatchSampling(t *testing.T) {
	s := newTurnSampler(t, [4]float64{3, 0.2, -0.1, 4}) // s is never negative
	_, mpc := s.distributions(t)
	t.Run("MPC", func(t *testing.T) {
		checkWhitened(t, func() (given, x, mean, cov []float64) {
			y := s.turn(s.unturnedMPC())
			m, c := mpc.Given(y.Bearing)
			return []float64{math.Sin(y.Bearing)}, []float64{y.BearingRate, y.LogRangeRate, y.InverseRange},
				m[:], append(append(c[0][:], c[1][:]...), c[2][:]...)
		})
	})
	s = newTurnSampler(t, [4]float64{3, 0.2, -0.1, -0.5})
	lpc, _ := s.distributions(t)
	t.Run("LPC", func(t *testing.T) {
		checkWhitened(t, func() (given, x, mean, cov []float64) {
			y := s.lpc()
			m, c := lpc.Given(y.Bearing, y.LogRange)
			return []float64{math.Sin(y.Bearing), y.LogRange}, []float64{y.BearingRate, y.LogRangeRate},
				m[:], append(c[0][:], c[1][:]...)
		})
	})
}

func checkWhitened(t *testing.T, draw func() (given, x, mean, cov []float64)) {
	t.Helper()
	const samples = 20_000
	var rows []float64
	var size int
	for range samples {
		given, x, mean, cov := draw()
		size = len(x)
		var factor mat.Cholesky
		if !factor.Factorize(mat.NewSymDense(size, cov)) {
			t.Fatalf("the covariance %v is not positive definite", cov)
		}
		z := mat.NewVecDense(size, x)
		z.SubVec(z, mat.NewVecDense(size, mean))
		if err := z.SolveVec(factor.RawU().TTri(), z); err != nil {
			t.Fatal(err)
		}
		rows = append(append(rows, x...), given...)
	}
	data := mat.NewDense(samples, len(rows)/samples, rows)
	var cov mat.SymDense
	stat.CovarianceMatrix(&cov, data, nil)

	tolerance := 5 / math.Sqrt(samples)
	for i := range size {
		if mean := stat.Mean(mat.Col(nil, i, data), nil); math.Abs(mean) > tolerance {
			t.Errorf("whitened coordinate %d has mean %.3f", i, mean)
		}
		want := make([]float64, cov.SymmetricDim())
		want[i] = 1
		if diff := cmp.Diff(want, mat.Row(nil, i, &cov), cmpopts.EquateApprox(0, tolerance)); diff != "" {
			t.Errorf("covariances of whitened coordinate %d (-want +got):\n%s", i, diff)
		}
	}
}

func TestFoldKeepsTheCartesianState(t *testing.T) {
	s := newTurnSampler(t, [4]float64{3, 0.2, -0.1, 0})
	_, mpc := s.distributions(t)
	for range 100 {
		x := s.unturnedMPC()
		folded := x.Fold()
		if diff := cmp.Diff(x.Cartesian(), folded.Cartesian(), cmpopts.EquateApprox(1e-9, 1e-9)); diff != "" || folded.InverseRange < 0 {
			t.Fatalf("%v folds to %v (-before +after):\n%s", x, folded, diff)
		}
		if impossible := math.IsInf(mpc.LogDensity(x), -1); impossible != (x.InverseRange < 0) {
			t.Fatalf("the log density at %v is %g", x, mpc.LogDensity(x))
		}
	}
}

func TestTurnedRefusesBadArguments(t *testing.T) {
	for cause, spoil := range map[string]func(*turnSampler){
		"dv[1] is +Inf":         func(s *turnSampler) { s.change.Y = math.Inf(1) },
		"mu[2] is NaN":          func(s *turnSampler) { s.prior.Mean[2] = math.NaN() },
		"sigma[3][1] is NaN":    func(s *turnSampler) { s.prior.Cov[3][1] = math.NaN() },
		"not symmetric":         func(s *turnSampler) { s.prior.Cov[0][2] += 0.01 },
		"not positive definite": func(s *turnSampler) { s.prior.Cov[3][3] = 0.1 },
	} {
		s := newTurnSampler(t, [4]float64{})
		spoil(&s)
		_, errLPC := filter.NewTurnedLPC(s.prior, s.change)
		_, errMPC := filter.NewTurnedMPC(s.prior.Mean, s.prior.Cov, s.change)
		for _, err := range []error{errLPC, errMPC} {
			if err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("got %v, want an error that says %q", err, cause)
			}
		}
	}
}
