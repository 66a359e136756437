package scenario

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/geo"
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

// A pose is a place and a motion at one time.
type pose struct {
	position      r2.Vec
	course, speed float64
}

func (p pose) velocity() r2.Vec { return geo.Polar(p.course, p.speed) }

// after returns the pose once the course and speed have changed steadily, by
// the given amounts, over dt. The integral is exact.
func (p pose) after(dt, turn, gain float64) pose {
	// About the middle of the turn, the mean speed gives the move along the
	// chord, and the gain in speed that across it.
	half := turn / 2
	along, across := 1-half*half/6, half/3
	if math.Abs(half) > 1e-4 {
		sin, cos := math.Sincos(half)
		along, across = sin/half, (sin/half-cos)/half
	}
	chord := geo.Polar(p.course+half, dt)
	starboard := r2.Vec{X: chord.Y, Y: -chord.X}
	moved := r2.Add(r2.Scale((p.speed+gain/2)*along, chord), r2.Scale(gain/2*across, starboard))
	return pose{r2.Add(p.position, moved), p.course + turn, p.speed + gain}
}

// A follower moves along a route forwards in time.
type follower struct {
	legs  []Leg // the current leg and those to come
	entry pose  // at the start of the current leg, before its turn
}

func newFollower(r Route) follower {
	return follower{r.Legs, pose{r.Position, r.Legs[0].Course, r.Legs[0].Speed}}
}

// at returns the pose at time t, which must not be before that of the last call.
func (f *follower) at(t float64) pose {
	for len(f.legs) > 1 && f.legs[1].Start <= t+tick {
		f.entry, f.legs = f.onLeg(f.legs[1].Start), f.legs[1:]
	}
	return f.onLeg(t)
}

func (f *follower) onLeg(t float64) pose {
	leg := f.legs[0]
	elapsed := max(t-leg.Start, 0)
	turn, gain := leg.Course-f.entry.course, leg.Speed-f.entry.speed
	if elapsed < leg.TurnTime {
		done := elapsed / leg.TurnTime
		return f.entry.after(elapsed, done*turn, done*gain)
	}
	steady := pose{f.entry.position, leg.Course, leg.Speed}
	if leg.TurnTime > 0 {
		steady.position = f.entry.after(leg.TurnTime, turn, gain).position
	}
	return steady.after(elapsed-leg.TurnTime, 0, 0)
}
