package filter

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"
)

func TestStraightShortcutIsTheWholeTransform(t *testing.T) {
	d := newDice(4)
	for range 1000 {
		short, duration := d.belief(0.1), 300*d.Float64()
		whole := short
		short.transformStraight(duration)
		whole.transform(&Manoeuvre{Duration: duration})
		if diff := cmp.Diff(whole, short, closeGaussians(1e-10)); diff != "" {
			t.Fatal(diff)
		}
	}
}

// sampleMoments returns the moments of g's samples after a change made to them
// in Cartesian coordinates.
func sampleMoments(t *testing.T, d dice, g Gaussian, change func(Cartesian) Cartesian) Gaussian {
	const samples = 40_000
	normal, ok := distmv.NewNormal(g.Mean[:], mat.NewSymDense(4, denseOf(g.Cov).RawMatrix().Data), d.Rand)
	if !ok {
		t.Fatal("the covariance is not positive definite")
	}
	states := mat.NewDense(samples, 4, nil)
	for i := range samples {
		x := change(LPCOf([4]float64(normal.Rand(nil))).Cartesian()).LPC().Vector()
		x[bearing] = g.Mean[bearing] + WrapAngle(x[bearing]-g.Mean[bearing])
		states.SetRow(i, x[:])
	}
	return momentsOf(states)
}

// momentsOf returns the mean and covariance of equally likely rows.
func momentsOf(states *mat.Dense) Gaussian {
	var cov mat.SymDense
	stat.CovarianceMatrix(&cov, states, nil)
	rows, _ := states.Dims()
	cov.ScaleSym(1-1/float64(rows), &cov)
	var moments Gaussian
	for i := range moments.Mean {
		moments.Mean[i] = stat.Mean(mat.Col(nil, i, states), nil)
		mat.Row(moments.Cov[i][:], i, &cov)
	}
	return moments
}

func TestPredictMatchesSampling(t *testing.T) {
	d := newDice(5)
	for range 4 {
		// The process noise is much of the rates' variance. It is mapped at
		// the median range, so the range must be fairly sure.
		g, m, q := d.belief(0.02), Manoeuvre{20, d.vec(30), d.vec(4)}, 0.5
		want := sampleMoments(t, d, g, func(c Cartesian) Cartesian {
			kick := d.vec(math.Sqrt(q * m.Duration))
			drift := r2.Add(r2.Scale(m.Duration/2, kick), d.vec(m.Duration*math.Sqrt(q*m.Duration/12)))
			c.Position = r2.Add(c.Position, r2.Scale(m.Duration, c.Velocity))
			return c.Add(Cartesian{drift, kick}).Sub(Cartesian{m.Displacement, m.VelocityChange})
		})
		if diff := cmp.Diff(want, g.Predict(m, q), closeGaussians(0.03)); diff != "" {
			t.Error(diff)
		}
	}
}

func TestTurnMatchesSampling(t *testing.T) {
	d := newDice(6)
	for range 4 {
		g, change := d.belief(0.1), d.vec(10)
		want := sampleMoments(t, d, g, func(c Cartesian) Cartesian { return c.Sub(Cartesian{Velocity: change}) })
		if diff := cmp.Diff(want, g.Turn(change), closeGaussians(0.03)); diff != "" {
			t.Error(diff)
		}
	}
}

func TestProcessNoiseIsTheCartesianNoiseMapped(t *testing.T) {
	d := newDice(7)
	for range 100 {
		const q, dt = 0.01, 500.0
		e := Estimate{State: Gaussian{Mean: d.ship().LPC().Vector()}}
		e.State.addProcessNoise(dt, q)
		p, c, v := q*dt*dt*dt/3, q*dt*dt/2, q*dt
		want := Gaussian{Cov: [4][4]float64{{p, 0, c, 0}, {0, p, 0, c}, {c, 0, v, 0}, {0, c, 0, v}}}
		if diff := cmp.Diff(want, Gaussian{Cov: e.CartesianCov()}, closeGaussians(1e-9)); diff != "" {
			t.Fatal(diff)
		}
	}
}

func TestUpdateMatchesTheInformationForm(t *testing.T) {
	d := newDice(8)
	for range 200 {
		const noise = 0.02
		g, residual := d.belief(0.1), 0.05*d.NormFloat64()
		var information, cov mat.Dense
		if err := information.Inverse(denseOf(g.Cov)); err != nil {
			t.Fatal(err)
		}
		information.Set(0, 0, information.At(0, 0)+1/(noise*noise))
		if err := cov.Inverse(&information); err != nil {
			t.Fatal(err)
		}
		var want Gaussian
		for i := range want.Mean {
			want.Mean[i] = g.Mean[i] + cov.At(i, 0)*residual/(noise*noise)
			mat.Row(want.Cov[i][:], i, &cov)
		}
		got := g.Update(g.Mean[bearing]+residual+2*math.Pi, noise)
		if diff := cmp.Diff(want, got, closeGaussians(1e-9)); diff != "" {
			t.Fatal(diff)
		}
	}
}

func TestTransformMovesEachPointByTheMotionEquations(t *testing.T) {
	d := newDice(15)
	for range 200 {
		// With a diagonal covariance the sigma points lie along the axes.
		g, m := Gaussian{Mean: d.ship().LPC().Vector()}, Manoeuvre{60, d.vec(200), d.vec(5)}
		g.Mean[bearing] /= 4 // Clear of the wrap.
		points := mat.NewDense(8, 4, nil)
		for i, deviation := range []float64{0.05, 1e-4, 2e-4, 0.4} {
			g.Cov[i][i] = deviation * deviation
			for side, reach := range []float64{2, -2} {
				x := g.Mean
				x[i] += reach * deviation
				x = LPCOf(x).Move(m).Vector()
				points.SetRow(2*i+side, x[:])
			}
		}
		g.transform(&m)
		if diff := cmp.Diff(momentsOf(points), g, closeGaussians(1e-9)); diff != "" {
			t.Fatal(diff)
		}
	}
}
