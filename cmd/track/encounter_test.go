package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// An encounter is a random ownship and target, second by second, with the faults
// of real logs: a target that wanders or turns, a heading that is not the course,
// and errors that are biased, correlated and heavy-tailed.
type encounter struct {
	*rand.Rand
	own, target        []r2.Vec
	course             []float64
	speed, crab        float64
	step, start        int // of the bearings, in seconds
	noise, bias, alike float64
	outliers, jitter   float64
}

func newEncounter(seed uint64) *encounter {
	e := &encounter{Rand: rand.New(rand.NewPCG(seed, 9)), start: 7200}
	between := func(low, high float64) float64 { return low + (high-low)*e.Float64() }
	either := func(size float64) float64 { return size * float64(e.IntN(2)) }
	e.speed, e.crab, e.step = between(3, 8), either(between(-5, 5))*units.Degree, []int{10, 20, 30, 60}[e.IntN(4)]
	e.noise, e.bias, e.alike = between(0.2, 1.5)*units.Degree, either(between(-1, 1))*units.Degree, either(0.6)
	e.outliers, e.jitter = either(0.04), either(5)

	// The ownship zigzags for two hours before the bearings, and as long after.
	leg, legs, rate := int(between(480, 1200)), 2+e.IntN(3), between(0.5, 2)*units.Degree
	course, side := between(0, 2*math.Pi), float64(2*e.IntN(2)-1)
	wanted, position := course, r2.Vec{}
	for t := range 2*e.start + legs*leg {
		if (t-e.start)%leg == 0 && t != e.start && t != e.start+legs*leg {
			wanted, side = wanted+side*between(50, 130)*units.Degree, -side
		}
		course += min(max(wanted-course, -rate), rate)
		position = r2.Add(position, geo.Polar(course, e.speed))
		e.own, e.course = append(e.own, position), append(e.course, course)
	}

	wander, turnAt := either(between(0, 0.02)), e.IntN(3*legs*leg)
	position, course, speed := r2.Add(e.own[e.start+legs*leg/2], geo.Polar(between(0, 2*math.Pi), between(5000, 20000))), between(0, 2*math.Pi), between(1, 7)
	position, wanted = r2.Sub(position, geo.Polar(course, speed*float64(legs*leg/2))), course
	for t := range legs * leg {
		if wanted += wander * e.NormFloat64() / 10; t == turnAt {
			wanted += between(-90, 90) * units.Degree
		}
		course += min(max(wanted-course, -units.Degree), units.Degree)
		position = r2.Add(position, geo.Polar(course, speed))
		e.target = append(e.target, position)
	}
	return e
}

// A habit is how a log was written, which the run may not have been told.
type habit struct {
	relative, anticlockwise, eitherSide bool
	mirrored, shipsHeading              bool
	offset, zero                        float64 // the second is the direction of a bearing of 0
	hours                               int
	minutes                             bool // and no positions
}

// write returns the bearings and the navigation as two tables, and the target's
// last range from the sensor.
func (e *encounter) write(h habit) (bearings, navigation string, finalRange float64) {
	clock := func(t int) string {
		if h.minutes {
			return fmt.Sprint(float64(t) / 60)
		}
		return time.Date(2025, 3, 4, 8, 0, t, 0, time.UTC).Format("2006-01-02 15:04:05")
	}
	var b, n strings.Builder
	n.WriteString("time,heading_deg,course_deg,speed_mps" + map[bool]string{false: ",x_m,y_m"}[h.minutes] + "\n")
	for t := 0; t < len(e.own); t += 10 {
		fmt.Fprintf(&n, "%s%s,%.1f,%.1f,%.2f", clock(t), map[bool]string{false: "Z"}[h.minutes], units.Compass(e.course[t]+e.crab), units.Compass(e.course[t]), e.speed)
		if !h.minutes {
			fmt.Fprintf(&n, ",%.1f,%.1f", e.own[t].X+e.jitter*e.NormFloat64(), e.own[t].Y+e.jitter*e.NormFloat64())
		}
		n.WriteString("\n")
	}
	b.WriteString("time,bearing_deg" + map[bool]string{true: ",mirror_deg"}[h.mirrored] + "\n")
	var slow float64
	for t := 0; t < len(e.target); t += e.step {
		now := e.start + t
		then := now - int(math.Round(h.offset/e.speed))
		sight := r2.Sub(e.target[t], e.own[then])
		slow = e.alike*slow + math.Sqrt(1-e.alike*e.alike)*e.NormFloat64()
		angle := geo.Direction(sight) - e.course[then] - e.crab + e.bias + e.noise*slow
		if e.Float64() < e.outliers {
			angle += 20 * units.Degree * e.NormFloat64()
		}
		bow := e.course[then] + e.crab
		switch {
		case h.eitherSide:
			angle, bow = math.Abs(math.Remainder(angle, 2*math.Pi)), 0
		case h.relative:
			bow = 0
		case h.shipsHeading:
			bow = e.course[now] + e.crab
		}
		if angle -= h.zero; h.anticlockwise {
			angle, bow = -angle, -bow
		}
		if h.mirrored && e.IntN(2) == 0 {
			angle = -angle
		}
		fmt.Fprintf(&b, "%s,%.1f", clock(now+3600*h.hours), units.Compass(bow+angle))
		if h.mirrored {
			fmt.Fprintf(&b, ",%.1f", units.Compass(bow-angle))
		}
		b.WriteString("\n")
		finalRange = r2.Norm(sight)
	}
	return b.String(), n.String(), finalRange
}
