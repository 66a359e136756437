package logfile

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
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

func (a axis) check(degrees float64, text string) error {
	if math.Abs(degrees) > a.limit {
		return fmt.Errorf("%s is not a %s: it is beyond %g°", lex.Quote(text), a.name, a.limit)
	}
	return nil
}

var placeWords = strings.NewReplacer("DEG", " ", "MIN", " ", "SEC", " ")

// metresPerDegree is along a meridian.
const metresPerDegree = 111e3

// parse reads degrees with minutes and seconds if there are any, and with a
// sign or a hemisphere before or after: 60.4N, W 4°30.5', 60 24 01.99 N.
//
// With a hemisphere it also reads 602402N, and NMEA's 6024.033N, and sets packed. Once that
// is set, 18.5E is 0°18.5′ E, from which a spreadsheet has taken the zeros.
// The resolution is the last digit's worth, in degrees.
func (a axis) parse(cell string, packed *bool) (degrees, resolution float64, err error) {
	bad := func() (_, _ float64, _ error) { return 0, 0, fmt.Errorf("%s is not a %s", lex.Quote(cell), a.name) }
	text := strings.TrimSpace(placeWords.Replace(strings.ToUpper(lex.Plain(cell))))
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
		return 0, 0, fmt.Errorf("%s has both a minus sign and the hemisphere %s", lex.Quote(cell), side)
	}

	if parts := sexagesimalParts(text); side != "" && len(parts) == 1 && !strings.Contains(text, "-") {
		switch digits, n := parts[0], lex.LeadingDigits(parts[0]); {
		case n == a.digits+4:
			text = digits[:n-4] + " " + digits[n-4:n-2] + " " + digits[n-2:]
		case *packed || n == 4 || n == 5:
			text, *packed = "0"+digits[:max(0, n-2)]+" "+digits[max(0, n-2):], true
		}
	}
	degrees, resolution, ok := sexagesimal(text)
	if !ok {
		return bad()
	}
	if minus || side == a.hemispheres[1:] {
		degrees = -degrees
	}
	return degrees, resolution, a.check(degrees, cell)
}

func sexagesimalParts(text string) []string {
	return strings.FieldsFunc(strings.ReplaceAll(text, ",", "."), func(r rune) bool { return strings.ContainsRune(" \t°'\":-D", r) })
}

// sexagesimal reads degrees with no sign, and any minutes and seconds.
func sexagesimal(text string) (degrees, resolution float64, ok bool) {
	parts := sexagesimalParts(text)
	scale, resolution := 1.0, 1.0
	for i, part := range parts {
		x, err := strconv.ParseFloat(part, 64)
		// Rounding leaves 60.00 in real logs.
		if err != nil || strings.Trim(part, "0123456789.") != "" || i > 0 && x > 60 {
			return 0, 0, false
		}
		degrees, resolution, scale = degrees+x/scale, min(resolution, math.Pow10(-lex.Decimals(part))/scale), 60*scale
	}
	// A hyphen may only part degrees from minutes.
	return degrees, resolution, len(parts) <= 3 && strings.Count(text, "-") < len(parts) && !strings.Contains(text, " -")
}
