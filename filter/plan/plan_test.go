package plan

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/bound"
	"github.com/logpolar-go/logpolar/filter/internal/belief"
)

// estimate has a target 8 km to the north, whose range is in doubt.
func estimate() filter.Estimate {
	return filter.Estimate{
		Ownship: filter.Cartesian{Velocity: r2.Vec{X: 6}},
		State: filter.Gaussian{
			Mean: [4]float64{0, -3e-4, -1e-4, math.Log(8000)},
			Cov:  [4][4]float64{{0: 1e-5}, {1: 1e-10}, {2: 1e-8}, {3: 0.1}},
		},
		BearingNoise: 0.01, ProcessNoise: 1e-4,
	}
}

func rank(t *testing.T, e filter.Estimate, o Options) []Candidate {
	t.Helper()
	if o.Horizon == 0 {
		o.Horizon, o.Interval = 600, 60
	}
	candidates, err := Rank(e, o)
	if err != nil {
		t.Fatal(err)
	}
	return candidates
}

// TestPromiseIsTheBound follows one target with the Cartesian recursion of
// package bound, bearing by bearing, where the forecast pools them.
func TestPromiseIsTheBound(t *testing.T) {
	for _, interval := range []float64{100, 2} {
		const horizon = 1000
		config := filter.Config{BearingNoise: 0.003, Range: 8000, RangeError: 0.5, MaxSpeed: 0.5, ProcessNoise: 1e-4}
		e := filter.Estimate{State: config.Start(filter.Observation{}), BearingNoise: config.BearingNoise, ProcessNoise: config.ProcessNoise}
		f, err := newForecast(&e, horizon, interval)
		if err != nil {
			t.Fatal(err)
		}
		for k := range f.targets {
			f.targets[k] = filter.LPCOf(e.State.Mean)
		}

		limit, err := bound.New(config)
		if err != nil {
			t.Fatal(err)
		}
		change, target := r2.Vec{X: 5, Y: 2}, r2.Vec{Y: config.Range}
		var want float64
		for time := 0.0; time <= horizon; time += interval {
			own := r2.Scale(time, change)
			cov, err := limit.Update(filter.Observation{Time: time, Ownship: filter.Cartesian{Position: own}}, target)
			if err != nil {
				t.Fatal(err)
			}
			want = cov.RangeError(r2.Sub(target, own)) / r2.Norm(r2.Sub(target, own))
		}
		if got := f.rangeError(change); math.Abs(got/want-1) > 0.01 {
			t.Errorf("a bearing every %g s promises %.5g, and the bound is %.5g", interval, got, want)
		}
	}
}

func TestTargetsHaveTheEstimatesMoments(t *testing.T) {
	e := estimate()
	e.State = e.State.Turn(r2.Vec{X: 3}) // for some correlation
	f, err := newForecast(&e, 600, 60)
	if err != nil {
		t.Fatal(err)
	}
	sums := belief.Moments{Origin: e.State.Mean}
	for _, target := range f.targets {
		x := target.Vector()
		sums.Add(1, &x)
	}
	got, want := sums.Gaussian(), e.State
	for i := range 4 {
		for j := range 4 {
			if math.Abs(got.Cov[i][j]-want.Cov[i][j]) > 0.06*math.Sqrt(want.Cov[i][i]*want.Cov[j][j]) {
				t.Errorf("covariance %d, %d is %g, want %g", i, j, got.Cov[i][j], want.Cov[i][j])
			}
		}
	}
}

func TestRotatingTheEncounterRotatesThePlan(t *testing.T) {
	const angle = 3.1
	e, o := estimate(), Options{Courses: []float64{0, 1, 2, 3, 4, 5}, Thresholds: filter.DefaultThresholds()}
	want := rank(t, e, o)
	e.State.Mean[0] += angle
	e.Ownship.Velocity = r2.Rotate(e.Ownship.Velocity, -angle, r2.Vec{})
	for i := range o.Courses {
		o.Courses[i] += angle
	}
	for i := range want {
		want[i].Course = math.Mod(want[i].Course+angle, 2*math.Pi)
	}
	if diff := cmp.Diff(want, rank(t, e, o), cmpopts.EquateApprox(1e-6, 1e-12)); diff != "" {
		t.Error(diff)
	}
}

func TestHoldingOnIsListedOnce(t *testing.T) {
	for speed, want := range map[float64]int{0: 36, 9: 37} {
		candidates := rank(t, estimate(), Options{Speed: speed})
		turns := slices.DeleteFunc(slices.Clone(candidates), func(c Candidate) bool { return c.Hold })
		if len(candidates) != want || len(turns) != want-1 {
			t.Errorf("at speed %g there are %d candidates, of which %d turn", speed, len(candidates), len(turns))
		}
	}
}

func TestNonGaussianityIsABoundedMarkup(t *testing.T) {
	var worst Candidate
	for _, c := range rank(t, estimate(), Options{Thresholds: filter.Metrics{Skewness: 1}}) {
		if c.Hold && (c.Score != c.RangeError || c.Metrics != filter.Metrics{}) {
			t.Errorf("holding on is marked up: %+v", c)
		}
		if c.Metrics.Skewness > worst.Metrics.Skewness {
			worst = c
		}
	}
	if markup := worst.Score / worst.RangeError; math.Abs(markup-1.2) > 1e-12 {
		t.Errorf("the least Gaussian turn is marked up by %g", markup)
	}
}

func TestCoursesThatMayComeTooCloseAreLast(t *testing.T) {
	// Course 040 leaves the mean 4.7 km off, but not a target that is nearer.
	const clearance = 2500
	candidates := rank(t, estimate(), Options{Clearance: clearance})
	first := slices.IndexFunc(candidates, func(c Candidate) bool { return c.TooClose })
	for i, c := range candidates {
		if c.TooClose != (i >= first) || c.TooClose != (c.ClosestApproach < clearance) || math.Abs(c.Course-0.7) < 0.01 && !c.TooClose {
			t.Errorf("rank %d, with the first too close at %d: %+v", i, first, c)
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	for want, spoil := range map[string]func(*filter.Estimate, *Options){
		"Horizon":           func(_ *filter.Estimate, o *Options) { o.Horizon = 0 },
		"Interval":          func(_ *filter.Estimate, o *Options) { o.Interval = math.NaN() },
		"no bearing":        func(_ *filter.Estimate, o *Options) { o.Interval = 601 },
		"Speed":             func(_ *filter.Estimate, o *Options) { o.Speed = -1 },
		"Clearance":         func(_ *filter.Estimate, o *Options) { o.Clearance = math.Inf(1) },
		"course":            func(_ *filter.Estimate, o *Options) { o.Courses = []float64{math.NaN()} },
		"skewness":          func(_ *filter.Estimate, o *Options) { o.Thresholds.Skewness = -1 },
		"stopped":           func(e *filter.Estimate, _ *Options) { e.Ownship.Velocity = r2.Vec{} },
		"BearingNoise":      func(e *filter.Estimate, _ *Options) { *e = filter.Estimate{} },
		"not finite":        func(e *filter.Estimate, _ *Options) { e.State.Mean[1] = math.NaN() },
		"positive definite": func(e *filter.Estimate, _ *Options) { e.State.Cov[3][0], e.State.Cov[0][3] = 1, 1 },
	} {
		e, o := estimate(), Options{Horizon: 600, Interval: 60}
		spoil(&e, &o)
		if _, err := Rank(e, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one that says %q", err, want)
		}
	}
}
