package monitor

// Gaps finds the silences in a track's bearings during which the target may
// have done anything. Its zero value suits a new track.
type Gaps struct {
	count       int
	first, last float64
}

// A gap lasts at least leastGap seconds, in which one ship in six changes course
// or speed, and gapSteps mean steps: a log that is sparse throughout has none.
const leastGap, gapSteps = 1200, 5

// Add takes the next time, and reports whether it ends a gap.
func (g *Gaps) Add(time float64) bool {
	if g.count == 0 {
		g.first, g.last = time, time
	}
	step := time - g.last
	gap := step >= leastGap && step*float64(g.count-1) > gapSteps*(g.last-g.first)
	g.count, g.last = g.count+1, time
	return gap
}
