package gate

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestOpeningFindsOutliersInHindsight(t *testing.T) {
	bend := func(b *Bearing, before float64) { b.Angle += 0.1 * max(before-b.Time, 0) }
	for name, c := range map[string]struct {
		change func(k int, b *Bearing)
		want   []int // the rows to start again from
	}{
		"a line":        {func(int, *Bearing) {}, nil},
		"a parabola":    {func(_ int, b *Bearing) { b.Angle += 0.02 * b.Time * b.Time }, nil},
		"all at a time": {func(_ int, b *Bearing) { b.Time = 0 }, nil},
		"the first":     {func(_ int, b *Bearing) { bend(b, 1) }, []int{1, 2, 3, 4, 5, 6, 7}},
		"the first two": {func(_ int, b *Bearing) { bend(b, 2) }, []int{2, 3, 4, 5, 6, 7}},
		"a first leg":   {func(k int, b *Bearing) { bend(b, 2); b.Turned = k == 2 }, nil},
		"one skipped":   {func(k int, b *Bearing) { bend(b, 1); b.Used = k > 0 }, nil},
	} {
		var o Opening[int]
		var got []int
		for k := 0; o.Open(); k++ {
			// These cross south, where angles wrap.
			b := Bearing{Time: float64(k), Angle: 3.1 + 0.01*float64(k) + 0.001*math.Sin(float64(k*k)), Noise: 0.001, Used: true}
			c.change(k, &b)
			b.Angle = math.Remainder(b.Angle, 2*math.Pi)
			o.Add(k, b, func(row *int, _ bool) { got = append(got, *row) })
		}
		if diff := cmp.Diff(c.want, got); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}
