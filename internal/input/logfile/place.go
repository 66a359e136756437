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
	digits      int     // of its degrees, when they are packed
}

var (
	latitude  = axis{"latitude", "NS", 90, 2}
	longitude = axis{"longitude", "EW", 360, 3}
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

var placeWords = strings.NewReplacer("DEG", " ", "MIN", " ", "SEC", " ")

// parse reads degrees with minutes and seconds if there are any, and with a
// sign or a hemisphere before or after: 60.4N, W 4°30.5', 60 24 01.99 N.
//
// With a hemisphere it also reads 602402N, and NMEA's 6024.033N, and sets packed. Once that
// is set, 18.5E is 0°18.5′ E, from which a spreadsheet has taken the zeros.
func (a axis) parse(cell string, packed *bool) (float64, error) {
	bad := func() (float64, error) { return 0, fmt.Errorf("%s is not a %s", quote(cell), a.name) }
	text := strings.TrimSpace(placeWords.Replace(strings.ToUpper(plain(cell))))
	if text == "" {
		return bad()
	}
	var side string
	switch last := len(text) - 1; {
	case a.isHemisphere(text[last:]):
		side, text = text[last:], text[:last]
	case a.isHemisphere(text[:1]):
		side, text = text[:1], strings.TrimSpace(text[1:])
	default: // in place of the degree sign, as in 60N24.0
		if i := strings.IndexAny(text, a.hemispheres); i > 0 {
			side, text = text[i:i+1], text[:i]+" "+text[i+1:]
		}
	}
	text, minus := strings.CutPrefix(strings.TrimPrefix(text, "+"), "-")
	if minus && side == a.hemispheres[:1] {
		return 0, fmt.Errorf("%s has both a minus sign and the hemisphere %s", quote(cell), side)
	}

	parts := strings.FieldsFunc(strings.ReplaceAll(text, ",", "."), func(r rune) bool {
		return strings.ContainsRune(" \t°'\":-D", r)
	})
	if len(parts) == 1 && side != "" {
		switch digits, n := parts[0], leadingDigits(parts[0]); {
		case n == a.digits+4:
			parts = []string{digits[:n-4], digits[n-4 : n-2], digits[n-2:]}
		case *packed || n == 4 || n == 5:
			parts, *packed = []string{"0" + digits[:max(0, n-2)], digits[max(0, n-2):]}, true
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

// resolution returns the metres, at the equator, in the last digit of a
// coordinate, as parse or numbers would read it.
func (a axis) resolution(text string, packed bool) float64 {
	const degree = 111e3
	finest, unit := math.Inf(1), degree
	if packed {
		unit /= 60
	}
	for i := 0; i < len(text); i++ {
		if !isDigit(text[i]) {
			continue
		}
		n := leadingDigits(text[i:])
		if i += n; n == a.digits+4 { // DDMMSS
			unit = degree / 3600
		}
		decimals := 0
		if i < len(text) && (text[i] == '.' || text[i] == ',') {
			decimals = leadingDigits(text[i+1:])
			i += 1 + decimals
		}
		finest, unit = min(finest, unit*math.Pow10(-decimals)), unit/60
	}
	return finest
}
