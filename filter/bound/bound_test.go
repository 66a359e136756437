package bound_test

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/bound"
)

func newBound(t *testing.T, config filter.Config) *bound.Bound {
	t.Helper()
	b, err := bound.New(config)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func update(t *testing.T, b *bound.Bound, time float64, ownship r2.Vec, targets ...r2.Vec) bound.Cov {
	t.Helper()
	cov, err := b.Update(filter.Observation{Time: time, Ownship: filter.Cartesian{Position: ownship}}, targets...)
	if err != nil {
		t.Fatal(err)
	}
	return cov
}

func near(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if !cmp.Equal(got, want, cmpopts.EquateApprox(share, 0)) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

// Two bearing lines that cross at an angle γ fix a point to within
// σ·√(r₁² + r₂²)/sin γ.
func TestCrossFix(t *testing.T) {
	const noise, first, second, gamma = 0.001, 4000, 7000, 0.6
	b := newBound(t, filter.Config{BearingNoise: noise, RangeError: 1e6, MaxSpeed: 1})
	update(t, b, 0, r2.Vec{Y: -first}, r2.Vec{})
	cov := update(t, b, 0, r2.Vec{X: second * math.Sin(gamma), Y: -second * math.Cos(gamma)}, r2.Vec{})
	near(t, "position error", cov.PositionError(), noise*math.Hypot(first, second)/math.Sin(gamma), 1e-6)
}

// On a steady bearing, the position across it is the end of a fitted line,
// whose variance is s²(4n − 2)/(n(n + 1)). Along it nothing is learnt.
func TestSteadyBearing(t *testing.T) {
	const noise, distance, n, step, speed, rangeError = 0.002, 5000, 30, 10, 1000, 0.3
	b := newBound(t, filter.Config{BearingNoise: noise, RangeError: rangeError, MaxSpeed: speed})
	target := r2.Vec{X: 0.6 * distance, Y: 0.8 * distance}
	var cov bound.Cov
	for k := range n {
		cov = update(t, b, float64(k*step), r2.Vec{}, target)
	}
	near(t, "error across", cov.RangeError(r2.Vec{X: 0.8, Y: -0.6}), noise*distance*math.Sqrt((4*n-2.0)/(n*(n+1))), 1e-5)
	near(t, "error along", cov.RangeError(target), math.Hypot(distance*math.Sqrt(math.Log1p(rangeError*rangeError)), speed*(n-1)*step), 1e-9)
}

func TestAgainstInformationRecursion(t *testing.T) {
	const dt = 20
	config := filter.Config{BearingNoise: 0.02, RangeError: 0.4, MaxSpeed: 5, ProcessNoise: 0.003}
	q := config.ProcessNoise
	f := mat.NewDense(4, 4, []float64{1, 0, dt, 0, 0, 1, 0, dt, 0, 0, 1, 0, 0, 0, 0, 1})
	a, c, d := q*dt*dt*dt/3, q*dt*dt/2, q*dt
	noise := mat.NewDense(4, 4, []float64{a, 0, c, 0, 0, a, 0, c, c, 0, d, 0, 0, c, 0, d})
	invert := func(m *mat.Dense) {
		if err := m.Inverse(m); err != nil {
			t.Fatal(err)
		}
	}

	b := newBound(t, config)
	got := update(t, b, 0, r2.Vec{}, r2.Vec{Y: 3000})
	want := mat.DenseCopyOf(mat.NewDiagDense(4, []float64{60 * 60, 3000 * 3000 * math.Log(1.16), 25, 25}))
	for k := 1.0; k <= 40; k++ {
		ownship := r2.Vec{X: 80 * min(k, 20), Y: 80 * max(k-20, 0)}
		targets := []r2.Vec{{X: -30 * k, Y: 3000}, {X: -35 * k, Y: 3000 + 10*k}, {X: -20 * k, Y: 3000 - 15*k}}
		got = update(t, b, k*dt, ownship, targets...)

		want.Product(f, mat.DenseCopyOf(want), f.T())
		want.Add(want, noise)
		invert(want)
		for _, target := range targets {
			s := r2.Sub(target, ownship)
			h := mat.NewVecDense(4, []float64{s.Y / r2.Norm2(s), -s.X / r2.Norm2(s), 0, 0})
			want.RankOne(want, 1/(3*config.BearingNoise*config.BearingNoise), h, h)
		}
		invert(want)
	}
	for i := range got {
		if diff := cmp.Diff(want.RawRowView(i), got[i][:], cmpopts.EquateApprox(1e-8, 0)); diff != "" {
			t.Errorf("row %d (-want +got):\n%s", i, diff)
		}
	}
}

func TestBadInput(t *testing.T) {
	for _, config := range []filter.Config{
		{},
		{BearingNoise: math.NaN(), RangeError: 1, MaxSpeed: 1},
		{BearingNoise: 1, RangeError: 1, MaxSpeed: 1, ProcessNoise: -1},
	} {
		if _, err := bound.New(config); err == nil {
			t.Errorf("New(%+v) gave no error", config)
		}
	}

	target := r2.Vec{Y: 1000}
	spoilt, fresh := newBound(t, filter.DefaultConfig()), newBound(t, filter.DefaultConfig())
	update(t, spoilt, 10, r2.Vec{}, target)
	update(t, fresh, 10, r2.Vec{}, target)
	for name, bad := range map[string]struct {
		o       filter.Observation
		targets []r2.Vec
	}{
		"no target":      {filter.Observation{Time: 20}, nil},
		"earlier time":   {filter.Observation{Time: 5}, []r2.Vec{target}},
		"negative noise": {filter.Observation{Time: 20, Noise: -1}, []r2.Vec{target}},
		"zero range":     {filter.Observation{Time: 20}, []r2.Vec{target, {}}},
		"NaN position":   {filter.Observation{Time: 20}, []r2.Vec{{X: math.NaN()}}},
	} {
		if _, err := spoilt.Update(bad.o, bad.targets...); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	if diff := cmp.Diff(update(t, fresh, 20, r2.Vec{}, target), update(t, spoilt, 20, r2.Vec{}, target)); diff != "" {
		t.Errorf("an error changed the bound:\n%s", diff)
	}
}
