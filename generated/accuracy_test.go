package generated_test

import (
	"flag"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/logpolar-go/logpolar/generated"
	"github.com/logpolar-go/logpolar/internal/dev/highprec"
)

var priors = flag.Int("priors", 12, "how many random priors to draw from each family")

// tolerance is the accuracy that the package promises.
func tolerance(what string) float64 {
	switch what {
	case "M3", "M4":
		return 1e-9
	case "skewness", "kurtosis":
		return 1e-5
	}
	return 1e-6
}

type lookUp struct {
	kind      string
	find      func([4]int) (generated.Func, bool)
	low, high int
}

func lookUps() []lookUp {
	return []lookUp{{"raw", generated.Moment, 1, 5}, {"central", generated.Central, 2, 4}, {"cumulant", generated.Cumulant, 2, 4}}
}

func orderOf(index ...int) (q highprec.Order) {
	for _, k := range index {
		q[k]++
	}
	return q
}

// errorsOf returns the worst error of each group of functions.
func errorsOf(c highprec.Case) map[string]float64 {
	worst := map[string]float64{}
	note := func(what, kind string, q highprec.Order, got float64) {
		worst[what] = max(worst[what], c.Error(kind, q, got))
	}
	for _, l := range lookUps() {
		for _, q := range highprec.Orders(l.low, l.high) {
			f, _ := l.find(q)
			note(l.kind, l.kind, q, f(c.DV, c.Mu, c.Sigma))
		}
	}

	raw := generated.RawMoments(c.DV, c.Mu, c.Sigma)
	for i, q := range highprec.Orders(1, 4) {
		note("kernels", "raw", q, raw[i])
	}
	mean, cov := generated.MeanCovariance(c.DV, c.Mu, c.Sigma)
	third, fourth := generated.Cumulants(c.DV, c.Mu, c.Sigma)
	for at := range 256 {
		i, j, k, l := at&3, at>>2&3, at>>4&3, at>>6
		note("kernels", "raw", orderOf(i), mean[i])
		note("kernels", "cumulant", orderOf(i, j), cov[i][j])
		note("kernels", "cumulant", orderOf(i, j, k), third[i][j][k])
		note("kernels", "cumulant", orderOf(i, j, k, l), fourth[i][j][k][l])
	}

	relative := func(got, want float64) float64 {
		if got == want {
			return 0
		}
		return math.Abs(got/want - 1)
	}
	m3, m4, skewness, kurtosis := generated.Metrics(c.DV, c.Mu, c.Sigma)
	worst["M3"], worst["M4"] = relative(m3, c.M3), relative(m4, c.M4)
	worst["skewness"], worst["kurtosis"] = relative(skewness, c.Skewness), relative(kurtosis, c.Kurtosis)
	return worst
}

// checkAccuracy also logs the worst errors, which -v shows.
func checkAccuracy(t *testing.T, cases []highprec.Case) {
	t.Helper()
	worst := map[string]float64{}
	for _, c := range cases {
		for what, err := range errorsOf(c) {
			if worst[what] = max(worst[what], err); !(err <= tolerance(what)) {
				t.Errorf("%s: error %.2g for %s %+v", what, err, c.Name, c.Prior)
			}
		}
	}
	for _, what := range slices.Sorted(maps.Keys(worst)) {
		t.Logf("%-9s %.0e", what, worst[what])
	}
}

func reference(tb testing.TB) []highprec.Case {
	tb.Helper()
	cases, err := highprec.Load("../testdata/moments.json")
	if err != nil || len(cases) == 0 {
		tb.Fatalf("loading the reference: %d cases, %v", len(cases), err)
	}
	return cases
}

func TestReferenceCases(t *testing.T) { checkAccuracy(t, reference(t)) }

func TestRandomPriors(t *testing.T) {
	for i, family := range highprec.Families() {
		t.Run(family.Name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(1, uint64(i)))
			cases := make([]highprec.Case, *priors)
			for i := range cases {
				cases[i] = family.Draw(r).LPC(5)
			}
			checkAccuracy(t, cases)
		})
	}
}

func TestAnUnknownBearing(t *testing.T) {
	var cases []highprec.Case
	for _, c := range reference(t)[:3] {
		for _, sd := range []float64{2.5, 3, 4, 5, 7, 10} {
			c.Sigma[0][0] = sd * sd
			cases = append(cases, c.LPC(5))
		}
	}
	checkAccuracy(t, cases)
}

// A heavy enough tail puts a moment so far beyond its scale that the tolerance is
// finer than the rounding of the inputs, or of the result. It must keep ten digits.
func TestAnUnknownRange(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	for _, family := range highprec.Families() {
		for _, sd := range []float64{1.3, 1.5, 2, 3} {
			p := family.Draw(r)
			stretch := sd / math.Sqrt(p.Sigma[3][3])
			for k := range p.Sigma {
				p.Sigma[k][3] *= stretch
				p.Sigma[3][k] *= stretch
			}
			c := p.LPC(5)
			for q, want := range c.Raw {
				f, _ := generated.Moment(q)
				if got := f(p.DV, p.Mu, p.Sigma); !(c.Error("raw", q, got) <= tolerance("raw") || math.Abs(got/want-1) <= 1e-10) {
					t.Errorf("%s: raw %v = %g, want %g for %+v", family.Name, q, got, want, p)
				}
			}
		}
	}
}
