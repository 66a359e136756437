package units

import (
	"flag"
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func TestParse(t *testing.T) {
	for _, c := range []struct {
		parse func(string) (float64, error)
		text  string
		want  float64
	}{
		{ParseLength, "1e3", 1000},
		{ParseLength, "40km", 40_000},
		{ParseLength, " 20 NMI", 37_040},
		{ParseLength, "9000yd", 8229.6},
		{ParseSpeed, "6", 6},
		{ParseSpeed, "18kn", 9.26},
		{ParseSpeed, "36km/h", 10},
		{ParseAngle, "-90", -math.Pi / 2},
		{ParseAngle, "180°", math.Pi},
		{ParseAngle, "3mrad", 0.003},
	} {
		got, err := c.parse(c.text)
		if err != nil || !cmp.Equal(got, c.want, cmpopts.EquateApprox(1e-15, 0)) {
			t.Errorf("%q: got %v, %v, want %v", c.text, got, err, c.want)
		}
	}
	for _, text := range []string{"", "km", "12kn", "NaN", "inf", "1e308km", "4,5km", "4 0"} {
		if got, err := ParseLength(text); err == nil {
			t.Errorf("ParseLength(%q) = %v, want an error", text, got)
		}
	}
}

func TestValuesReadWhatTheyPrint(t *testing.T) {
	for text, value := range map[string]flag.Value{"40km": new(Length), "12.5m": new(Length), "3m/s": new(Speed), "0.2°": new(Angle)} {
		if err := value.Set(text); err != nil || value.String() != text {
			t.Errorf("%q came back as %q, %v", text, value, err)
		}
	}
}

func TestCompass(t *testing.T) {
	for radians, want := range map[float64]float64{0: 0, -1e-20: 0, -math.Pi / 2: 270, 5 * math.Pi: 180} {
		if got := Compass(radians); math.Abs(got-want) > 1e-12 {
			t.Errorf("Compass(%v) = %v, want %v", radians, got, want)
		}
	}
}
