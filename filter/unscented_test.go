package filter

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// The durations cross the limits of every series.
func TestStraightPredictionAtAnyStepLength(t *testing.T) {
	d := newDice(16)
	for range 3000 {
		const q = 0.01
		g, m := d.belief(0.1), Manoeuvre{Duration: 1e-3 * math.Pow(3e5, d.Float64())}
		want := g
		want.transform(&m)
		want.addProcessNoise(m.Duration, q)
		if diff := cmp.Diff(want, g.Predict(m, q), closeGaussians(1e-12)); diff != "" {
			t.Fatalf("over %g s:\n%s", m.Duration, diff)
		}
	}
}
