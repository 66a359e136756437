package filter

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/spatial/r2"
)

var closeStates = cmpopts.EquateApprox(1e-9, 1e-9)

func TestConversionOfKnownState(t *testing.T) {
	// Due east at 1 km, heading south-east: the bearing and the range both grow.
	c := Cartesian{r2.Vec{X: 1000}, r2.Vec{X: 3, Y: -4}}
	if diff := cmp.Diff(LPC{math.Pi / 2, 0.004, 0.003, math.Log(1000)}, c.LPC(), closeStates); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff(MPC{math.Pi / 2, 0.004, 0.003, 0.001}, c.MPC(), closeStates); diff != "" {
		t.Error(diff)
	}
}

func TestMotionMatchesCartesian(t *testing.T) {
	d := newDice(1)
	for range 2000 {
		// Long steps take the target past abeam, where an arctangent fails.
		c, duration := d.ship(), math.Pow(10, 5*d.Float64()-1)
		m := Manoeuvre{duration, d.vec(duration), d.vec(5)}
		straight := Cartesian{r2.Add(c.Position, r2.Scale(duration, c.Velocity)), c.Velocity}
		moved := straight.Sub(Cartesian{m.Displacement, m.VelocityChange})
		turned := c.Sub(Cartesian{Velocity: m.VelocityChange})

		want := []Cartesian{c, straight, moved, turned}
		lpc, mpc := c.LPC(), c.MPC()
		for name, got := range map[string][]Cartesian{
			"LPC": {lpc.Cartesian(), lpc.Straight(duration).Cartesian(), lpc.Move(m).Cartesian(), lpc.Turn(m.VelocityChange).Cartesian()},
			"MPC": {mpc.Cartesian(), mpc.Straight(duration).Cartesian(), mpc.Move(m).Cartesian(), mpc.Turn(m.VelocityChange).Cartesian()},
		} {
			if diff := cmp.Diff(want, got, closeStates); diff != "" {
				t.Fatalf("%s from %+v by %+v:\n%s", name, c, m, diff)
			}
		}
	}
}

func TestSeriesHasFullPrecisionAcrossItsGuard(t *testing.T) {
	d := newDice(2)
	for _, size := range []float64{1e-300, 1e-9, 1e-3, 0.9999 * shortSeriesLimit, 1.0001 * shortSeriesLimit, 0.05, 0.9999 * seriesLimit, seriesLimit, 1.0001 * seriesLimit, 0.4} {
		tolerance := 4 * 0x1p-52 * size
		if size >= seriesLimit {
			tolerance += 0x1p-52 // math.Log is given a rounded 1 + t.
		}
		for range 1000 {
			z := cmplx.Rect(size, 2*math.Pi*d.Float64())
			x, y := real(z), imag(z)
			want := complex(math.Log1p(x*(2+x)+y*y)/2, math.Atan2(y, 1+x))
			if got, _ := step(z, 0); cmplx.Abs(got-want) > tolerance {
				t.Fatalf("log(1 + %v) = %v, want %v", z, got, want)
			}
		}
	}
}

func TestTargetOnOwnshipStaysFinite(t *testing.T) {
	x := LPC{LogRangeRate: -0.5}.Straight(2)
	for _, v := range x.Vector() {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			t.Fatalf("got %+v", x)
		}
	}
}

func TestSplitFindsTheTurn(t *testing.T) {
	from := Cartesian{Velocity: r2.Vec{X: 10}}
	to := Cartesian{r2.Vec{X: 70, Y: 15}, r2.Vec{Y: 5}} // 7 s east, then 3 s north
	before, after := ManoeuvreBetween(from, to, 10).Split()
	if diff := cmp.Diff([]Manoeuvre{{Duration: 7}, {Duration: 3}}, []Manoeuvre{before, after}, closeStates); diff != "" {
		t.Error(diff)
	}
}

func TestSplitLosesNothing(t *testing.T) {
	d := newDice(3)
	for i := range 1000 {
		x := d.ship().LPC()
		m := Manoeuvre{60 * d.Float64(), d.vec(200), d.vec([]float64{5, 1e-3, 0}[i%3])}
		before, after := m.Split()
		if before.Duration < 0 || after.Duration < 0 {
			t.Fatalf("%+v splits into %+v and %+v", m, before, after)
		}
		got := x.Move(before).Turn(m.VelocityChange).Move(after)
		if diff := cmp.Diff(x.Move(m).Cartesian(), got.Cartesian(), closeStates); diff != "" {
			t.Fatalf("%+v:\n%s", m, diff)
		}
	}
}

func TestAngles(t *testing.T) {
	got := []float64{WrapAngle(1), WrapAngle(1 + 6*math.Pi), WrapAngle(-4), compass(-1), compass(-1e-20)}
	if diff := cmp.Diff([]float64{1, 1, 2*math.Pi - 4, 2*math.Pi - 1, 0}, got, closeStates); diff != "" {
		t.Error(diff)
	}
}
