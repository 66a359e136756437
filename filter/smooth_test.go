package filter

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"
)

// With small covariances the problem is linear, and the textbook recursion,
// linearised at the filtered state by differences, must agree.
func TestSmoothingStepMatchesTheTextbook(t *testing.T) {
	d := newDice(13)
	for range 100 {
		const q, shrink = 1e-8, 1e-6
		first := Estimate{State: d.belief(0.1), Ownship: d.ship()}
		for i := range first.State.Cov {
			for j := range first.State.Cov {
				first.State.Cov[i][j] *= shrink
			}
		}
		second := Estimate{Time: 100, Ownship: first.Ownship.Add(Cartesian{d.vec(500), d.vec(3)}), ProcessNoise: q}
		m := ManoeuvreBetween(first.Ownship, second.Ownship, second.Time)
		predicted := first.State
		predicted.predictUnscented(&m, q)
		spread := math.Sqrt(predicted.Cov[bearing][bearing])
		second.State = predicted.Update(predicted.Mean[bearing]+spread, spread)

		jacobian := mat.NewDense(4, 4, nil)
		fd.Jacobian(jacobian, func(dst, x []float64) {
			moved := LPCOf([4]float64(x)).Move(m).Vector()
			copy(dst, moved[:])
		}, first.State.Mean[:], &fd.JacobianSettings{Formula: fd.Central, Step: 1e-7})
		var inverse, gain, change, cov mat.Dense
		if err := inverse.Inverse(denseOf(predicted.Cov)); err != nil {
			t.Fatal(err)
		}
		gain.Product(denseOf(first.State.Cov), jacobian.T(), &inverse)
		change.Sub(denseOf(second.State.Cov), denseOf(predicted.Cov))
		cov.Product(&gain, &change, gain.T())
		want := first.State
		for i := range want.Mean {
			for j := range want.Mean {
				want.Mean[i] += gain.At(i, j) * (second.State.Mean[j] - predicted.Mean[j])
				want.Cov[i][j] += cov.At(i, j)
			}
		}

		got, err := Smooth([]Estimate{first, second})
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, got[0].State, closeGaussians(0.01)); diff != "" {
			t.Fatal(diff)
		}
	}
}

func TestSmoothingCarriesTheRangeBack(t *testing.T) {
	c := closeGuess()
	c.Range, c.RangeError, c.Thresholds = 15e3, 0.3, Metrics{}
	filtered := voyage(t, c, turnAt(900, 60, 2.5), 20, 0)
	smoothed, err := Smooth(filtered)
	if err != nil {
		t.Fatal(err)
	}
	if first := smoothed[0]; math.Abs(first.Range()/12e3-1) > 0.05 || first.Status != OK {
		t.Errorf("the first range is %.0f m and %v, want 12000 m and ok", first.Range(), first.Status)
	}

	filtered[10].First = true
	if smoothed, _ = Smooth(filtered); smoothed[9] != filtered[9] {
		t.Error("smoothing reached across a fresh start")
	}
}

func TestSmoothRefuses(t *testing.T) {
	good := newDice(14).belief(0.1)
	for want, estimates := range map[string][]Estimate{
		"not plausible": {{State: good}, {Time: 1}},
		"backwards":     {{State: good, Time: 1}, {State: good}},
	} {
		if _, err := Smooth(estimates); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
