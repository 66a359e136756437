package auto

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat/distmv"

	"github.com/logpolar-go/logpolar/filter"
)

const testNoise = 0.01

// encounter returns bearings, a minute apart, of a straight-running target from
// an ownship on a circle, and the target's true path.
func encounter(rng *rand.Rand, count int, noise float64) (nodes []node, path []vec) {
	target := vec{3000 * rng.NormFloat64(), 8000, 3 * rng.NormFloat64(), rng.NormFloat64()}
	for k := range count {
		time := 60 * float64(k)
		ownship := r2.Rotate(r2.Vec{X: 1500}, time/300, r2.Vec{})
		state := target.advanced(time)
		sight := r2.Sub(state.position(), ownship)
		o := filter.Observation{
			Time: time, Bearing: math.Atan2(sight.X, sight.Y) + noise*rng.NormFloat64(),
			Ownship: filter.Cartesian{Position: ownship},
		}
		nodes, path = append(nodes, newNode(&o, &filter.Estimate{BearingNoise: testNoise}, 0)), append(path, state)
	}
	return nodes, path
}

func testPrior(q float64) prior {
	return prior{logRange: 9, logRangeVariance: 0.25, speedVariance: 25, levels: []float64{q}}
}

func (a vec) slice() []float64 { return []float64{a.x, a.y, a.vx, a.vy} }

func TestMergedNodeIsExactForAStraightTarget(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 100 {
		nodes, path := encounter(rng, 12, 0)
		for len(nodes) > 1 {
			i := rng.IntN(len(nodes) - 1)
			nodes[i].absorb(&nodes[i+1])
			nodes = append(nodes[:i+1], nodes[i+2:]...)
		}
		n := nodes[0]
		residual, _ := n.linearise(path[0].advanced(n.time))
		if diff := cmp.Diff([]float64{0, 330, 1.0 / 12}, []float64{residual, n.time, n.unstated}, cmpopts.EquateApprox(0, 1e-12)); diff != "" {
			t.Fatal(diff)
		}
	}
}

func TestNodeGradientMatchesDifferences(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for i := range 100 {
		nodes, path := encounter(rng, 2, 0)
		nodes[0].absorb(&nodes[1])
		// Near the bearing, and far enough off it to leave the series.
		state := path[0].plus(float64(i*i), vec{x: 1})
		_, gradient := nodes[0].linearise(state)
		for j, step := range []vec{{x: 1}, {y: 1}, {vx: 1}, {vy: 1}} {
			ahead, _ := nodes[0].linearise(state.plus(1e-3, step))
			behind, _ := nodes[0].linearise(state.plus(-1e-3, step))
			if diff := cmp.Diff((behind-ahead)/2e-3, gradient.slice()[j], cmpopts.EquateApprox(1e-4, 1e-11)); diff != "" {
				t.Fatalf("component %d:\n%s", j, diff)
			}
		}
	}
}

// jointModel writes out, in full, the linear model that a pass solves: the
// prior mean and covariance of every node's correction.
func jointModel(f *fitter, h *hypothesis) (*mat.VecDense, *mat.Dense) {
	size := 4 * len(f.nodes)
	offset, start := f.prior.linearise(h.path[0], f.nodes[0].ownship)
	// The corrections solve links·x = drift + noise.
	links, drift, noise := mat.NewDense(size, size, nil), mat.NewVecDense(size, nil), mat.NewDense(size, size, nil)
	for i := range size {
		links.Set(i, i, 1)
	}
	for i, row := range start.matrix() {
		drift.SetVec(i, offset.slice()[i])
		for j, value := range row {
			noise.Set(i, j, value)
		}
	}
	for k := 1; k < len(f.nodes); k++ {
		s, dt := f.work[k], f.work[k].dt
		for i := range 4 {
			drift.SetVec(4*k+i, -s.slip.slice()[i])
			for j := range 4 {
				steady := [4][4]float64{{1, 0, dt}, {0, 1, 0, dt}, {2: 1}, {3: 1}}[i][j]
				links.Set(4*k+i, 4*k-4+j, -steady-s.stretch.slice()[i]*f.work[k-1].outward.slice()[j])
				if i%2 == j%2 {
					noise.Set(4*k+i, 4*k+j, s.intensity*[]float64{dt * dt * dt / 3, dt * dt / 2, dt}[i/2+j/2])
				}
			}
		}
	}
	var inverse, cov mat.Dense
	var mean mat.VecDense
	if err := inverse.Inverse(links); err != nil {
		panic(err)
	}
	mean.MulVec(&inverse, drift)
	cov.Product(&inverse, noise, inverse.T())
	return &mean, &cov
}

func TestPassMatchesDenseConditioning(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	for range 20 {
		const count = 12
		nodes, path := encounter(rng, count, testNoise)
		for k := range path {
			path[k] = path[k].plus(1, vec{20 * rng.NormFloat64(), 20 * rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()})
		}
		f := fitter{nodes: nodes, noise: []float64{testNoise}, prior: testPrior(1e-2)}
		h := &hypothesis{bias: []float64{0}, path: path, manoeuvres: []manoeuvre{{from: 300, to: 420, variance: 4}}}
		if !f.pass(h, fitted) {
			t.Fatal("the pass failed")
		}

		mean, cov := jointModel(&f, h)
		gradients, residuals := mat.NewDense(count, 4*count, nil), make([]float64, count)
		for k := range nodes {
			var gradient vec
			residuals[k], gradient = nodes[k].linearise(path[k])
			copy(gradients.RawRowView(k)[4*k:], gradient.slice())
		}
		var spread mat.Dense
		spread.Product(gradients, cov, gradients.T())
		for k := range nodes {
			spread.Set(k, k, spread.At(k, k)+f.work[k].variance)
		}
		var expected, innovation, weighted, shift mat.VecDense
		expected.MulVec(gradients, mean)
		innovation.SubVec(mat.NewVecDense(count, residuals), &expected)
		if err := weighted.SolveVec(&spread, &innovation); err != nil {
			t.Fatal(err)
		}
		var lever mat.Dense
		lever.Mul(cov, gradients.T())
		shift.MulVec(&lever, &weighted)
		shift.AddVec(&shift, mean)
		normal, _ := distmv.NewNormal(expected.RawVector().Data, mat.NewSymDense(count, spread.RawMatrix().Data), nil)

		var got []float64
		for k := range f.work {
			got = append(got, f.work[k].correction.slice()...)
		}
		got = append(got, h.evidence-count*math.Log(2*math.Pi)/2)
		want := append(mat.Col(nil, 0, &shift), normal.LogProb(residuals))
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-6, 1e-6)); diff != "" {
			t.Fatal(diff)
		}
	}
}

// With biases, the evidence and the last state are those of the same dense
// model with a shared error added to each sensor's bearings.
func TestBiasesMatchDenseConditioning(t *testing.T) {
	const count, biasVariance = 12, 4e-4
	rng := rand.New(rand.NewPCG(6, 0))
	for range 20 {
		nodes, path := encounter(rng, count, testNoise)
		f := fitter{nodes: nodes, noise: []float64{testNoise}, prior: testPrior(1e-2)}
		f.prior.biasVariance = biasVariance
		h := &hypothesis{path: path, bias: []float64{0.003 * rng.NormFloat64()}}
		if !f.pass(h, fitted) {
			t.Fatal("the pass failed")
		}
		mean, cov := jointModel(&f, h)
		gradients, residuals := mat.NewDense(count, 4*count, nil), make([]float64, count)
		for k := range nodes {
			var gradient vec
			residuals[k], gradient = nodes[k].linearise(path[k])
			copy(gradients.RawRowView(k)[4*k:], gradient.slice())
		}
		var spread, lever, gain, explained mat.Dense
		spread.Product(gradients, cov, gradients.T())
		spread.Apply(func(_, _ int, v float64) float64 { return v + biasVariance }, &spread)
		for k := range nodes {
			spread.Set(k, k, spread.At(k, k)+f.work[k].variance)
		}
		lever.Mul(gradients, cov)
		if err := gain.Solve(&spread, &lever); err != nil {
			t.Fatal(err)
		}
		explained.Mul(lever.T(), &gain)
		var expected mat.VecDense
		expected.MulVec(gradients, mean)
		normal, _ := distmv.NewNormal(expected.RawVector().Data, mat.NewSymDense(count, spread.RawMatrix().Data), nil)

		x, firstShare := 4*(count-1), f.smoothedBiasCov(h)[0].xx
		got := []float64{h.evidence - count*math.Log(2*math.Pi)/2, h.cov.xx + h.biasCov.xx}
		want := []float64{normal.LogProb(residuals), cov.At(x, x) - explained.At(x, x)}
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-6, 1e-6)); diff != "" {
			t.Fatal(diff)
		}
		if whole := cov.At(0, 0) - explained.At(0, 0); !(0 < firstShare && firstShare < whole) {
			t.Fatalf("the bias adds %g to a variance of %g at the first node", firstShare, whole)
		}
	}
}

func TestReviewPredictsTheGainOfAManoeuvre(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 0))
	for range 20 {
		nodes, path := encounter(rng, 30, testNoise)
		f := fitter{nodes: nodes, noise: []float64{testNoise}, prior: testPrior(1e-4)}
		h := &hypothesis{bias: []float64{0}, path: path}
		f.pass(h, fitted)
		m, gain := f.likeliestManoeuvre(h)
		before := h.evidence

		middle := (m.from + m.to) / 2
		h.add(manoeuvre{from: middle - 30, to: middle + 30, variance: m.variance})
		f.pass(h, probing)
		// The review takes the manoeuvre to be instant, and the pass a minute long.
		if got := h.evidence - before; math.Abs(got-gain) > 0.15+0.1*math.Abs(got) {
			t.Errorf("the evidence rose by %.2f, but the review promised %.2f", got, gain)
		}
	}
}

func TestResampleKeepsACubic(t *testing.T) {
	cubic := func(t float64) vec { return vec{t * t * t, 1 - t*t, 3 * t * t, -2 * t} }
	got := resample(nil, []node{{time: 1}, {time: 2.5}, {time: 6}}, []vec{cubic(1), cubic(5)}, []float64{1, 5})
	want := []vec{cubic(1), cubic(2.5), cubic(5).advanced(1)}
	if diff := cmp.Diff(want, got, cmp.AllowUnexported(vec{}), cmpopts.EquateApprox(1e-12, 0)); diff != "" {
		t.Error(diff)
	}
}
