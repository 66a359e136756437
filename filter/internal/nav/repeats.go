package nav

import "gonum.org/v1/gonum/spatial/r2"

// repeats records where a log gave one position again while the platform was
// under way, as when a logger runs faster than its receiver.
type repeats struct {
	logged r2.Vec // the latest position, as the log gave it
	stale  int    // entries ever that repeated it
	held   bool   // it has been repeated
	// Runs of repeats, and the sum of the squares by which dead reckoning missed
	// their ends. A slow receiver catches up with it; a coarse one does not.
	runs    int
	squares float64
}

// endRun takes what dead reckoning had missed when a new position came.
func (r *repeats) endRun(missed r2.Vec) {
	if !r.held {
		return
	}
	r.held, r.runs, r.squares = false, r.runs+1, r.squares+r2.Norm2(missed)
}

// isStale reports, and counts, an entry that only repeats the last position.
func (t *Track) isStale(f Entry) bool {
	const underWay = 0.5 // metres per second
	if !t.placed || f.Position != t.logged || t.overrule {
		return false
	}
	// A platform that has just got under way, or turned about, may well be where it was.
	n := len(t.entries)
	stale := r2.Dot(t.entries[n-2].velocity, t.entries[n-1].velocity) > underWay*underWay
	if stale {
		t.stale, t.held = t.stale+1, true
	}
	return stale
}
