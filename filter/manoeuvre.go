package filter

import "gonum.org/v1/gonum/spatial/r2"

// Manoeuvre is what the ownship did in one step, beyond holding its velocity:
// the paper's M(Δr, Δv, Δt).
type Manoeuvre struct {
	Duration       float64
	Displacement   r2.Vec // from where the old velocity would have taken it
	VelocityChange r2.Vec
}

// Changes below these are the rounding errors of a straight leg.
const (
	leastDisplacement   = 1e-6
	leastVelocityChange = 1e-9
)

// ManoeuvreBetween returns the manoeuvre that takes the ownship from one state
// to another in the given time.
func ManoeuvreBetween(from, to Cartesian, duration float64) Manoeuvre {
	travelled := r2.Sub(to.Position, from.Position)
	return Manoeuvre{
		Duration:       duration,
		Displacement:   r2.Sub(travelled, r2.Scale(duration, from.Velocity)),
		VelocityChange: r2.Sub(to.Velocity, from.Velocity),
	}
}

// Split divides m, by Theorem 3, into the legs before and after an instant
// turn by m.VelocityChange.
//
// The theorem assumes that one turn within the step explains the displacement.
// Logged navigation is not so tidy, and dropping the remainder would bias the
// range, so it becomes the displacement of the second leg.
func (m Manoeuvre) Split() (before, after Manoeuvre) {
	var remaining float64
	if m.turns() {
		remaining = r2.Dot(m.Displacement, m.VelocityChange) / r2.Norm2(m.VelocityChange)
		remaining = min(max(remaining, 0), m.Duration)
	}
	unexplained := r2.Sub(m.Displacement, r2.Scale(remaining, m.VelocityChange))
	return Manoeuvre{Duration: m.Duration - remaining}, Manoeuvre{Duration: remaining, Displacement: unexplained}
}

func (m *Manoeuvre) turns() bool {
	return r2.Norm2(m.VelocityChange) > leastVelocityChange*leastVelocityChange
}

func (m *Manoeuvre) straight() bool {
	return !m.turns() && r2.Norm2(m.Displacement) <= leastDisplacement*leastDisplacement
}
