package models

import (
	"math"
	"testing"

	"github.com/logpolar-go/logpolar/internal/dev/highprec"
)

func names() []string { return []string{"radar", "unicycle", "cartesian", "turn3d"} }

func reference(tb testing.TB, name string) []highprec.ModelCase {
	tb.Helper()
	cases, err := highprec.LoadModels("../../../testdata/models.json")
	if err != nil || len(cases[name]) < 2 {
		tb.Fatalf("loading the reference for %s: %v", name, err)
	}
	return cases[name]
}

// worst returns a method's greatest errors: of a mean, in standard deviations,
// and of a covariance or a cross-covariance, over the product of two.
func worst(method func(*moments), c highprec.ModelCase) (mean, cov float64) {
	var got moments
	method(&got)
	for k := range c.Mean {
		sd := math.Sqrt(c.Cov[k][k])
		mean = max(mean, math.Abs(got.mean[k]-c.Mean[k])/sd)
		for l := range c.Mean {
			cov = max(cov, math.Abs(got.cov[l][k]-c.Cov[l][k])/sd/math.Sqrt(c.Cov[l][l]))
		}
		for i := range c.Mu {
			cov = max(cov, math.Abs(got.cross[i][k]-c.Cross[i][k])/sd/math.Sqrt(c.Sigma[i][i]))
		}
	}
	return mean, cov
}

// TestErrors logs the table in docs/measurements.md. Each model's first case is vague, and the others are tight.
func TestErrors(t *testing.T) {
	for _, name := range names() {
		for i, c := range reference(t, name) {
			m := example(name, c.Point)
			mean, cov := worst(m.exact, c)
			unscentedMean, unscentedCov := worst(m.unscented, c)
			linearMean, linearCov := worst(m.linearised, c)
			t.Logf("%-9s %-13s mean, covariance: exact %7.2g %7.2g; unscented %7.2g %7.2g; linearised %7.2g %7.2g",
				name, c.Name, mean, cov, unscentedMean, unscentedCov, linearMean, linearCov)
			if !(max(mean, cov) < 1e-10) {
				t.Errorf("%s, %s: Transform is not exact", name, c.Name)
			}
			if i > 0 && !(max(unscentedMean, unscentedCov, linearMean, linearCov) < 0.02) {
				t.Errorf("%s, %s: a baseline is wrong, since both should do well at a tight prior", name, c.Name)
			}
		}
	}
}

func TestNothingAllocates(t *testing.T) {
	for _, name := range names() {
		m, out := example(name, reference(t, name)[0].Point), new(moments)
		if n := testing.AllocsPerRun(3, func() { m.exact(out); m.unscented(out) }); n != 0 {
			t.Errorf("%s: %v allocations, want none", name, n)
		}
	}
}

// BenchmarkTransform takes a model's reference cases in rotation.
func BenchmarkTransform(b *testing.B) {
	for _, name := range names() {
		all := map[string][]func(*moments){}
		for _, c := range reference(b, name)[:2] {
			m := example(name, c.Point)
			all["exact"], all["unscented"] = append(all["exact"], m.exact), append(all["unscented"], m.unscented)
		}
		for _, method := range []string{"exact", "unscented"} {
			b.Run(name+"/"+method, func(b *testing.B) {
				b.ReportAllocs()
				transforms, out := all[method], new(moments)
				for i := 0; b.Loop(); i++ {
					transforms[i%2](out)
				}
			})
		}
	}
}
