package monitor

import (
	"errors"
	"testing"
)

func TestClock(t *testing.T) {
	for name, c := range map[string]struct {
		times []float64
		want  string // for each: s starts a track, . is taken, x is refused
	}{
		"a mistyped time":            {[]float64{0, 10, 9000, 30, 40, 50, 60}, "s..xxs."},
		"one that two sensors share": {[]float64{0, 9000, 9000, 20, 20, 30, 30, 40, 40}, "s..xxxxs."},
		"a late time offered again":  {[]float64{0, 9000, 20, 20, 20, 20, 9010}, "s.xxxx."},
		"late times not in a row":    {[]float64{0, 9000, 20, 30, 9000, 40, 50}, "s.xx.xx"},
		"times only a little late":   {[]float64{0, 500, 20, 30, 40, 50, 510}, "s.xxxx."},
		"times that are sent again":  {[]float64{0, 10, 20, 9000, 0, 10, 20, 9010}, "s...xxx."},
	} {
		var clock Clock
		got := ""
		for _, time := range c.times {
			switch first, err := clock.Advance(time); {
			case errors.Is(err, ErrOutOfOrder):
				got += "x"
			case first:
				got += "s"
			default:
				got += "."
			}
		}
		if got != c.want {
			t.Errorf("%s: %v gives %s, want %s", name, c.times, got, c.want)
		}
	}
}
