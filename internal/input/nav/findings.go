package nav

import "gonum.org/v1/gonum/spatial/r2"

// Findings are what a track has shown of its log's quality.
type Findings struct {
	Fixes    int
	Derived  int     // fixes whose velocity comes from the positions
	Reckoned int     // fixes whose position comes from the velocities
	Stale    int     // those of them that repeat the position before
	Coarse   bool    // see Track.Coarse
	Jitter   float64 // in metres, if the positions were smoothed for it
	// Disagree means that the logged velocities do not explain the positions,
	// and SpeedRatio is then the speed made good over the speed logged.
	Disagree   bool
	SpeedRatio float64
	// Speed is the mean from fix to fix, where no velocity is logged at all.
	Speed float64
}

// Review is for a live track, after each fix. Now and then it sets the logged
// velocities against the positions, and if they disagree, At believes the
// positions from then on.
func (t *Track) Review() {
	if t.added >= 16 && t.added&(t.added-1) == 0 {
		t.review(3)
	}
}

func (t *Track) review(majority int) {
	if !t.overrule && t.reckoned == t.stale && t.derived == 0 {
		var votes int
		votes, t.speedRatio = t.compare()
		t.overrule = votes >= majority
	}
}

// Close ends the track, with a last review.
func (t *Track) Close() Findings {
	t.closed = true
	t.backdateNoise()
	t.review(1)
	f := Findings{
		Fixes: t.added, Derived: t.derived, Reckoned: t.reckoned, Stale: t.stale, Coarse: t.Coarse(),
		Disagree: t.overrule, SpeedRatio: t.speedRatio,
	}
	if noise := t.fixes[len(t.fixes)/2].noise; noise > exact {
		f.Jitter = noise
	}
	if f.Jitter > great {
		t.fitRoute(f.Jitter)
	}
	if first, last := t.Span(); t.derived == t.added {
		for i := 1; i < len(t.fixes); i++ {
			f.Speed += distance(t.fixes[i].position, t.fixes[i-1].position) / (last - first)
		}
	}
	return f
}

// compare sets the positions against dead reckoning, over stretches long
// enough for the jitter not to matter. It returns how many more disagree than agree.
func (t *Track) compare() (votes int, speedRatio float64) {
	const tolerance = 0.05
	var madeGood, logged, slack float64
	// The first fixes of a log do not yet show how rough it is.
	noise := t.fixes[len(t.fixes)-1].noise
	for i := 0; i < len(t.fixes); i += 8 {
		noise = max(noise, t.fixes[i].noise)
	}
	from := &t.fixes[0]
	for i := 1; i < len(t.fixes); i++ {
		last, now := &t.fixes[i-1], &t.fixes[i]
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
