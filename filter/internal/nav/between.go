package nav

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

// interpolate moves s on from entry i by some time, which is short of the next entry.
func (t *Track) interpolate(s *State, i int, elapsed float64) {
	from, to := &t.entries[i], &t.entries[i+1]
	gap := to.time - from.time
	s.Heading += filter.WrapAngle(to.heading-from.heading) * elapsed / gap
	start := s.Cartesian
	end, _ := t.smoothed(i + 1)

	var detour float64
	if gap > heldFor && !t.logsVelocity(i) {
		chord := t.chord(i)
		detour = min(sideways(t.chord(i-1), chord, t.chord(i+1))*gap/2, length(chord)*min(elapsed, gap-elapsed))
		if gap > 2*heldFor {
			// Sparse positions are waypoints, joined by straight legs.
			start.Velocity, end.Velocity = chord, chord
		}
	}
	var slack float64
	if s.Cartesian, slack = between(start, end, gap, elapsed); gap > heldFor {
		s.Slack = max(slack, detour)
	}
	s.Gap = gap
}

// sideways returns how fast the platform may have left the line of a step, given
// the velocities made good in it and beside it. A slower step has cut a corner:
// if the course changes, one no sharper than that; if not, both legs must show it.
func sideways(before, chord, after r2.Vec) float64 {
	spare := func(v r2.Vec, share float64) float64 { return math.Sqrt(max(0, share*r2.Norm2(v)-r2.Norm2(chord))) }
	const certainly, unsteady = 0.995, 0.96 // shares of the squared speed
	bend := max(distance(before, chord), distance(after, chord))
	return max(min(max(spare(before, certainly), spare(after, certainly)), bend), min(spare(before, unsteady), spare(after, unsteady)))
}

// chord returns the velocity made good from entry i to the next, or zero if there is no such step.
func (t *Track) chord(i int) r2.Vec {
	if i < 0 || i+1 >= len(t.entries) {
		return r2.Vec{}
	}
	from, to := t.entries[i].position, t.entries[i+1].position
	if t.route != nil {
		from, to = t.route.at(t.entries[i].time).Position, t.route.at(t.entries[i+1].time).Position
	}
	return r2.Scale(1/(t.entries[i+1].time-t.entries[i].time), r2.Sub(to, from))
}

// between returns the state at a time after a, on the way to b.
//
// As in Theorem 3, the displacement shows when in the step the platform turned.
// The turn is made as gradual as that time allows, so that both a steady turn
// and a sharp one at an entry come out right. What is left is spread evenly.
// The slack is how much those two choices could matter.
func between(a, b filter.Cartesian, duration, time float64) (state filter.Cartesian, slack float64) {
	m := filter.ManoeuvreBetween(a, b, duration)
	before, after := m.Split() // at the middle of the turn
	half, since := min(before.Duration, after.Duration, heldFor), time-before.Duration

	turned, swept := 0.0, 0.0 // the share of the turn made, and its integral
	switch {
	case since >= half:
		turned, swept = 1, since
	case since > -half:
		turned = (since + half) / (2 * half)
		swept = turned * (since + half) / 2
	}
	rest := after.Displacement
	moved := r2.Add(r2.Scale(time, a.Velocity), r2.Add(r2.Scale(swept, m.VelocityChange), r2.Scale(time/duration, rest)))
	sharply := max(0, since) // what swept would be for an instant turn
	slack = length(m.VelocityChange)*(swept-sharply) + length(rest)*min(time, duration-time)/duration
	return filter.Cartesian{
		Position: r2.Add(a.Position, moved),
		Velocity: r2.Add(a.Velocity, r2.Scale(turned, m.VelocityChange)),
	}, slack
}
