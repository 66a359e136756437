package vector

import "math"

// The elementary functions reduce their argument by a whole multiple of a
// period, and sum a Taylor series whose first omitted term is under 2e-17 of the
// result. They have no branches, and are within 2 units in the last place.

// The arguments are limited so that 2ᵏ is a normal number, and so that the
// nearest multiple of π/2 is found despite rounding.
const mostExponent, mostAngle = 708, 1e9

// Adding rounder to a number rounds it to a whole one, which the sum's lowest bits then hold.
const rounder = 3 << 51

// ln 2 and π/2, each as a sum of float64s. Go's constants are exact to 60 digits.
const (
	ln2High     = 0x1.62e42fefa39efp-1
	ln2Low      = math.Ln2 - ln2High
	quarterHigh = 0x1.921fb54442d18p0
	quarterMid  = 0x1.1a62633145c07p-54
	quarterLow  = math.Pi/2 - quarterHigh - quarterMid
)

// call returns the function of that name at x, or nil if there is none.
func (b *builder) call(name string, x *value) *value {
	switch name {
	case "sqrt":
		return b.do(root, x)
	case "exp":
		power, rest := b.exponential(x)
		return b.do(mulAdd, power, rest, power)
	case "expm1":
		power, rest := b.exponential(x)
		return b.do(mulAdd, power, rest, b.do(subtract, power, b.number(1)))
	case "sin":
		sin, _ := b.sincos(x)
		return sin
	case "cos":
		_, cos := b.sincos(x)
		return cos
	}
	return nil
}

// exponential returns 2ᵏ and expm1(r), where x = k·ln 2 + r.
func (b *builder) exponential(x *value) (power, rest *value) {
	const bias, fractionBits = 1023, 52
	b.require(x, mostExponent)
	biased, r := b.reduce(x, bias, ln2High, ln2Low)
	return b.with(shift, fractionBits, biased), b.do(mulAdd, b.do(multiply, r, r), b.series(r, 2, 13, 1), r)
}

// sincos takes the sine and cosine of r, where x = k·π/2 + r, and turns them by k quarters.
func (b *builder) sincos(x *value) (sin, cos *value) {
	b.require(x, mostAngle)
	k, r := b.reduce(x, 0, quarterHigh, quarterMid, quarterLow)
	square := b.do(multiply, r, r)
	sin = b.do(mulAdd, b.do(multiply, r, square), b.series(square, 3, 17, 2), r)
	cos = b.series(square, 0, 16, 2)

	// An odd k swaps the two. The second bit of k is the sine's sign, and that of k + 1 the cosine's.
	odd := b.do(subBits, b.bits(0), b.do(and, k, b.bits(1)))
	swap := b.do(and, b.do(xor, sin, cos), odd)
	turned := func(v, k *value) *value {
		return b.do(xor, b.do(xor, v, swap), b.do(and, b.with(shift, 62, k), b.bits(signBit)))
	}
	return turned(sin, k), turned(cos, b.do(subBits, k, odd))
}

// reduce returns r = x − k·period for the nearest whole k, and a number whose
// lowest bits are k + bias. The period comes in parts, the greatest first, so
// that r keeps its digits (Cody and Waite's method).
func (b *builder) reduce(x *value, bias float64, period ...float64) (bits, r *value) {
	bits = b.do(mulAdd, x, b.number(1/period[0]), b.number(rounder+bias))
	k := b.do(subtract, bits, b.number(rounder+bias))
	for _, part := range period {
		x = b.do(subMul, k, b.number(part), x)
	}
	return bits, x
}

// series returns 1/first! + x/(first + stride)! + … as far as 1/last!, by
// Horner's rule. A stride of 2 gives the terms the signs of the sine's and cosine's.
func (b *builder) series(x *value, first, last, stride int) *value {
	coefficient := 1.0
	for n := 2; n <= first; n++ {
		coefficient *= float64(n)
	}
	if stride == 2 && first/2%2 == 1 {
		coefficient = -coefficient
	}
	if first == last {
		return b.number(1 / coefficient)
	}
	return b.do(mulAdd, b.series(x, first+stride, last, stride), x, b.number(1/coefficient))
}
