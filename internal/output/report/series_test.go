package report

import (
	"math/rand/v2"
	"testing"
)

type tally int

func (t tally) merged(later tally) tally { return t + later }

func TestSeriesIsBoundedAndLosesNothing(t *testing.T) {
	const limit, items = 50, 20_000
	random := rand.New(rand.NewPCG(1, 1))
	for name, step := range map[string]func() float64{
		"steady":   func() float64 { return 1 },
		"all at 0": func() float64 { return 0 },
		"tiny":     func() float64 { return 1e-9 },
		"bursts":   func() float64 { return float64(random.IntN(1000)/999) * 1e9 },
	} {
		var s series[tally]
		time := -5.0
		for i := range items {
			time += step()
			if s.add(time, 1, limit); len(s.slots) > limit || i < limit && s.thinned() {
				t.Fatalf("%s: %d items take %d slots", name, i+1, len(s.slots))
			}
		}
		var sum tally
		for _, slot := range s.slots {
			sum += slot.item
		}
		if end := s.slots[len(s.slots)-1].end; sum != items || end != time {
			t.Errorf("%s: the slots hold %d items up to %g, want %d up to %g", name, sum, end, items, time)
		}
	}
}

func TestQuietStretchKeepsItsDetail(t *testing.T) {
	var s series[tally]
	for i := range 100_000 {
		s.add(float64(i)/1000, 1, 100)
	}
	for i := range 20 {
		s.add(float64(200+100*i), 1, 100)
	}
	for _, slot := range s.slots[len(s.slots)-20:] {
		if slot.item != 1 {
			t.Errorf("the slot at %g s holds %d items", slot.start, slot.item)
		}
	}
}
