package gate

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestVerdicts(t *testing.T) {
	for name, c := range map[string]struct {
		residuals []float64
		want      []Verdict
	}{
		"lone outliers":            {[]float64{1, -20, 1, 20, 20, 5}, []Verdict{Use, Skip, Use, Skip, Skip, Use}},
		"outliers at the start":    {[]float64{1, 20, 20, 20, 20}, []Verdict{Use, Skip, Skip, Restart, Skip}},
		"an established bad track": {[]float64{1, 1, 1, 20, 20, 20, 20}, []Verdict{Use, Use, Use, Skip, Skip, Use, Use}},
		"outliers that disagree":   {[]float64{1, 1, 1, 20, -20, 50, 10, 1}, []Verdict{Use, Use, Use, Skip, Skip, Skip, Skip, Use}},
	} {
		var g Gate
		var got []Verdict
		for _, residual := range c.residuals {
			got = append(got, g.Test(residual/100, 0.01))
		}
		if diff := cmp.Diff(c.want, got); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}
