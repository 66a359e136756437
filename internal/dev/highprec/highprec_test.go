package highprec

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func reference(t *testing.T) []Case {
	t.Helper()
	cases, err := Load("../../../testdata/moments.json")
	if err != nil || len(cases) == 0 {
		t.Fatalf("loading the reference: %d cases, %v", len(cases), err)
	}
	return cases
}

func TestLPCMatchesTheReference(t *testing.T) {
	for _, want := range reference(t) {
		got := want.LPC(6)
		for _, kind := range []string{"raw", "central", "cumulant"} {
			for q := range want.Moments(kind) {
				if err := want.Error(kind, q, got.Moments(kind)[q]); err > 1e-12 {
					t.Errorf("%s: %s %v is off by %g", want.Name, kind, q, err)
				}
			}
		}
		metrics := func(c Case) []float64 { return []float64{c.M3, c.M4, c.Skewness, c.Kurtosis} }
		if diff := cmp.Diff(metrics(want), metrics(got), cmpopts.EquateApprox(1e-14, 0)); diff != "" {
			t.Errorf("%s: metrics (-want +got):\n%s", want.Name, diff)
		}
	}
}

func TestErrorIsRelativeToTheSpread(t *testing.T) {
	c := reference(t)[0]
	q := Order{2, 0, 0, 1}
	got := c.Error("central", q, c.Central[q]+1e-3)
	if want := 1e-3 / (c.Sigma[0][0] * math.Sqrt(c.Sigma[3][3])); math.Abs(got/want-1) > 1e-9 {
		t.Errorf("Error = %g, want %g", got, want)
	}
	if got := c.Error("raw", q, math.NaN()); !math.IsInf(got, 1) {
		t.Errorf("Error of NaN = %g, want +Inf", got)
	}
}
