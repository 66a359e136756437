package chart

import (
	"math"
	"strings"
	"time"

	"gonum.org/v1/plot"
)

// roundTicks marks multiples of 1, 2 or 5 times a power of ten.
func roundTicks(lo, hi float64, n int) []plot.Tick {
	return ticksEvery(roundStep((hi-lo)/float64(n+1)), lo, hi)
}

func ticksEvery(step, lo, hi float64) []plot.Tick {
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	return multiples(lo, hi, step, func(v float64) string {
		if largest := max(-lo, hi); largest >= 1e7 || largest < 1e-3 {
			return Number(v, 2+int(math.Log10(largest/step)))
		}
		return Fixed(v, decimals)
	})
}

// ClockTicks marks round times of day in epoch's zone, on an axis of seconds
// since epoch. If dated, a long axis shows dates in place of midnights.
func ClockTicks(epoch time.Time, dated bool) Ticker {
	const minute, hour, day = 60, 3600, 86400
	year, month, date := epoch.Date()
	midnight := time.Date(year, month, date, 0, 0, 0, 0, epoch.Location())
	offset := epoch.Sub(midnight).Seconds()

	return func(lo, hi float64, n int) []plot.Tick {
		least := (hi - lo) / float64(n+1)
		step := day * roundStep(least/day)
		for _, s := range []float64{day, 12 * hour, 6 * hour, 3 * hour, 2 * hour, hour,
			30 * minute, 15 * minute, 10 * minute, 5 * minute, 2 * minute, minute, 30, 15, 10, 5, 2, 1} {
			if s >= least {
				step = s
			}
		}
		ticks := multiples(lo+offset, hi+offset, step, func(v float64) string {
			at := time.Unix(midnight.Unix()+int64(v), 0).In(epoch.Location())
			switch {
			case dated && step >= 100*day:
				return at.Format("Jan 2006")
			case step < minute:
				return at.Format("15:04:05")
			case dated && math.Mod(v, day) == 0 && hi-lo > day:
				return at.Format("2 Jan")
			}
			return at.Format("15:04")
		})
		for i := range ticks {
			ticks[i].Value -= offset
		}
		return ticks
	}
}

// logTicks marks powers of ten, and round numbers between them if there is room.
func logTicks(lo, hi float64, n int) []plot.Tick {
	first, last := math.Log10(lo), math.Log10(hi)
	factors := []float64{1}
	if decades := last - first; 3*decades <= float64(min(n+1, 9)) {
		factors = []float64{1, 2, 5}
	} else if 2*decades <= float64(min(n+1, 7)) {
		factors = []float64{1, 3}
	}
	stride := math.Ceil((last - first) / float64(n+1))

	var ticks []plot.Tick
	for power := stride * math.Floor(first/stride); power <= last; power += stride {
		for _, factor := range factors {
			v := factor * math.Pow10(int(power))
			label := Number(v, 1)
			if lo < 1e-3 || hi > 1e5 { // one notation for the whole axis
				label = scientific(v, 1)
			}
			if lo <= v && v <= hi {
				ticks = append(ticks, plot.Tick{Value: v, Label: strings.TrimPrefix(label, "1×")})
			}
		}
	}
	return ticks
}

// roundStep returns the least round number that is not below x.
func roundStep(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= x {
			return factor * power
		}
	}
	return 10 * power
}

func multiples(lo, hi, step float64, label func(float64) string) []plot.Tick {
	var ticks []plot.Tick
	const slack = 1e-9 // keeps a tick that lies on a limit
	first, last := math.Ceil(lo/step-slack), math.Floor(hi/step+slack)
	for i := range int(last-first) + 1 {
		v := (first + float64(i)) * step
		ticks = append(ticks, plot.Tick{Value: v, Label: label(v)})
	}
	return ticks
}
