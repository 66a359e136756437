package logfile

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// An axis is latitude or longitude.
type axis struct {
	name        string
	hemispheres string  // the positive one, then the negative
	limit       float64 // in degrees
}

var (
	latitude  = axis{"latitude", "NS", 90}
	longitude = axis{"longitude", "EW", 360}
)

func (a axis) isHemisphere(cell string) bool {
	return len(cell) == 1 && strings.Contains(a.hemispheres, strings.ToUpper(cell))
}

func (a axis) check(degrees float64, text string) (float64, error) {
	if math.Abs(degrees) > a.limit {
		return 0, fmt.Errorf("%s is not a %s: it is beyond %g°", quote(text), a.name, a.limit)
	}
	return degrees, nil
}

// parse reads degrees with minutes and seconds if there are any, and with a
// sign or a hemisphere before or after: 60.4N, W 4°30.5', 60 24 01.99 N.
//
// With a hemisphere it also reads NMEA's 6024.033N, and sets packed. Once that
// is set, 18.5E is 0°18.5′ E, from which a spreadsheet has taken the zeros.
func (a axis) parse(cell string, packed *bool) (float64, error) {
	bad := func() (float64, error) { return 0, fmt.Errorf("%s is not a %s", quote(cell), a.name) }
	text := strings.ToUpper(strings.TrimSpace(plain(cell)))
	if text == "" {
		return bad()
	}
	var side string
	switch last := len(text) - 1; {
	case a.isHemisphere(text[last:]):
		side, text = text[last:], text[:last]
	case a.isHemisphere(text[:1]):
		side, text = text[:1], strings.TrimSpace(text[1:])
	}
	text, minus := strings.CutPrefix(strings.TrimPrefix(text, "+"), "-")
	if minus && side == a.hemispheres[:1] {
		return 0, fmt.Errorf("%s has both a minus sign and the hemisphere %s", quote(cell), side)
	}

	parts := strings.FieldsFunc(strings.ReplaceAll(text, ",", "."), func(r rune) bool {
		return strings.ContainsRune(" \t°'\":-D", r)
	})
	if len(parts) == 1 && side != "" {
		if n := leadingDigits(parts[0]); *packed || n == 4 || n == 5 {
			parts, *packed = []string{"0" + parts[0][:max(0, n-2)], parts[0][max(0, n-2):]}, true
		}
	}
	// A hyphen may only part degrees from minutes.
	if len(parts) == 0 || len(parts) > 3 || strings.Count(text, "-") >= len(parts) || strings.Contains(text, " -") {
		return bad()
	}
	degrees, scale := 0.0, 1.0
	for i, part := range parts {
		x, err := strconv.ParseFloat(part, 64)
		// Rounding leaves 60.00 in real logs.
		if err != nil || strings.Trim(part, "0123456789.") != "" || i > 0 && x > 60 {
			return bad()
		}
		degrees, scale = degrees+x/scale, 60*scale
	}
	if minus || side == a.hemispheres[1:] {
		degrees = -degrees
	}
	return a.check(degrees, cell)
}

// resolution returns the metres in the last digit of a latitude, as parse or
// numbers would read it.
func resolution(text string, packed bool) float64 {
	const degree = 111e3
	finest, unit := math.Inf(1), degree
	if packed {
		unit /= 60
	}
	for i := 0; i < len(text); i++ {
		if !isDigit(text[i]) {
			continue
		}
		i += leadingDigits(text[i:])
		decimals := 0
		if i < len(text) && (text[i] == '.' || text[i] == ',') {
			decimals = leadingDigits(text[i+1:])
			i += 1 + decimals
		}
		finest, unit = min(finest, unit*math.Pow10(-decimals)), unit/60
	}
	return finest
}
