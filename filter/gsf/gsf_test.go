package gsf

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
)

var approximately = cmpopts.EquateApprox(1e-9, 1e-20)

// randomGaussian has the given deviations, roughly, and random correlations.
func randomGaussian(random *rand.Rand, deviations fixed.Vector) filter.Gaussian {
	var root fixed.Matrix
	for i := range root {
		for j := range i {
			root[i][j] = 0.4 * deviations[i] * random.NormFloat64()
		}
		root[i][i] = deviations[i]
	}
	identity := fixed.Matrix{{0: 1}, {1: 1}, {2: 1}, {3: 1}}
	return filter.Gaussian{Mean: fixed.Vector{3.13, 2e-4, -3e-4, 9}, Cov: fixed.Sandwich(&root, &identity)}
}

func mixtureOf(components ...component) *mixture {
	return &mixture{config: filter.DefaultConfig(), capacity: defaultComponents, components: components}
}

func (m *mixture) weight() (sum float64) {
	for _, c := range m.components {
		sum += math.Exp(c.logWeight)
	}
	return sum
}

func TestSplitKeepsWeightMeanAndCovariance(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		c := component{Gaussian: randomGaussian(random, fixed.Vector{0.02, 1e-4, 1e-3, 0.5}), logWeight: -3}
		cause := fixed.Vector{random.NormFloat64(), 0, 0, random.NormFloat64()}
		parts := c.split(cause)
		m := mixtureOf(parts[:]...)
		if diff := cmp.Diff(c.Gaussian, m.Gaussian(), approximately) + cmp.Diff(math.Exp(-3), m.weight(), approximately); diff != "" {
			t.Fatal(diff)
		}
		if _, ok := fixed.Cholesky(&parts[0].Cov); !ok {
			t.Fatalf("a part's covariance is not positive definite: %v", parts[0].Cov)
		}
	}
}

// TestCauseIsNearlyTheBestDirection sweeps the plane of the position, and lets
// the closed-form metrics judge each split.
func TestCauseIsNearlyTheBestDirection(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, deviations := range []fixed.Vector{{0.02, 1e-4, 1e-4, 0.3}, {0.3, 1e-4, 1e-4, 0.02}} {
		for range 20 {
			c := component{Gaussian: randomGaussian(random, deviations)}
			h := turnStep{change: r2.Rotate(r2.Vec{X: 10}, 7*random.Float64(), r2.Vec{})}
			left := func(cause fixed.Vector) float64 {
				parts := c.split(cause)
				return h.strain(&parts[0].Gaussian)
			}
			best := math.Inf(1)
			for angle := 0.0; angle < math.Pi; angle += 0.02 {
				best = min(best, left(fixed.Vector{math.Sin(angle), 0, 0, math.Cos(angle)}))
			}
			if got, whole := left(h.cause(&c.Gaussian)), h.strain(&c.Gaussian); got > 1.5*best || got > whole/5 {
				t.Errorf("the split leaves %.3g of a strain of %.3g, and the best leaves %.3g", got, whole, best)
			}
		}
	}
}

func TestTurnSplitsOnlyPastTheThresholds(t *testing.T) {
	g := filter.Gaussian{Mean: fixed.Vector{1, 0, 0, 9}, Cov: fixed.Matrix{{0: 1e-4}, {1: 1e-9}, {2: 1e-9}, {3: 0.04}}}
	count := func(thresholds filter.Metrics, total float64, steps int) int {
		m := mixtureOf(component{Gaussian: g})
		m.config.Thresholds = thresholds
		for range steps {
			m.turn(r2.Vec{X: total / float64(steps)})
		}
		if diff := cmp.Diff(g.Turn(r2.Vec{X: total}), m.Gaussian(), cmpopts.EquateApprox(0.02, 1e-15)); diff != "" {
			t.Errorf("the mixture has left the closed-form moments:\n%s", diff)
		}
		return len(m.components)
	}
	if n := count(filter.Metrics{}, 0.2, 1); n != 1 {
		t.Errorf("a slight turn made %d components", n)
	}
	if count(filter.Metrics{Skewness: 1e-4}, 0.2, 1) == 1 {
		t.Error("a slight turn past the user's threshold made no split")
	}
	if sudden, gradual := count(filter.Metrics{}, 10, 1), count(filter.Metrics{}, 10, 50); sudden == 1 || gradual != sudden {
		t.Errorf("a sudden turn made %d components, and the same in 50 slight steps made %d", sudden, gradual)
	}
}

func TestNoRoomToSplitIsAFault(t *testing.T) {
	m := mixtureOf(component{Gaussian: randomGaussian(rand.New(rand.NewPCG(3, 3)), fixed.Vector{0.01, 1e-5, 1e-4, 0.5})})
	m.capacity, m.config.Thresholds = leastComponents, filter.Metrics{Skewness: 1e-9}
	if m.turn(r2.Vec{X: 10}); m.Fault() != filter.ReasonNonGaussian {
		t.Error("a turn that could not be split for is no fault")
	}
}

// TestTwistCompletesTheCovariance samples a bearing rate that a precise bearing
// pins down but for the product of the two rates' errors.
func TestTwistCompletesTheCovariance(t *testing.T) {
	const duration, samples, deviation = 60, 20_000, 1e-4
	g := filter.Gaussian{Mean: fixed.Vector{0, 0, 0, 9}, Cov: fixed.Matrix{{0: 1e-14}, {1: deviation * deviation}, {2: deviation * deviation}, {3: 0.01}}}
	random, sums := rand.New(rand.NewPCG(4, 4)), belief.Moments{Origin: g.Mean}
	for range samples {
		x := filter.LPC{BearingRate: deviation * random.NormFloat64(), LogRangeRate: deviation * random.NormFloat64(), LogRange: 9}.Straight(duration).Vector()
		sums.Add(1, &x)
	}
	m := mixtureOf(component{Gaussian: g})
	m.config.ProcessNoise = 0
	m.predict(filter.Manoeuvre{Duration: duration})
	got, want := m.Gaussian().Update(0, 1e-7).Cov[1][1], sums.Gaussian().Update(0, 1e-7).Cov[1][1]
	if math.Abs(got/want-1) > 0.1 {
		t.Errorf("the bearing rate's variance is %.3g, and sampling gives %.3g", got, want)
	}
}

func TestStartHasThePriorOnTheRange(t *testing.T) {
	for _, rangeError := range []float64{0.01, 0.3, 0.35, 0.5, 1, 10, 1000} {
		m, first := mixtureOf(), filter.Observation{Bearing: 2}
		m.config.RangeError = rangeError
		m.Start(first)
		got, want := m.Gaussian(), m.config.Start(first)
		if diff := cmp.Diff(want.Mean, got.Mean, approximately) + cmp.Diff(want.Cov[3][3], got.Cov[3][3], approximately); diff != "" {
			t.Errorf("δr = %g:\n%s", rangeError, diff)
		}
	}
}

func TestReduceMeetsTheCapacityAndKeepsTheMoments(t *testing.T) {
	m := mixtureOf(component{Gaussian: randomGaussian(rand.New(rand.NewPCG(5, 5)), fixed.Vector{0.02, 1e-4, 1e-3, 0.5})})
	want := m.Gaussian()
	if refine(m, legStep{600}, 100); len(m.components) < 5*leastComponents {
		t.Fatalf("only %d components to reduce", len(m.components))
	}
	m.capacity = leastComponents
	if m.reduce(); len(m.components) > m.capacity {
		t.Errorf("%d components are left", len(m.components))
	}
	if diff := cmp.Diff(want, m.Gaussian(), cmpopts.EquateApprox(1e-3, 0)); diff != "" {
		t.Error(diff)
	}
}

func TestWeightsSurviveABearingThatNoComponentExplains(t *testing.T) {
	m := mixtureOf()
	m.config.BearingNoise = 1e-6
	m.Start(filter.Observation{})
	want := m.Gaussian().Cov[3][3]
	// Every likelihood underflows, and none is better than another.
	m.Update(0.01, 1e-6)
	if got := m.Gaussian().Cov[3][3]; !(math.Abs(got/want-1) < 1e-3) {
		t.Errorf("the log-range's variance went from %g to %g", want, got)
	}
}

func TestMixtureReturnsToOneGaussian(t *testing.T) {
	m := mixtureOf()
	tracker, err := filter.NewTracker(m.config, m)
	if err != nil {
		t.Fatal(err)
	}
	most := 0
	for _, o := range zigzag(600) {
		if _, err := tracker.Update(o); err != nil {
			t.Fatal(err)
		}
		most = max(most, len(m.components))
	}
	if most < 10 || most > m.capacity || len(m.components) != 1 {
		t.Errorf("%d components at most, and %d at the end", most, len(m.components))
	}
}

func TestBadOptionIsNamed(t *testing.T) {
	for _, n := range []int{-1, leastComponents - 1, mostComponents + 1} {
		if _, err := New(filter.DefaultConfig(), Options{Components: n}); err == nil || !strings.Contains(err.Error(), "Components") {
			t.Errorf("%d components: %v", n, err)
		}
	}
}

// zigzag observes a still target every 10 s, and turns about every 60 bearings.
func zigzag(n int) []filter.Observation {
	random, observations := rand.New(rand.NewPCG(6, 6)), make([]filter.Observation, n)
	var own filter.Cartesian
	for i := range observations {
		own.Position = r2.Add(own.Position, r2.Scale(10, own.Velocity))
		own.Velocity = r2.Vec{X: float64(8 - 16*(i/60%2))}
		bearing := math.Atan2(2000-own.Position.X, 7000) + 0.017*random.NormFloat64()
		observations[i] = filter.Observation{Time: 10 * float64(i), Bearing: bearing, Ownship: own}
	}
	return observations
}

// BenchmarkTwoLegs covers the dearest part of a track, before the bank shrinks.
func BenchmarkTwoLegs(b *testing.B) {
	observations := zigzag(120)
	for b.Loop() {
		tracker, err := New(filter.DefaultConfig(), Options{})
		for i := 0; err == nil && i < len(observations); i++ {
			_, err = tracker.Update(observations[i])
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}
