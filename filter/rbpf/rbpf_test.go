package rbpf

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/belief"
	"github.com/logpolar-go/logpolar/filter/internal/fixed"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// sameShape checks means to within a share of want's deviations, and
// covariances to within the same share of their products.
func sameShape(t *testing.T, got, want filter.Gaussian, share float64) {
	t.Helper()
	for i := range want.Mean {
		if math.Abs(got.Mean[i]-want.Mean[i]) > share*math.Sqrt(want.Cov[i][i]) {
			t.Errorf("mean %d is %g, want %g", i, got.Mean[i], want.Mean[i])
		}
		for j := range i + 1 {
			if math.Abs(got.Cov[i][j]-want.Cov[i][j]) > share*math.Sqrt(want.Cov[i][i]*want.Cov[j][j]) {
				t.Errorf("covariance %d, %d is %g, want %g", i, j, got.Cov[i][j], want.Cov[i][j])
			}
		}
	}
}

func started(size int, change func(*filter.Config)) *cloud {
	config := filter.DefaultConfig()
	config.RangeError, config.MaxSpeed = 0.3, 3
	change(&config)
	c := newCloud(config, size, 1)
	c.Start(filter.Observation{Bearing: 1})
	return c
}

// TestPredictionMatchesCartesianMotion draws whole states, velocity and all,
// and moves them in small steps.
func TestPredictionMatchesCartesianMotion(t *testing.T) {
	const size, q, slices = 20_000, 0.1, 20
	steps := []filter.Manoeuvre{
		{VelocityChange: r2.Vec{X: 2}},
		{Duration: 60},
		{Duration: 100, Displacement: r2.Vec{X: 100, Y: -300}, VelocityChange: r2.Vec{X: 3, Y: -5}},
	}
	c := started(size, func(c *filter.Config) { c.ProcessNoise = q })
	random := rand.New(rand.NewPCG(1, 1))
	draw := func(scale float64) r2.Vec {
		return r2.Vec{X: scale * random.NormFloat64(), Y: scale * random.NormFloat64()}
	}
	states := make([]filter.Cartesian, size)
	for i, x := range c.particles {
		states[i] = filter.Cartesian{Position: filter.LPCOf(x).Cartesian().Position, Velocity: draw(c.config.MaxSpeed)}
	}
	for _, m := range steps {
		sums, dt := belief.Moments{Origin: c.centre.Vector()}, m.Duration/slices
		for i := range states {
			s := &states[i]
			for range slices {
				kick := draw(math.Sqrt(q * dt))
				s.Position = r2.Add(s.Position, r2.Scale(dt, r2.Add(s.Velocity, r2.Scale(0.5, kick))))
				s.Velocity = r2.Add(s.Velocity, kick)
			}
			*s = s.Sub(filter.Cartesian{Position: m.Displacement, Velocity: m.VelocityChange})
			x := s.LPC().Vector()
			sums.Add(1, &x)
		}
		c.Predict(m)
		sameShape(t, c.Gaussian(), sums.Gaussian(), 0.06)
	}
}

// TestTemperedUpdateMatchesKalman uses a bearing so precise that hardly a
// particle would survive it in one stage. Bearing and its rate are then nearly
// jointly Gaussian, so the Kalman update is the answer.
func TestTemperedUpdateMatchesKalman(t *testing.T) {
	const noise = 1e-6
	c := started(20_000, func(c *filter.Config) { c.RangeError, c.MaxSpeed = 0.02, 10 })
	c.Predict(filter.Manoeuvre{Duration: 10})
	want := c.Gaussian().Update(1.01, noise)
	if !c.Update(1.01, noise) || c.Fault() != "" {
		t.Fatal("the cloud was lost")
	}
	sameShape(t, c.Gaussian(), want, 0.15)
}

func TestRenewalPartsCopiesAndKeepsACurvedRidge(t *testing.T) {
	c := started(20_000, func(*filter.Config) {})
	// The ridge that a turn leaves: a bearing rate of 10/r, give or take this.
	const thickness = 1e-6
	for i := range c.particles {
		x := &c.particles[i]
		x[polar.BearingRate] = 10*math.Exp(-x[polar.LogRange]) + thickness*c.random.NormFloat64()
		x[polar.LogRangeRate] = 1e-4 * c.random.NormFloat64()
		c.weights[i] *= float64(2 * (i % 2))
	}
	want := c.Gaussian()
	if !c.renew() {
		t.Fatal("the cloud was lost")
	}
	sameShape(t, c.Gaussian(), want, 0.05)

	distinct, square := map[fixed.Vector]bool{}, 0.0
	for i, x := range c.particles {
		off := x[polar.BearingRate] - 10*math.Exp(-x[polar.LogRange])
		distinct[x], square = true, square+c.weights[i]*off*off
	}
	if len(distinct) != len(c.particles) || math.Abs(math.Sqrt(square)/thickness-1) > 0.05 {
		t.Errorf("%d distinct particles, on a ridge %.3g thick", len(distinct), math.Sqrt(square))
	}
}

func TestVantageIsTheMeanTimeAndPlace(t *testing.T) {
	target := filter.Cartesian{Position: r2.Vec{X: 3000, Y: 4000}, Velocity: r2.Vec{X: -2, Y: 1}}
	at := func(time float64) r2.Vec { return r2.Add(target.Position, r2.Scale(time, target.Velocity)) }
	path := []filter.Cartesian{
		{Velocity: r2.Vec{X: 5}},
		{Position: r2.Vec{X: 400, Y: 90}, Velocity: r2.Vec{Y: 5}},
		{Position: r2.Vec{X: 200, Y: 510}, Velocity: r2.Vec{X: -3, Y: 4}},
	}
	var v vantage
	v.observe(0.01)
	for i := 1; i < len(path); i++ {
		v.follow(filter.ManoeuvreBetween(path[i-1], path[i], 100), 8, 0)
		v.observe(0.01)
	}
	now := filter.Cartesian{Position: at(200), Velocity: target.Velocity}.Sub(path[2]).LPC()
	then := now.Move(v.back)
	want := r2.Sub(at(100), r2.Vec{X: 200, Y: 200})
	nearly := cmpopts.EquateApprox(1e-9, 0)
	if diff := cmp.Diff(want, then.Cartesian().Position, nearly) + cmp.Diff(now, then.Move(v.forth()), nearly); diff != "" {
		t.Error(diff)
	}
}

func TestBearingBeyondEveryParticleIsAFault(t *testing.T) {
	c := started(500, func(*filter.Config) {})
	c.Predict(filter.Manoeuvre{Duration: 10})
	if c.Update(1.3, c.config.BearingNoise) && c.Fault() == "" {
		t.Error("the cloud reports no fault")
	}
}

func TestSeedFixesTheEstimates(t *testing.T) {
	last := func(seed uint64) (e filter.Estimate) {
		tracker, err := New(filter.DefaultConfig(), Options{Seed: seed})
		for time := 0.0; err == nil && time < 600; time += 60 {
			e, err = tracker.Update(filter.Observation{Time: time, Bearing: time / 1000})
		}
		if err != nil {
			t.Fatal(err)
		}
		return e
	}
	if first := last(1); first != last(1) || first == last(2) {
		t.Error("the estimates do not depend on the seed, or not on it alone")
	}
}

func TestBadOptionIsNamed(t *testing.T) {
	for _, n := range []int{-1, leastParticles - 1, mostParticles + 1} {
		if _, err := New(filter.DefaultConfig(), Options{Particles: n}); err == nil || !strings.Contains(err.Error(), "Particles") {
			t.Errorf("%d particles: %v", n, err)
		}
	}
}
