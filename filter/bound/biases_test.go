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

// Two stations see a still target at right angles. Each fixes one coordinate,
// to its range times the error in its mean bearing.
func TestStillTargetFromTwoBiasedStations(t *testing.T) {
	const noise, bias, n = 0.05, 0.02, 30
	b, err := bound.NewStill(filter.Config{BearingNoise: noise, BiasError: bias, RangeError: 1e100})
	if err != nil {
		t.Fatal(err)
	}
	var cov bound.Cov
	for k := range 2 * n {
		place := []r2.Vec{{Y: -1000}, {X: -3000}}[k%2]
		if cov, err = b.Update(filter.Observation{Time: float64(k), Sensor: k % 2, Ownship: filter.Cartesian{Position: place}}, r2.Vec{}); err != nil {
			t.Fatal(err)
		}
	}
	angle := math.Sqrt(noise*noise/n + bias*bias)
	near(t, "error east", cov.RangeError(r2.Vec{X: 1}), 1000*angle, 1e-4)
	near(t, "error north", cov.RangeError(r2.Vec{Y: 1}), 3000*angle, 1e-4)
}

// Without process noise, the bound is the inverse of one information matrix, in
// the target's last state and the biases.
func TestBiasesAgainstOneInformationMatrix(t *testing.T) {
	const steps, dt, sensors = 45, 20.0, 3
	config := filter.Config{BearingNoise: 0.02, BiasError: 0.03, RangeError: 0.6, MaxSpeed: 5}
	b := newBound(t, config)
	information := mat.NewSymDense(4+sensors, nil)
	add := func(spread float64, gradient map[int]float64) {
		h := mat.NewVecDense(4+sensors, nil)
		for i, x := range gradient {
			h.SetVec(i, x)
		}
		information.SymRankOne(information, 1/(spread*spread), h)
	}
	add(config.MaxSpeed, map[int]float64{2: 1})
	add(config.MaxSpeed, map[int]float64{3: 1})
	for i := range sensors {
		add(config.BiasError, map[int]float64{4 + i: 1})
	}

	var got bound.Cov
	for k := range steps {
		time, sensor := float64(k)*dt, (k+2)%sensors
		place := []r2.Vec{{X: 4 * time}, {X: 5000, Y: 500}, {X: -2000, Y: 1000}}[sensor]
		target := r2.Vec{X: 1000 - 3*time, Y: 6000 + time}
		var err error
		if got, err = b.Update(filter.Observation{Time: time, Sensor: sensor, Ownship: filter.Cartesian{Position: place}}, target); err != nil {
			t.Fatal(err)
		}
		sight, before := r2.Sub(target, place), time-(steps-1)*dt
		s := r2.Scale(1/r2.Norm2(sight), sight)
		add(config.BearingNoise, map[int]float64{0: s.Y, 1: -s.X, 2: s.Y * before, 3: -s.X * before, 4 + sensor: 1})
		if k == 0 {
			add(math.Sqrt(math.Log1p(0.36)), map[int]float64{0: s.X, 1: s.Y, 2: s.X * before, 3: s.Y * before})
		}
	}
	var want mat.Dense
	if err := want.Inverse(information); err != nil {
		t.Fatal(err)
	}
	for i := range got {
		if diff := cmp.Diff(want.RawRowView(i)[:4], got[i][:], cmpopts.EquateApprox(1e-7, 0)); diff != "" {
			t.Errorf("row %d (-want +got):\n%s", i, diff)
		}
	}
}
