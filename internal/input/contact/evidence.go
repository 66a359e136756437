package contact

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/slip"
)

// evidenceOf returns some stretches of a sensor's bearings, or nil if it has too few.
func (l *Log) evidenceOf(p *platform) *slip.Log {
	stretches, slack := l.stretchesOf(p, true)
	if len(stretches) == 0 && !l.Live {
		stretches, _ = l.stretchesOf(p, false) // Another clock may bring them within the navigation.
	}
	if len(stretches) == 0 {
		return nil
	}
	first := stretches[0][0]
	navigator := l.navigatorOf(first)
	if navigator == nil || !navigator.moves || navigator.blind.n > 0 && !navigator.placed {
		return nil
	}
	series := make([][]tma.Measurement, len(stretches))
	read := func(r slip.Reading) [][]tma.Measurement {
		for i, stretch := range stretches {
			series[i] = slices.Grow(series[i][:0], len(stretch))[:len(stretch)]
			trial := &reading{Reading: r, trial: true}
			for j, b := range stretch {
				if l.measure(b, trial, &series[i][j], false) != nil {
					return nil
				}
			}
		}
		return series
	}
	_, told := l.options.Offsets.For(p.names()...)
	evidence := &slip.Log{
		Read: read, Given: p.reading.Reading,
		Towable: !first.hasPlace() && !(told && p.offset.Length == 0) && !p.offset.Auto, Mirrored: !math.IsNaN(first.Mirror),
		Shortest:  max(50+3*navigator.findings.Jitter, slack),
		Turnable:  l.options.Declination.String() == "",
		TwoClocks: navigator != p && (first.Replay || navigator.source != p.source),
		BareTimes: first.TimeUnitAssumed && (!navigator.placed || !navigator.speeds), Reckoned: !navigator.placed,
	}
	evidence.HalfCircle = !slices.ContainsFunc(slices.Concat(stretches...), func(b bearing) bool {
		return math.Sin(b.Bearing) < -1e-6 != l.options.Anticlockwise
	})
	return evidence
}

// stretchesOf cuts each of a sensor's targets into stretches of up to two hours,
// and returns the few in which the ownship turns most, thinned if they are dense.
// The slack is how far from its track the ownship may have turned, in metres.
func (l *Log) stretchesOf(p *platform, covered bool) (stretches [][]bearing, slack float64) {
	const (
		longest, sparse      = 2 * 3600, 120 // seconds, of a stretch and between positions
		most, mostConsidered = 3, 24
		sparsest, densest    = 48, 256 // bearings
	)
	for _, c := range p.contacts {
		all := c.bearings
		if l.Fused {
			all = slices.DeleteFunc(slices.Clone(all), func(b bearing) bool { return b.sensor != p })
		}
		for len(all) > 0 {
			n := len(all)
			if l.options.Field {
				n = cmp.Or(max(0, slices.IndexFunc(all, func(b bearing) bool { return b.Group != all[0].Group })), n)
			}
			parts := max(1, min(n/sparsest, int(math.Ceil((all[n-1].Time-all[0].Time).Seconds()/longest))))
			for i := range parts {
				for _, part := range cutAtGap(all[i*n/parts : (i+1)*n/parts]) {
					if len(part) >= slip.Fewest {
						stretches = append(stretches, part)
					}
				}
			}
			all = all[n:]
		}
	}
	turning := map[*bearing]float64{}
	stretches = sample(stretches, mostConsidered)
	for i, stretch := range stretches {
		var m tma.Measurement
		var turned, course float64
		trial := &reading{Reading: p.reading.Reading, trial: true}
		stretch = slices.DeleteFunc(sample(stretch, densest), func(b bearing) bool {
			if l.measure(b, trial, &m, false) != nil {
				return covered
			}
			if m.Gap > sparse {
				slack = max(slack, m.Gap*r2.Norm(m.Velocity)/2)
			}
			if n := l.navigatorOf(b); !n.speeds { // A course that is derived rounds off each turn.
				slack = max(slack, n.step.Seconds()*r2.Norm(m.Velocity)/4)
			}
			now := m.Course()
			turned, course = turned+math.Abs(math.Remainder(now-cmp.Or(course, now), 2*math.Pi)), now
			return false
		})
		if stretches[i] = nil; len(stretch) >= slip.Fewest && stretch[0].Time < stretch[len(stretch)-1].Time {
			stretches[i], turning[&stretch[0]] = stretch, turned
		}
	}
	stretches = slices.DeleteFunc(stretches, func(s []bearing) bool { return s == nil })
	slices.SortStableFunc(stretches, func(a, b []bearing) int { return cmp.Compare(turning[&b[0]], turning[&a[0]]) })
	return stretches[:min(most, len(stretches))], slack
}

// cutAtGap parts bearings at a long silence, after which the target may be
// anywhere. Gaps that recur are the log's habit, and must be fitted across.
func cutAtGap(all []bearing) [2][]bearing {
	var longest, next float64
	at := 0
	for i := 1; i < len(all); i++ {
		if step := (all[i].Time - all[i-1].Time).Seconds(); step > longest {
			longest, next, at = step, longest, i
		} else {
			next = max(next, step)
		}
	}
	if longest <= max(longGap, 4*next) {
		at = 0
	}
	return [2][]bearing{all[:at], all[at:]}
}
