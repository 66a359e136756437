package nav

import "gonum.org/v1/gonum/spatial/r2"

// Findings are what a track has shown of its log's quality. Package tma exports
// and describes them.
type Findings struct {
	Positions, Derived, Reckoned, Stale int
	Coarse                              bool
	Jitter                              float64
	Disagree                            bool
	SpeedRatio, Speed                   float64
}

// Review is for a live track, after each entry. Now and then it sets the logged
// velocities against the positions, and if they disagree, At believes the
// positions from then on.
func (t *Track) Review() {
	if t.added >= 16 && t.added&(t.added-1) == 0 {
		t.review(3)
	}
}

func (t *Track) review(majority int) {
	if !t.overrule && !t.Stops && t.reckoned == t.stale && t.derived == 0 {
		var votes int
		votes, t.speedRatio = t.compare()
		t.overrule = votes >= majority
	}
}

// Close ends the track, with a last review.
func (t *Track) Close() Findings {
	if len(t.entries) == 0 {
		return Findings{}
	}
	t.closed = true
	t.backdateNoise()
	t.review(1)
	f := Findings{
		Positions: t.added, Derived: t.derived, Reckoned: t.reckoned, Stale: t.stale, Coarse: t.Coarse(),
		Disagree: t.overrule, SpeedRatio: t.speedRatio,
	}
	if noise := t.entries[len(t.entries)/2].noise; noise > exact && !t.Stops {
		f.Jitter = noise
	}
	if f.Jitter > great {
		t.fitRoute(f.Jitter)
	}
	if first, last := t.Span(); t.derived == t.added {
		for i := 1; i < len(t.entries); i++ {
			f.Speed += distance(t.entries[i].position, t.entries[i-1].position) / (last - first)
		}
	}
	return f
}

// compare sets the positions against dead reckoning, over stretches long
// enough for the jitter not to matter. It returns how many more disagree than agree.
func (t *Track) compare() (votes int, speedRatio float64) {
	const tolerance = 0.05
	var madeGood, logged, slack float64
	// The first entries of a log do not yet show how rough it is.
	noise := t.entries[len(t.entries)-1].noise
	for i := 0; i < len(t.entries); i += 8 {
		noise = max(noise, t.entries[i].noise)
	}
	from := &t.entries[0]
	for i := 1; i < len(t.entries); i++ {
		last, now := &t.entries[i-1], &t.entries[i]
		// The log does not say when, within a step, the velocity changed.
		slack += distance(now.velocity, last.velocity) * (now.time - last.time)
		moved, reckoned := r2.Sub(now.position, from.position), r2.Sub(now.reckoned, from.reckoned)
		longer := max(length(moved), length(reckoned))
		if longer < 100*(noise+1) {
			continue
		}
		if votes--; distance(moved, reckoned) > tolerance*longer+slack {
			votes += 2
		}
		madeGood, logged = madeGood+length(moved), logged+length(reckoned)
		from, slack = now, 0
	}
	return votes, madeGood / logged
}
