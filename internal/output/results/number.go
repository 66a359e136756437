package results

import (
	"math"
	"slices"
	"strconv"
)

// appendFixed is strconv's 'f' format at several times the speed, with no
// negative zero.
func appendFixed(b []byte, x float64, decimals int) []byte {
	scaled := math.Abs(x)*math.Pow10(decimals) + 0.5
	if scaled >= 1e15 {
		return strconv.AppendFloat(b, x, 'f', decimals, 64)
	}
	n := uint64(int64(scaled))
	if x < 0 && n > 0 {
		b = append(b, '-')
	}
	width := decimals + 1
	for float64(n) >= math.Pow10(width) {
		width++
	}
	point := len(b) + width - decimals
	end := point + min(decimals, 1) + decimals
	b = slices.Grow(b, end-len(b))[:end]
	if decimals > 0 {
		n, b[point] = putDigits(b[point+1:], n), '.'
	}
	putDigits(b[point+decimals-width:point], n)
	return b
}

// putDigits fills b with the last digits of n, and returns what is left of n.
func putDigits(b []byte, n uint64) uint64 {
	for i := len(b) - 1; i >= 0; i-- {
		b[i], n = '0'+byte(n%10), n/10
	}
	return n
}

// appendDirection writes degrees that stay below 360 when rounded.
func appendDirection(b []byte, degrees float64, decimals int) []byte {
	if degrees >= 360-0.5*math.Pow10(-decimals) {
		degrees = 0
	}
	return appendFixed(b, degrees, decimals)
}
