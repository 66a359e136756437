// Package units converts what people type into metres, seconds and radians.
package units

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// Each unit in metres, metres per second or radians.
const (
	Kilometre    = 1000.0
	NauticalMile = 1852.0
	Yard         = 0.9144
	Foot         = 0.3048
	Knot         = NauticalMile / 3600
	Degree       = math.Pi / 180
	Mil          = math.Pi / 3200 // as NATO has it
)

// Radians converts degrees to radians.
func Radians(degrees float64) float64 { return degrees * Degree }

// Degrees converts radians to degrees.
func Degrees(radians float64) float64 { return radians / Degree }

// Compass converts radians to degrees in [0, 360).
func Compass(radians float64) float64 {
	d := Degrees(radians)
	if d -= 360 * math.Floor(d/360); d < 360 {
		return d
	}
	return 0
}

// RoundedCompass is Compass to so many decimals, and still below 360.
func RoundedCompass(radians float64, decimals int) float64 {
	parts := math.Pow10(decimals)
	return math.Mod(math.Round(Compass(radians)*parts), 360*parts) / parts
}

// These return the size of the unit with a given lower-case name, in metres,
// metres per second or radians.
var (
	LengthUnit = Spellings(map[float64]string{
		1: "m metre metres meter meters", Kilometre: "km kilometres kilometers", NauticalMile: "nmi nm",
		Yard: "yd yds yard yards", 1000 * Yard: "kyd kyds", Foot: "ft feet",
	})
	SpeedUnit = Spellings(map[float64]string{
		1: "m/s mps m/sec ms-1", Knot: "kn kt kts knot knots", Kilometre / 3600: "km/h kph kmh kmph km/hr",
		1760 * Yard / 3600: "mph", Foot: "ft/s fps ft/sec", Yard: "yd/s yds/s yds/sec",
	})
	AngleUnit = Spellings(map[float64]string{Degree: "deg degs degree degrees ° º", 1: "rad rads radian radians", 1e-3: "mrad", Mil: "mil mils"})
)

// Spellings returns a function that finds a value by any of its names, which are parted by spaces.
func Spellings[T comparable](names map[T]string) func(name string) (T, bool) {
	index := map[string]T{}
	for value, list := range names {
		for name := range strings.FieldsSeq(list) {
			index[name] = value
		}
	}
	return func(name string) (T, bool) {
		value, ok := index[name]
		return value, ok
	}
}

// ParseLength reads a length such as 40km, 20nmi or 9000yd, and returns
// metres. A bare number is in metres.
func ParseLength(s string) (float64, error) {
	return parse(s, 1, LengthUnit, "a length such as 5000, 40km, 20nmi or 9000yd")
}

// ParseSpeed reads a speed such as 12kn, and returns metres per second. A bare
// number is in metres per second.
func ParseSpeed(s string) (float64, error) {
	return parse(s, 1, SpeedUnit, "a speed such as 6, 6m/s, 12kn or 20km/h")
}

// ParseAngle reads an angle such as 0.5deg or 3mrad, and returns radians. A
// bare number is in degrees.
func ParseAngle(s string) (float64, error) {
	return parse(s, Degree, AngleUnit, "an angle such as 0.5, 0.5deg or 0.01rad")
}

// ParseSeconds reads a time such as 90, 90s, 13min or 1h30min.
func ParseSeconds(text string) (float64, error) {
	if x, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil {
		return x, nil
	}
	abbreviate := strings.NewReplacer(" ", "", "hours", "h", "hour", "h", "minutes", "m", "minute", "m",
		"mins", "m", "min", "m", "seconds", "s", "second", "s", "secs", "s", "sec", "s")
	d, err := time.ParseDuration(abbreviate.Replace(strings.ToLower(text)))
	if err != nil {
		return 0, fmt.Errorf("%q is not a time such as 90, 90s, 13min or 1h30min", text)
	}
	return d.Seconds(), nil
}

func parse(s string, bare float64, lookUp func(string) (float64, bool), want string) (float64, error) {
	text := strings.ToLower(strings.TrimSpace(s))
	number := strings.TrimRightFunc(text, func(r rune) bool { return !unicode.IsDigit(r) && r != '.' })
	scale, known := bare, true
	if unit := strings.TrimSpace(text[len(number):]); unit != "" {
		scale, known = lookUp(unit)
	}
	value, err := strconv.ParseFloat(number, 64)
	if err != nil || !known || math.IsInf(value*scale, 0) {
		return 0, fmt.Errorf("%q is not %s", s, want)
	}
	return value * scale, nil
}
