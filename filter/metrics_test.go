package filter_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/dev/highprec"
)

func referenceMoments(tb testing.TB) []highprec.Case {
	tb.Helper()
	cases, err := highprec.Load("../testdata/moments.json")
	if err != nil || len(cases) == 0 {
		tb.Fatalf("loading the reference: %d cases, %v", len(cases), err)
	}
	return cases
}

func TestNonGaussianityMatchesTheReference(t *testing.T) {
	for _, c := range referenceMoments(t) {
		got, err := filter.NonGaussianity(c.DV, c.Mu, c.Sigma)
		if err != nil {
			t.Fatalf("%s: %v", c.Name, err)
		}
		want := filter.Metrics{M3: c.M3, M4: c.M4, Skewness: c.Skewness, Kurtosis: c.Kurtosis}
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-11, 0)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", c.Name, diff)
		}
	}
}

func TestNonGaussianityAcceptsAnyPriorAndIsZeroWithoutATurn(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, family := range highprec.Families() {
		for range 500 {
			p := family.Draw(r)
			p.Sigma[0][3] = math.Nextafter(p.Sigma[0][3], 0) // as rounding may leave it
			if m, err := filter.NonGaussianity(p.DV, p.Mu, p.Sigma); err != nil || !(m.M3 > 0 && m.Skewness > 0) {
				t.Fatalf("%s: got %+v, %v for %+v", family.Name, m, err, p)
			}
			if m, err := filter.NonGaussianity([2]float64{}, p.Mu, p.Sigma); err != nil || m != (filter.Metrics{}) {
				t.Fatalf("%s, no turn: got %+v, %v for %+v", family.Name, m, err, p)
			}
		}
	}
}

func TestNonGaussianityNamesBadInput(t *testing.T) {
	type fault struct {
		want  string
		spoil func(*highprec.Prior)
	}
	faults := []fault{
		{"dv[1] is NaN", func(p *highprec.Prior) { p.DV[1] = math.NaN() }},
		{"mu[2] is -Inf", func(p *highprec.Prior) { p.Mu[2] = math.Inf(-1) }},
		{"not symmetric: sigma[2][1]", func(p *highprec.Prior) { p.Sigma[1][2] *= 1.01 }},
		{"the variance sigma[1][1] is 0", func(p *highprec.Prior) { p.Sigma[1][1] = 0 }},
		{"the variance sigma[3][3] is -1", func(p *highprec.Prior) { p.DV, p.Sigma[3][3] = [2]float64{}, -1 }},
		{"not positive definite", func(p *highprec.Prior) { p.Sigma[0][3], p.Sigma[3][0] = 1, 1 }},
		{"not positive definite", func(p *highprec.Prior) { // Every pair is possible, but not the three together.
			p.Sigma = [4][4]float64{{1, 0, 0, 0}, {0, 1, 0.9, 0.9}, {0, 0.9, 1, -0.9}, {0, 0.9, -0.9, 1}}
		}},
		{"sigma[0][0] is 290 rad²", func(p *highprec.Prior) { p.Sigma[0][0] = 290 }},
		{"overflow", func(p *highprec.Prior) { p.Sigma[3][3] = 500 }},
		{"overflow", func(p *highprec.Prior) { p.Mu[3] = -800 }},
		{"overflow", func(p *highprec.Prior) { p.DV[0] = 1e200 }},
	}
	for at := range 16 {
		i, j := at/4, at%4
		faults = append(faults,
			fault{fmt.Sprintf("sigma[%d][%d] is NaN", i, j), func(p *highprec.Prior) { p.Sigma[i][j] = math.NaN() }},
			fault{fmt.Sprintf("sigma[%d][%d] is +Inf", i, j), func(p *highprec.Prior) { p.Sigma[i][j] = math.Inf(1) }})
	}
	good := referenceMoments(t)[0].Prior
	for _, f := range faults {
		p := good
		f.spoil(&p)
		m, err := filter.NonGaussianity(p.DV, p.Mu, p.Sigma)
		if err == nil || !strings.Contains(err.Error(), f.want) || m != (filter.Metrics{}) {
			t.Errorf("got %+v, %v; want an error with %q", m, err, f.want)
		}
	}
}

func TestNonGaussianityAllocatesNothing(t *testing.T) {
	c := referenceMoments(t)[2]
	if n := testing.AllocsPerRun(10, func() { _, _ = filter.NonGaussianity(c.DV, c.Mu, c.Sigma) }); n != 0 {
		t.Errorf("%v allocations, want none", n)
	}
}

func BenchmarkNonGaussianity(b *testing.B) {
	cases := highprec.Turning(referenceMoments(b))
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		if i == len(cases) {
			i = 0
		}
		if _, err := filter.NonGaussianity(cases[i].DV, cases[i].Mu, cases[i].Sigma); err != nil {
			b.Fatal(err)
		}
	}
}

func ExampleNonGaussianity() {
	// A target 10 km away, with its range known to 10 %, as the ownship turns from north to east at 5 m/s.
	dv := [2]float64{5, -5}
	mu := [4]float64{0.5, 2e-4, -1e-4, math.Log(10_000)}
	sigma := [4][4]float64{0: {0: 1e-6}, 1: {1: 1e-10}, 2: {2: 1e-8}, 3: {3: 0.01}}

	m, err := filter.NonGaussianity(dv, mu, sigma)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("skewness %.2f, excess kurtosis %.2f\n", m.Skewness, m.Kurtosis)
	// Output: skewness 1.19, excess kurtosis 1.98
}
