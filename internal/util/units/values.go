package units

import "strconv"

// A Length is a flag.Value that holds metres.
// To fill a float64, convert its address: (*units.Length)(&config.Range).
type Length float64

// A Speed is like a Length, and holds metres per second.
type Speed float64

// An Angle is like a Length. It holds radians, and is written in degrees.
type Angle float64

// Set reads s with ParseLength.
func (l *Length) Set(s string) error { return set(l, s, ParseLength) }

// Set reads s with ParseSpeed.
func (v *Speed) Set(s string) error { return set(v, s, ParseSpeed) }

// Set reads s with ParseAngle.
func (a *Angle) Set(s string) error { return set(a, s, ParseAngle) }

func (l Length) String() string {
	if l >= Kilometre {
		return format(float64(l)/Kilometre) + "km"
	}
	return format(float64(l)) + "m"
}

func (v Speed) String() string { return format(float64(v)) + "m/s" }

func (a Angle) String() string { return format(Degrees(float64(a))) + "°" }

func set[T ~float64](dst *T, s string, parse func(string) (float64, error)) error {
	value, err := parse(s)
	if err == nil {
		*dst = T(value)
	}
	return err
}

func format(x float64) string { return strconv.FormatFloat(x, 'g', 6, 64) }
