package nav

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/geo"
	"github.com/logpolar-go/logpolar/internal/units"
)

// A State is a vessel at one time.
type State struct {
	// Cartesian is on the map, with any jumps in the log taken out.
	filter.Cartesian
	// Frame touches the earth at the vessel. Its position has the jumps in.
	Frame geo.Frame
	// Heading is true; NaN if it is not logged.
	Heading float64
	// Jitter is the noise in the logged positions, if they were smoothed for it.
	Jitter float64
	// Gap is the time between the fixes on either side, if there is none now.
	Gap float64
	// Slack is how far the vessel may be from here, if it turned within that gap.
	Slack float64
}

// Coverage says whether a track knows a vessel's state at some time.
type Coverage uint8

// The kinds of coverage. A track is never extrapolated.
const (
	Covered Coverage = iota
	TooEarly
	TooLate // at least until more fixes come
)

// At returns the state at a time.
func (t *Track) At(time float64) (State, Coverage) {
	n := len(t.fixes)
	switch {
	case n > 0 && time < t.fixes[0].time:
		return State{}, TooEarly
	case n == 0, time > t.fixes[n-1].time, t.geographic && !t.placed, t.settling():
		return State{}, TooLate
	}
	i := t.find(time)
	from := &t.fixes[i]
	s := State{Cartesian: t.smoothed(i), Heading: from.heading}
	if noise := t.noiseAt(i); noise > exact {
		s.Jitter = noise
	}
	if time > from.time {
		to := &t.fixes[i+1]
		s.Gap = to.time - from.time
		s.Heading += filter.WrapAngle(to.heading-from.heading) * (time - from.time) / s.Gap
		end := t.smoothed(i + 1)
		if s.Gap > 2*heldFor && !t.logsVelocity(i) {
			// Sparse positions are waypoints, joined by straight legs.
			s.Velocity = r2.Scale(1/s.Gap, r2.Sub(end.Position, s.Position))
			end.Velocity = s.Velocity
		}
		if s.Gap > heldFor && !t.logsVelocity(i) {
			// The error is the same for many bearings and does not average away, so it counts double.
			s.Slack = 2 * min(t.detour(i), length(s.Velocity)*min(time-from.time, to.time-time))
		}
		s.Cartesian = between(s.Cartesian, end, s.Gap, time-from.time)
	}
	s.Frame.Position = r2.Add(s.Position, t.shiftAt(time))
	if t.geographic {
		s.Frame = t.frames[i].At(s.Frame.Position)
	}
	return s, Covered
}

// detour returns how far the vessel may have strayed from the line between fix
// i and the next. A step that is slower than those beside it has cut a corner.
func (t *Track) detour(i int) float64 {
	speed := func(i int) float64 {
		if i < 0 || i+1 >= len(t.fixes) {
			return math.Inf(1)
		}
		return distance(t.fixes[i].position, t.fixes[i+1].position) / (t.fixes[i+1].time - t.fixes[i].time)
	}
	madeGood, usual := speed(i), min(speed(i-1), speed(i+1))
	if math.IsInf(usual, 1) || madeGood >= 0.98*usual {
		return 0
	}
	return math.Sqrt(usual*usual-madeGood*madeGood) * (t.fixes[i+1].time - t.fixes[i].time) / 2
}

// settling reports whether a live track with no logged velocity is still too
// short to give one. Three fixes will do, unless they are rough.
func (t *Track) settling() bool {
	if t.closed || t.added >= window/2 || t.logsVelocity(0) {
		return false
	}
	if len(t.fixes) < 3 {
		return true
	}
	f := t.fixes
	first := r2.Scale(1/(f[1].time-f[0].time), r2.Sub(f[1].position, f[0].position))
	second := r2.Scale(1/(f[2].time-f[1].time), r2.Sub(f[2].position, f[1].position))
	rough := distance(first, second)+f[2].noise/(f[2].time-f[0].time) > 0.05*length(first)+steady
	return rough && f[len(f)-1].time-f[0].time < heldFor
}

// find returns the last fix that is not after a time within the track.
func (t *Track) find(time float64) int {
	holds := func(i int) bool {
		return i < len(t.fixes) && t.fixes[i].time <= time && (i+1 == len(t.fixes) || time < t.fixes[i+1].time)
	}
	switch {
	case holds(t.cursor):
	case holds(t.cursor + 1):
		t.cursor++
	default:
		t.cursor = sort.Search(len(t.fixes), func(i int) bool { return t.fixes[i].time > time }) - 1
	}
	return t.cursor
}

// between returns the state at a time after a, on the way to b.
//
// As in Theorem 3, the displacement shows when in the step the vessel turned.
// The turn is made as gradual as that time allows, so that both a steady turn
// and a sharp one at a fix come out right. What is left is spread evenly.
func between(a, b filter.Cartesian, duration, time float64) filter.Cartesian {
	m := filter.ManoeuvreBetween(a, b, duration)
	after := 0.0 // the time from the middle of the turn to b
	if change := r2.Norm2(m.VelocityChange); change > 0 {
		after = min(max(r2.Dot(m.Displacement, m.VelocityChange)/change, 0), duration)
	}
	half := min(after, duration-after, heldFor)
	since := time - (duration - after)

	turned, swept := 0.0, 0.0 // the share of the turn made, and its integral
	switch {
	case since >= half:
		turned, swept = 1, since
	case since > -half:
		turned = (since + half) / (2 * half)
		swept = turned * (since + half) / 2
	}
	rest := r2.Sub(m.Displacement, r2.Scale(after, m.VelocityChange))
	moved := r2.Add(r2.Scale(time, a.Velocity), r2.Add(r2.Scale(swept, m.VelocityChange), r2.Scale(time/duration, rest)))
	return filter.Cartesian{
		Position: r2.Add(a.Position, moved),
		Velocity: r2.Add(a.Velocity, r2.Scale(turned, m.VelocityChange)),
	}
}

// Course returns the true course.
func (s *State) Course() float64 { return geo.Direction(s.Velocity) + s.Frame.North }

// Fix returns s as a log would give it.
func (s *State) Fix(time float64, geographic bool) Fix {
	f := Fix{Time: time, Position: s.Frame.Position, Velocity: s.Frame.ToTrue(s.Velocity), Heading: s.Heading}
	if geographic {
		lat, lon := s.Frame.Place.Degrees()
		f.Position = r2.Scale(units.Degree, r2.Vec{X: lon, Y: lat})
	}
	return f
}

// Provisional reports whether the next fix of a live track will correct the
// course at a time. From earlier positions alone, it lags in a turn.
func (t *Track) Provisional(time float64) bool {
	last := len(t.fixes) - 1
	return !t.closed && !t.logsVelocity(last) && time > t.fixes[max(0, last-1)].time
}
