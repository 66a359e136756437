package units

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A System is the units in which a summary or a report speaks. It is a
// flag.Value, and the zero value is Metric.
type System uint8

// The systems. Nautical and Yards give speeds in knots, and places in degrees
// and minutes.
const (
	Metric System = iota
	Nautical
	Yards
)

var systemNames = []string{"metric", "nautical", "yards"}

// Set reads the name of a system.
func (s *System) Set(name string) error {
	i := slices.Index(systemNames, strings.ToLower(name))
	if i < 0 {
		return errors.New("want metric, nautical or yards")
	}
	*s = System(i)
	return nil
}

func (s System) String() string { return systemNames[s] }

// A Unit is a name, and its size in SI units.
type Unit struct {
	Name string
	Size float64
}

// Axis returns the unit for an axis that reaches so many metres.
func (s System) Axis(metres float64) Unit {
	switch {
	case s == Metric && metres >= 2*Kilometre:
		return Unit{"km", Kilometre}
	case s == Yards && metres >= 2000*Yard:
		return Unit{"kyd", 1000 * Yard}
	}
	return s.length()
}

func (s System) length() Unit { return [...]Unit{{"m", 1}, {"nmi", NauticalMile}, {"yd", Yard}}[s] }

// Length writes a length, as in "8720 m", "4.71 nmi" or "9536 yd".
func (s System) Length(metres float64) string { return s.figure(metres) + " " + s.length().Name }

// Interval writes two lengths, as in "8400 to 9050 m".
func (s System) Interval(low, high float64) string { return s.figure(low) + " to " + s.Length(high) }

func (s System) figure(metres float64) string {
	x, decimals := metres/s.length().Size, 0
	switch {
	case s == Nautical && x < 1:
		decimals = 3
	case s == Nautical:
		decimals = 2
	}
	return fmt.Sprintf("%.*f", decimals, x)
}

// SpeedUnit returns the unit of speeds.
func (s System) SpeedUnit() Unit {
	if s == Metric {
		return Unit{"m/s", 1}
	}
	return Unit{"kn", Knot}
}

// Speed writes a speed, as in "3.2 m/s" or "6.1 kn".
func (s System) Speed(metresPerSecond float64) string {
	u := s.SpeedUnit()
	return fmt.Sprintf("%.1f %s", metresPerSecond/u.Size, u.Name)
}

// SpeedWithKnots is Speed with the knots beside it, if it is not in knots already.
func (s System) SpeedWithKnots(metresPerSecond float64) string {
	if s == Metric {
		return s.Speed(metresPerSecond) + " (" + Nautical.Speed(metresPerSecond) + ")"
	}
	return s.Speed(metresPerSecond)
}

// LatLon writes a place that is given in degrees, to about a metre.
func (s System) LatLon(lat, lon float64) string {
	write := func(degrees float64, sides string) string {
		side := sides[0]
		if degrees < 0 {
			side = sides[1]
		}
		if s == Metric {
			return fmt.Sprintf("%.5f° %c", math.Abs(degrees), side)
		}
		n := int(math.Round(math.Abs(degrees) * 60e3)) // Rounding first keeps the minutes below 60.
		return fmt.Sprintf("%d°%06.3f′ %c", n/60e3, float64(n%60e3)/1e3, side)
	}
	return write(lat, "NS") + ", " + write(lon, "EW")
}

// Direction writes radians from north as in "048.3°".
func Direction(radians float64) string { return fmt.Sprintf("%05.1f°", RoundedCompass(radians, 1)) }
