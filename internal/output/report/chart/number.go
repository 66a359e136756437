package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// Number writes x for people to read, with the given significant digits: as
// 0.042 or 12,300, and as 1.9×10⁻⁸ when it is very small or large. Digits
// before the point are never rounded away. What is not a number is a dash.
func Number(x float64, digits int) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return "–"
	case math.IsInf(x, 1):
		return "∞"
	case math.IsInf(x, -1):
		return "−∞"
	case x == 0:
		return "0"
	case size < 1e-4 || size >= 1e7:
		return scientific(x, digits)
	}
	_, exponent := decompose(x, digits)
	return Fixed(x, max(0, digits-1-exponent))
}

// Fixed writes x with the given decimals, and with its thousands grouped.
func Fixed(x float64, decimals int) string {
	text := strconv.FormatFloat(math.Abs(x), 'f', decimals, 64)
	whole, _, _ := strings.Cut(text, ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	if x < 0 && strings.ContainsAny(text, "123456789") {
		return "−" + text
	}
	return text
}

func scientific(x float64, digits int) string {
	mantissa, exponent := decompose(x, digits)
	return minus(mantissa) + "×10" + translate(strconv.Itoa(exponent), baseline, superscripts)
}

const baseline, superscripts = "0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"

// translate replaces each rune of text, which must be in from, by its match in to.
func translate(text, from, to string) string {
	return strings.Map(func(r rune) rune { return []rune(to)[slices.Index([]rune(from), r)] }, text)
}

// decompose rounds a finite x, and splits it at its power of ten.
func decompose(x float64, digits int) (mantissa string, exponent int) {
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(x, 'e', digits-1, 64), "e")
	exponent, _ = strconv.Atoi(power)
	return mantissa, exponent
}

func minus(number string) string { return strings.Replace(number, "-", "−", 1) }
