package filter

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// The motion equations are shortest in complex numbers. With north real and
// east imaginary, the relative position is exp(w) for w = ρ + iβ, and the two
// rates are ẇ = ρ̇ + iβ̇. A step multiplies the position by D = 1 + ẇΔt + a,
// where a is the displacement in units of the position itself. It therefore
// adds log D to w, and the new rates are Ḋ/D.

// Straight returns the state after both ships have held their velocities for
// the given time.
func (x LPC) Straight(duration float64) LPC {
	rates := x.rates()
	return x.after(step(scale(duration, rates), rates))
}

// Move returns the state after any manoeuvre of the ownship, while the target
// holds its velocity.
func (x LPC) Move(m Manoeuvre) LPC { return x.after(x.MPC().step(m)) }

// Turn returns the state after an instant change of the ownship's velocity.
func (x LPC) Turn(velocityChange r2.Vec) LPC {
	return x.Move(Manoeuvre{VelocityChange: velocityChange})
}

// Straight is [LPC.Straight] in modified polar coordinates.
func (x MPC) Straight(duration float64) MPC { return x.Move(Manoeuvre{Duration: duration}) }

// Move is [LPC.Move] in modified polar coordinates.
func (x MPC) Move(m Manoeuvre) MPC {
	shift, rates := x.step(m)
	return MPC{WrapAngle(x.Bearing + imag(shift)), imag(rates), real(rates), x.InverseRange * math.Exp(-real(shift))}
}

// Turn is [LPC.Turn] in modified polar coordinates.
func (x MPC) Turn(velocityChange r2.Vec) MPC {
	return x.Move(Manoeuvre{VelocityChange: velocityChange})
}

func (x LPC) rates() complex128 { return complex(x.LogRangeRate, x.BearingRate) }

func (x LPC) after(shift, rates complex128) LPC {
	return LPC{WrapAngle(x.Bearing + imag(shift)), imag(rates), real(rates), x.LogRange + real(shift)}
}

// step returns the change in w, and the new ẇ, over a manoeuvre.
func (x MPC) step(m Manoeuvre) (shift, rates complex128) {
	return m.step(x.perPosition(), complex(x.LogRangeRate, x.BearingRate))
}

// perPosition returns exp(−w).
func (x MPC) perPosition() complex128 {
	sin, cos := math.Sincos(x.Bearing)
	return scale(x.InverseRange, complex(cos, -sin))
}

// step is [MPC.step], given exp(−w) and ẇ.
func (m *Manoeuvre) step(perPosition, rates complex128) (shift, newRates complex128) {
	return step(
		scale(m.Duration, rates)-perPosition*complex(m.Displacement.Y, m.Displacement.X),
		rates-perPosition*complex(m.VelocityChange.Y, m.VelocityChange.X),
	)
}

// The largest |D − 1| for which step sums seven terms of a series, and three.
// At either, the first term left out is under 1e-17 of the result.
const seriesLimit, shortSeriesLimit = 1.0 / 8, 1.0 / 256

// step returns log D and Ḋ/D, given t = D − 1 and Ḋ.
func step(t, dDot complex128) (shift, rates complex128) {
	x, y := real(t), imag(t)
	size := x*x + y*y
	// A target that lands exactly on the ownship would have no bearing.
	const leastNorm = 1e-200
	norm := (1+x)*(1+x) + y*y + leastNorm
	rates = scale(1/norm, dDot*complex(1+x, -y))
	if size > seriesLimit*seriesLimit {
		return complex(math.Log(norm)/2, math.Atan2(y, 1+x)), rates
	}

	// log(1 + t) = 2 atanh u, with u = t/(2 + t).
	u := scale(1/(4+4*x+size), complex(2*x+size, 2*y))
	u2 := u * u
	tail := 2.0/3 + scale(2.0/5, u2)
	if size > shortSeriesLimit*shortSeriesLimit {
		u4 := u2 * u2
		tail += u4 * (2.0/7 + scale(2.0/9, u2) + u4*(2.0/11+scale(2.0/13, u2)))
	}
	return u + u + u*u2*tail, rates
}

// scale returns f·z in two multiplications, where complex(f, 0)*z takes four.
func scale(f float64, z complex128) complex128 { return complex(f*real(z), f*imag(z)) }
