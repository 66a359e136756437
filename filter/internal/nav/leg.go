package nav

import "gonum.org/v1/gonum/spatial/r2"

// A Leg follows a track from some time on, until the platform is seen to leave
// its first straight line. The zero value is ready.
//
// A velocity that is derived from rough positions can fake a turn, however well
// they are smoothed. But jitter, rounding, a stale entry and an outlier never take
// a position much further from the line than the kink that they make in the
// track, while a real turn takes it further with every entry.
type Leg struct {
	fit          lineFit
	origin       mark
	before, last mark
	kink         float64 // the largest so far, in metres
	left         bool
}

// A mark is the time and position of an entry.
type mark struct {
	time     float64
	position r2.Vec
}

// Unproven reports whether any manoeuvre since the leg began may be a fault in
// the positions. The times, which must be covered, may not go back.
func (t *Track) Unproven(leg *Leg, time float64) bool {
	if leg.left || t.Stops || t.reckons() {
		return false
	}
	now := max(0, t.find(time)) // The time may have been forgotten.
	next := now
	for leg.fit.n > 0 && next > 0 && t.entries[next-1].time > leg.last.time {
		next--
	}
	// The state at a time rests on the entry after it too.
	for _, f := range t.entries[next:min(now+2, len(t.entries))] {
		if leg.fit.n == 0 || f.time > leg.last.time {
			leg.extend(mark{f.time, f.position})
		}
	}
	return !leg.left
}

func (l *Leg) extend(m mark) {
	const (
		worstKink = 1000 // metres; a larger one is the platform's own doing
		fewest    = 5    // entries, before their kinks show how rough they are
	)
	if l.fit.n == 0 {
		l.origin = m
	}
	if l.fit.n >= 2 {
		share := (l.last.time - l.before.time) / (m.time - l.before.time)
		chord := r2.Add(l.before.position, r2.Scale(share, r2.Sub(m.position, l.before.position)))
		// The corners between sparse waypoints are meant.
		waypoints := m.time-l.before.time > 4*heldFor
		if !waypoints {
			l.kink = min(max(l.kink, 2*distance(l.last.position, chord)), worstKink)
		}
		start, _ := l.fit.intercept(0)
		velocity, _ := l.fit.slope(0)
		expected := r2.Add(l.origin.position, r2.Add(start, r2.Scale(m.time-l.origin.time, velocity)))
		allowed := 2*l.kink + exact
		if waypoints {
			allowed = max(allowed, 4*maxNoise)
		}
		l.left = l.left || (waypoints || l.fit.n >= fewest) && distance(m.position, expected) > allowed
	}
	l.fit.add(m.time-l.origin.time, r2.Sub(m.position, l.origin.position))
	l.before, l.last = l.last, m
}
