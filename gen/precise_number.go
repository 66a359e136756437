package gen

// What follows the import is copied into generated Go, so it keeps to Go 1.18.

import "math"

// A preciseFloat is Σ digits[i]·preciseBase^(exponent − i). It has over 80 decimal digits, and a range
// far beyond float64's. Its digits are whole and of either sign, and small enough that their arithmetic is exact.
type preciseFloat struct {
	digits   [14]float64
	exponent float64
}

const preciseBase = 1 << 24

// preciseCarry returns the number with these digits, of any size. The first three are room for carries.
func preciseCarry(t *[17]float64, exponent float64) (x preciseFloat) {
	for i := len(t) - 1; i > 0; i-- {
		carry := math.RoundToEven(t[i] / preciseBase)
		t[i] -= carry * preciseBase
		t[i-1] += carry
	}
	for i, digit := range t {
		if digit != 0 {
			copy(x.digits[:], t[i:])
			x.exponent = exponent + float64(3-i)
			return x
		}
	}
	return preciseFloat{exponent: -1e300}
}

func preciseOf(x float64) preciseFloat {
	_, bits := math.Frexp(x)
	e := bits / 24
	return preciseCarry(&[17]float64{7: math.Ldexp(x, 24*(4-e))}, float64(e))
}

func (x preciseFloat) leading() float64 {
	d := x.digits
	return d[0] + (d[1]+(d[2]+d[3]/preciseBase)/preciseBase)/preciseBase
}

func (x preciseFloat) float() float64 { return x.leading() * math.Pow(preciseBase, x.exponent) }

// plus returns x + k·y, for a small whole k.
func (x preciseFloat) plus(k float64, y preciseFloat) preciseFloat {
	var t [17]float64
	e := math.Max(x.exponent, y.exponent)
	for i := range x.digits {
		if place := float64(i) + (e - x.exponent); place < 14 {
			t[3+int(place)] += x.digits[i]
		}
		if place := float64(i) + (e - y.exponent); place < 14 {
			t[3+int(place)] += k * y.digits[i]
		}
	}
	return preciseCarry(&t, e)
}

func (x preciseFloat) times(y preciseFloat) preciseFloat {
	var t [17]float64
	for i, a := range x.digits {
		for j, b := range y.digits[:14-i] {
			t[3+i+j] += a * b
		}
	}
	return preciseCarry(&t, x.exponent+y.exponent)
}

// over returns x/y. Each of Newton's three steps doubles the digits of 1/y.
func (x preciseFloat) over(y preciseFloat) preciseFloat {
	r := preciseOf(1 / y.leading())
	r.exponent -= y.exponent
	for range [3]int{} {
		r = r.times(preciseOf(2).plus(-1, y.times(r)))
	}
	return x.times(r)
}

// series returns sin x or exp x. It sums Taylor's series for a small x/3ᵏ, and triples that argument k times.
func (x preciseFloat) series(sine bool) preciseFloat {
	k, divisor := 0, preciseOf(1)
	for size := math.Abs(x.float()); size > 0.01 && k < 700; size /= 3 {
		k, divisor = k+1, divisor.times(preciseOf(3))
	}
	x = x.over(divisor)
	sum, denominator := preciseOf(1), preciseOf(1)
	for n := 30.0; n > 0; n-- {
		if sine {
			denominator = denominator.times(preciseOf(2 * n * (2*n + 1)))
			sum = denominator.plus(-1, sum.times(x).times(x))
		} else {
			denominator = denominator.times(preciseOf(n))
			sum = denominator.plus(1, sum.times(x))
		}
	}
	y := sum.over(denominator)
	if sine {
		y = y.times(x)
	}
	for ; k > 0; k-- {
		if sine {
			y = y.times(preciseOf(3).plus(-4, y.times(y)))
		} else {
			y = y.times(y).times(y)
		}
	}
	return y
}

// evaluatePrecisely runs a formula, and returns register 0. Each step is an operation and three registers: the result's and
// the operands'. The operations are to load one of the numbers, +, −, ×, ÷, exp, sin and sqrt, which needs no extra digits.
func evaluatePrecisely(registers int, numbers []float64, steps []int32) float64 {
	r := make([]preciseFloat, registers)
	for ; len(steps) > 0; steps = steps[4:] {
		switch result, a, b := &r[steps[1]], steps[2], steps[3]; steps[0] {
		case 0:
			*result = preciseOf(numbers[a])
		case 1, 2:
			*result = r[a].plus(float64(3-2*steps[0]), r[b])
		case 3:
			*result = r[a].times(r[b])
		case 4:
			*result = r[a].over(r[b])
		case 5, 6:
			*result = r[a].series(steps[0] == 6)
		default:
			*result = preciseOf(math.Sqrt(r[a].float()))
		}
	}
	return r[0].float()
}
