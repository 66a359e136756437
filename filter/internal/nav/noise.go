package nav

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// estimateNoise sets the last entry's noise and spacing, from how it was written and, now and
// then, from the latest entries.
func (t *Track) estimateNoise(resolution float64) {
	// A log that drops trailing zeros shows its resolution in its longest number.
	if resolution > 0 && (t.written == 0 || resolution < t.written) {
		t.written = resolution
	}
	entries := t.entries[max(0, len(t.entries)-window):]
	if !t.Stops && (t.added%window == 0 || t.added < window && t.added%8 == 0) {
		t.jitter, t.quantum = jitterOf(entries), cmp.Or(quantumOf(entries), t.quantum)
	}
	rounding := t.quantum
	if t.written < 4*maxNoise || t.moves >= 2 { // One coarse position may be merely a round one.
		rounding = max(rounding, t.written)
	}
	n, noise := len(entries), max(t.jitter, rounding/math.Sqrt(12))
	entries[n-1].noise = max(min(maxNoise, t.jitter), rounding/math.Sqrt(12))
	if t.moves > 0 {
		entries[n-1].spacing = (entries[n-1].time - t.began) / float64(t.moves)
	}
	// Between sparse waypoints, a zigzag is meant.
	if !t.Stops && noise > 1.5*maxNoise && n > 1 && entries[n-1].time-entries[n-2].time <= 2*heldFor {
		t.coarse++
	}
}

// Coarse reports whether the positions are mostly too rough to smooth.
func (t *Track) Coarse() bool {
	return !t.reckons() && 2*t.coarse > t.added || t.runs >= 3 && math.Sqrt(t.squares/float64(t.runs)) > 2*maxNoise
}

// backdateNoise gives the first entries the noise that only later ones showed, if
// it is so great that they would mislead the tracker.
func (t *Track) backdateNoise() {
	start := t.entries[:min(len(t.entries), 2*window+1)]
	noise := start[len(start)-1].noise
	for i := range start {
		if noise > great && start[i].noise < noise/2 {
			start[i].noise = noise
		}
	}
}

// jitterOf returns the standard deviation of any white noise in the positions.
//
// Third differences remove any steady turn. Those of noise then alternate in
// sign, while those of a real path do not, so the products of neighbours
// measure the noise alone; their median ignores the odd sharp turn.
func jitterOf(entries []entry) float64 {
	products := make([]float64, 0, window)
	last := thirdDifference(entries)
	for i := 1; i+4 <= len(entries); i++ {
		next := thirdDifference(entries[i:])
		products, last = append(products, -r2.Dot(last, next)), next
	}
	// For white noise the median is about the variance.
	slices.Sort(products)
	return math.Sqrt(max(0, products[(len(products)-1)/2]))
}

// thirdDifference returns the divided difference of four positions, scaled so
// that it has the variance of their noise.
func thirdDifference(f []entry) r2.Vec {
	var sum r2.Vec
	var gain float64
	for j := range 4 {
		at := f[j].time
		weight := 1 / ((at - f[(j+1)%4].time) * (at - f[(j+2)%4].time) * (at - f[(j+3)%4].time))
		sum, gain = r2.Add(sum, r2.Scale(weight, r2.Sub(f[j].position, f[0].position))), gain+weight*weight
	}
	return r2.Scale(1/math.Sqrt(gain), sum)
}

// quantumOf returns the step to which the positions are rounded, or 0.
//
// Rounding is a sawtooth, which may be too slow for jitterOf to see. It makes
// one step longer or shorter than its neighbours by exactly the quantum, which
// no turn does: the changes between steps are then 0 or ± the quantum.
func quantumOf(entries []entry) float64 {
	var found []float64
	var x, y [4]float64 // the latest changes
	for i := 2; i < len(entries); i++ {
		a, b, c := &entries[i-2], &entries[i-1], &entries[i]
		change := r2.Sub(r2.Sub(c.position, b.position), r2.Scale((c.time-b.time)/(b.time-a.time), r2.Sub(b.position, a.position)))
		x, y = [4]float64{x[1], x[2], x[3], change.X}, [4]float64{y[1], y[2], y[3], change.Y}
		for _, d := range [...]*[4]float64{&x, &y} {
			quantum := math.Abs(d[1])
			near := func(a, b float64) bool { return math.Abs(a-b) < quantum/10 }
			whole := func(a float64) bool { return near(a, 0) || near(math.Abs(a), quantum) }
			if quantum > exact && near(d[1], -d[2]) && whole(d[0]) && whole(d[3]) {
				found = append(found, quantum)
			}
		}
	}
	if len(found) < 3 {
		return 0
	}
	slices.Sort(found)
	return found[len(found)/2]
}
