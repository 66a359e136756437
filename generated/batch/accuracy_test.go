package batch_test

import (
	"flag"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/logpolar-go/logpolar/internal/dev/highprec"
)

var perFamily = flag.Int("priors", 12, "how many random priors to draw from each family")

// The priors and the bounds are those of the scalar kernels' tests.
func TestAccuracy(t *testing.T) {
	cases := reference(t)
	for _, c := range cases[:3] {
		for _, sd := range []float64{2.5, 3, 4, 5, 7, 10} {
			c.Sigma[0][0] = sd * sd
			cases = append(cases, c.LPC(4))
		}
	}
	for i, family := range highprec.Families() {
		r := rand.New(rand.NewPCG(1, uint64(i)))
		for range *perFamily {
			cases = append(cases, family.Draw(r).LPC(4))
		}
	}
	var priors []highprec.Prior
	for _, c := range cases {
		priors = append(priors, c.Prior)
	}

	onEveryPath(t, func(t *testing.T) {
		raw, first, metric := rawMoments.of(t, priors), meanCovariance.of(t, priors), metrics.of(t, priors)
		worst := map[string]float64{}
		for i, c := range cases {
			check := func(what string, err, tolerance float64) {
				if worst[what] = max(worst[what], err); !(err <= tolerance) {
					t.Errorf("%s: error %.2g for %s %+v", what, err, c.Name, c.Prior)
				}
			}
			for j, q := range highprec.Orders(1, 4) {
				check("raw", c.Error("raw", q, raw[i][j]), 1e-6)
			}
			for j, q := range highprec.Orders(1, 1) {
				check("mean", c.Error("raw", q, first[i][j]), 1e-6)
				for k := range q {
					pair := q
					pair[k]++
					check("covariance", c.Error("cumulant", pair, first[i][4+4*j+k]), 1e-6)
				}
			}
			check("M3", relative(metric[i][0], c.M3), 1e-9)
			check("M4", relative(metric[i][1], c.M4), 1e-9)
			check("skewness", relative(metric[i][2], c.Skewness), 1e-5)
			check("kurtosis", relative(metric[i][3], c.Kurtosis), 1e-5)
		}
		for _, what := range slices.Sorted(maps.Keys(worst)) {
			t.Logf("%-10s %.0e", what, worst[what])
		}
	})
}

func relative(got, want float64) float64 {
	if got == want {
		return 0
	}
	return math.Abs(got/want - 1)
}

// High precision is too slow for the rare prior that needs the wider pass, so
// this compares many with the scalar kernel. Each may be off by its bound.
func TestMetricsMatchTheScalarKernel(t *testing.T) {
	priors := assorted(4000)
	onEveryPath(t, func(t *testing.T) {
		for i, got := range metrics.of(t, priors) {
			want := metrics.scalar(priors[i])
			for j, tolerance := range []float64{2e-9, 2e-9, 2e-5, 2e-5} {
				if !(relative(got[j], want[j]) <= tolerance) {
					t.Fatalf("got %v and not %v, for %+v", got, want, priors[i])
				}
			}
		}
	})
}
