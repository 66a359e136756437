package paper

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func TestPapersClaimsHold(t *testing.T) {
	for seed := range uint64(3) {
		r, err := Reproduce(t.Context(), Options{Seed: seed, Runs: 6})
		if err != nil {
			t.Fatal(err)
		}
		for k, printed := range [4]float64{1.3e-9, 1.8e-11, 3.9e-10, 1.8e-5} {
			// Rounding alone would stay below a thousandth of the paper's.
			if d := r.Difference[k]; !(d > printed/1000 && d <= 20*printed) {
				t.Errorf("seed %d: the filters differ by %g in component %d, and the paper's by %g", seed, d, k, printed)
			}
		}
		for _, m := range [][]float64{r.M3, r.M4} {
			if len(m) != 3 || !(m[0] > m[1] && m[1] > m[2] && m[2] > 0) {
				t.Errorf("seed %d: the metric %v does not fall over three turns", seed, m)
			}
		}
		checkSweep(t, r)
	}
}

func checkSweep(t *testing.T, r *Results) {
	t.Helper()
	// From an independent prototype.
	prototype := map[float64]float64{0.3: 0.05, 0.5: 0.12, 1: 0.28}
	for i, p := range r.Sweep {
		if want, ok := prototype[p.RangeError]; ok && math.Abs(p.MRE/want-1) > 0.2 {
			t.Errorf("seed %d: at δr = %g the MRE is %.3f, want about %g", r.Seed, p.RangeError, p.MRE, want)
		}
		if before := r.Sweep[max(i-1, 0)]; i > 0 && !(p.M3 > before.M3 && p.M4 > before.M4) {
			t.Errorf("seed %d: the metrics do not grow from %+v to %+v", r.Seed, before, p)
		}
	}
	if len(r.Thresholds) != 2 {
		t.Errorf("seed %d: the thresholds are %+v", r.Seed, r.Thresholds)
	}
}

func TestThresholdsFollowAPowerLaw(t *testing.T) {
	at := func(e float64) SweepPoint { return SweepPoint{e, e * e, e * e * e, 5 * e} }
	got := thresholds([]SweepPoint{at(0.1), at(0.25), at(0.5)}, 0.001, 0.04, 0.16, 0.5)
	if diff := cmp.Diff([]SweepPoint{at(0.2), at(0.4)}, got, cmpopts.EquateApprox(1e-12, 0)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestCloudsMatchThePropositions(t *testing.T) {
	clouds, err := sampleClouds(1)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range clouds {
		for _, x := range c.samples {
			if x.InverseRange < 0 {
				t.Fatalf("%s: %+v is not folded", c.title(), x)
			}
		}
		// The log density of a Gaussian in four dimensions has variance 2.
		if math.Abs(c.LogDensity-c.PriorLogDensity) > 4*math.Sqrt(2.0/cloudSize) {
			t.Errorf("%s: the mean log density is %.3f, want %.3f", c.title(), c.LogDensity, c.PriorLogDensity)
		}
		rates := sorted([]Cloud{c}, rateOf)
		for _, bin := range c.histogram(rates[cloudSize/10], rates[cloudSize*9/10]) {
			if want := c.rateDensity.density(bin.X); math.Abs(bin.Y/want-1) > 0.35 {
				t.Errorf("%s: at %.2f the samples' density is %.4f, and the exact one %.4f", c.title(), bin.X, bin.Y, want)
			}
		}
	}

	nearMPC, nearLPC, farLPC := clouds[0], clouds[1], clouds[3]
	if want := math.Erfc(5.5/4/math.Sqrt2) / 2; math.Abs(nearMPC.Folded-want) > 0.01 {
		t.Errorf("%.3f of the near samples are folded, want %.3f", nearMPC.Folded, want)
	}
	if nearLPC.Kurtosis < 5 || farLPC.Kurtosis > 1 {
		t.Errorf("in LPC the excess kurtosis is %.1f near and %.1f far", nearLPC.Kurtosis, farLPC.Kurtosis)
	}
	for _, c := range []Cloud{nearLPC, farLPC} {
		if math.Abs(c.Spread/c.PaperSpread-1) > 0.05 {
			t.Errorf("%s: the recipe gives a spread of %.3f, and Table 1 has %g", c.title(), c.Spread, c.PaperSpread)
		}
	}
}

func TestInterruptStopsTheSweep(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Reproduce(ctx, Options{Runs: 1e9}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
