package scenario

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/input/geo"
)

// turns returns the route's changes of velocity, joining those that follow one
// another within gap.
func (r Route) turns(gap float64) []Span {
	var turns []Span
	for i, leg := range r.Legs[1:] {
		if before := r.Legs[i]; leg.Course == before.Course && leg.Speed == before.Speed {
			continue
		}
		if n := len(turns); n > 0 && leg.Start <= turns[n-1].End+gap+tick {
			turns[n-1].End = leg.Start + leg.TurnTime
		} else {
			turns = append(turns, Span{leg.Start, leg.Start + leg.TurnTime})
		}
	}
	return turns
}

// A fix is a ship's place and motion at one time.
type fix struct {
	position      r2.Vec
	course, speed float64
}

func (f fix) velocity() r2.Vec { return geo.Polar(f.course, f.speed) }

// after returns the fix once the course and speed have changed steadily, by
// the given amounts, over dt. The integral is exact.
func (f fix) after(dt, turn, gain float64) fix {
	// About the middle of the turn, the mean speed carries the ship along the
	// chord and the gain in speed carries it across.
	half := turn / 2
	along, across := 1-half*half/6, half/3
	if math.Abs(half) > 1e-4 {
		sin, cos := math.Sincos(half)
		along, across = sin/half, (sin/half-cos)/half
	}
	chord := geo.Polar(f.course+half, dt)
	starboard := r2.Vec{X: chord.Y, Y: -chord.X}
	moved := r2.Add(r2.Scale((f.speed+gain/2)*along, chord), r2.Scale(gain/2*across, starboard))
	return fix{r2.Add(f.position, moved), f.course + turn, f.speed + gain}
}

// A helm follows a route forwards in time.
type helm struct {
	legs  []Leg // the current leg and those to come
	entry fix   // at the start of the current leg, before its turn
}

func newHelm(r Route) helm {
	return helm{r.Legs, fix{r.Position, r.Legs[0].Course, r.Legs[0].Speed}}
}

// at returns the fix at time t, which must not be before that of the last call.
func (h *helm) at(t float64) fix {
	for len(h.legs) > 1 && h.legs[1].Start <= t+tick {
		h.entry, h.legs = h.onLeg(h.legs[1].Start), h.legs[1:]
	}
	return h.onLeg(t)
}

func (h *helm) onLeg(t float64) fix {
	leg := h.legs[0]
	elapsed := max(t-leg.Start, 0)
	turn, gain := leg.Course-h.entry.course, leg.Speed-h.entry.speed
	if elapsed < leg.TurnTime {
		done := elapsed / leg.TurnTime
		return h.entry.after(elapsed, done*turn, done*gain)
	}
	steady := fix{h.entry.position, leg.Course, leg.Speed}
	if leg.TurnTime > 0 {
		steady.position = h.entry.after(leg.TurnTime, turn, gain).position
	}
	return steady.after(elapsed-leg.TurnTime, 0, 0)
}
