package units

import (
	"strings"
	"testing"
)

func TestSystemsWriteTheirOwnUnits(t *testing.T) {
	for name, want := range map[string]string{
		"metric":   "9260 m; 926 to 18520 m; 5.1 m/s; 51.00000° S, 4.25000° W; km",
		"Nautical": "5.00 nmi; 0.500 to 10.00 nmi; 10.0 kn; 51°00.000′ S, 4°15.000′ W; nmi",
		"yards":    "10127 yd; 1013 to 20254 yd; 10.0 kn; 51°00.000′ S, 4°15.000′ W; kyd",
	} {
		var s System
		if err := s.Set(name); err != nil {
			t.Fatal(err)
		}
		got := strings.Join([]string{s.Length(9260), s.Interval(926, 18520), s.Speed(18520.0 / 3600), s.LatLon(-50.9999999, -4.25), s.Axis(9260).Name}, "; ")
		if got != want {
			t.Errorf("%s gives %q, want %q", name, got, want)
		}
	}
	if new(System).Set("imperial") == nil {
		t.Error("an unknown system is accepted")
	}
	if got := Direction(-1e-5); got != "000.0°" {
		t.Errorf("just west of north is %s", got)
	}
}
