package calibrate

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
)

// If the logarithms of good and bad values are N(0, 1) and N(2, 1), the best
// threshold is half-way between, whichever kind is the more common.
func TestThresholdBetweenTwoPopulations(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	cases := make([]labelled, 100_000)
	for i := range cases {
		cases[i] = labelled{math.Exp(rng.NormFloat64()), i%5 == 0}
		if cases[i].bad {
			cases[i].value *= math.Exp(2)
		}
	}
	for miss, want := range map[float64]float64{0: 1, 0.05: 2 - 1.645, 0.5: 2} {
		if got := math.Log(bestThreshold(cases, miss)); math.Abs(got-want) > 0.1 {
			t.Errorf("miss rate %v: the threshold's logarithm is %.3f, want %.3f", miss, got, want)
		}
	}
}

func TestThresholdAtTheEdges(t *testing.T) {
	for name, c := range map[string]struct {
		cases []labelled
		want  float64
	}{
		"separable":    {[]labelled{{9, true}, {1, false}, {4, false}}, 6},
		"no bad cases": {[]labelled{{1, false}, {7, false}}, 7},
		"a tie":        {[]labelled{{1, false}, {1, false}, {4, false}, {4, true}}, 2},
		"infinite":     {[]labelled{{0, false}, {3, false}, {math.Inf(1), true}}, 6},
	} {
		if got := bestThreshold(c.cases, 0); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestRates(t *testing.T) {
	got := rate([]sample{
		{metrics: filter.Metrics{Skewness: 1}},
		{metrics: filter.Metrics{Skewness: 1, M3: 99}},
		{metrics: filter.Metrics{Kurtosis: 9}},
		{metrics: filter.Metrics{Skewness: 3}, bad: true},
		{metrics: filter.Metrics{Skewness: 2}, bad: true},
	}, filter.Metrics{Skewness: 2, Kurtosis: 5})
	if want := (Rates{Bad: 2, Misses: 1, Good: 3, FalseAlarms: 1}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

// On the paper's scenario an independent filter's error passes 5 % near δr = 0.3.
func TestPaper(t *testing.T) {
	plan := Plan{Source: scenario.Paper(), Wanted: 0.05, Seed: 1, Runs: 8}
	r, err := Run(t.Context(), plan)
	if err != nil {
		t.Fatal(err)
	}
	if r.SafeRangeError < 0.22 || r.SafeRangeError > 0.4 || math.Abs(r.SafeError-0.05) > 0.015 {
		t.Errorf("the safe δr is %v, with a held-out error of %v", r.SafeRangeError, r.SafeError)
	}
	if len(r.Rules) != 4 {
		t.Errorf("%d thresholds, want 4", len(r.Rules))
	}
	for _, rule := range r.Rules {
		if c := rule.HeldOut; c.Bad+c.Good != 8*len(rangeErrors) || c.Misses > c.Bad/5 || c.FalseAlarms > c.Good/5 {
			t.Errorf("%+v", rule)
		}
	}
}

func TestFamilyGetsOnlyUnitFreeThresholds(t *testing.T) {
	source, err := scenario.Load("random")
	if err != nil {
		t.Fatal(err)
	}
	var results []*Result
	for _, cores := range []int{1, 0} {
		r, err := Run(t.Context(), Plan{Source: source, Wanted: 0.1, Runs: 10, Cores: cores})
		if err != nil {
			t.Fatal(err)
		}
		results = append(results, r)
	}
	if m := results[0].thresholds; m.M3 != 0 || m.M4 != 0 || m.Skewness <= 0 || m.Kurtosis <= 0 {
		t.Errorf("thresholds %+v", m)
	}
	if diff := cmp.Diff(results[0], results[1], cmp.AllowUnexported(Result{})); diff != "" {
		t.Errorf("the number of cores matters:\n%s", diff)
	}
}

func TestNothingToCalibrate(t *testing.T) {
	straight, slight := scenario.Paper(), scenario.Paper()
	straight.Ownship.Legs = straight.Ownship.Legs[:1]
	slight.Ownship.Legs[1].Course = slight.Ownship.Legs[0].Course + 1e-4
	for want, plan := range map[string]Plan{
		"never turns":  {Source: straight, Wanted: 0.05, Runs: 1},
		"too slight":   {Source: slight, Wanted: 0.05, Runs: 1},
		"no run keeps": {Source: scenario.Paper(), Wanted: 1e-9, Runs: 1},
	} {
		if _, err := Run(t.Context(), plan); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}

// A change to the filter or to the family must not leave the defaults behind.
func TestDefaultThresholdsStillFit(t *testing.T) {
	source, err := scenario.Load("random")
	if err != nil {
		t.Fatal(err)
	}
	plan := Plan{Source: source, Wanted: 0.1, Seed: 2}
	var samples []sample
	for _, rangeError := range rangeErrors {
		more, err := plan.track(t.Context(), rangeError, 1, 150)
		if err != nil {
			t.Fatal(err)
		}
		samples = append(samples, more...)
	}
	var refitted Result
	refitted.fitRules(plan, samples, samples)
	cost := func(r Rates) float64 {
		return float64(r.Misses)/float64(r.Bad) + float64(r.FalseAlarms)/float64(r.Good)
	}
	if got, best := cost(rate(samples, filter.DefaultThresholds())), cost(refitted.Together); got > best+0.04 {
		t.Errorf("the defaults' two rates of error add up to %.3f, but those of %+v to %.3f", got, refitted.thresholds, best)
	}
}

func TestACappedErrorIsNotShownAsMeasured(t *testing.T) {
	lost := Result{Sweep: []Level{newLevel(rangeErrors[0], []sample{{mre: 17, bad: true}})}}
	if got := lost.verdict(); !strings.Contains(got, "over 100 %") {
		t.Errorf("got %q", got)
	}
}
