package calibrate

import (
	"strings"
	"testing"

	"github.com/logpolar-go/logpolar/filter"
)

func TestThresholdsRoundTrip(t *testing.T) {
	want := filter.Metrics{M3: 1.0 / 3e9, Skewness: 20, Kurtosis: 1.25e21}
	if got, err := parseThresholds(formatThresholds(want, "a comment")); err != nil || got != want {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
}

// Users keep these files, so this text must always read the same.
func TestThresholdsVersion1(t *testing.T) {
	got, err := parseThresholds([]byte("version = 1\nm3 = 2e-8\nm4 = 0\nskewness = 13\n"))
	if want := (filter.Metrics{M3: 2e-8, Skewness: 13}); err != nil || got != want {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
}

func TestThresholdsRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"":                       "sets none of",
		"skewnes = 3":            `unknown key "skewnes"`,
		"m3 = -1":                "m3 must not be negative",
		"m4 = nan":               "m4 cannot be read",
		"kurtosis = true":        "kurtosis must be a number",
		"version = 2\nnovel = 1": "reads versions up to 1",
	} {
		if _, err := parseThresholds([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got error %v, want %q", text, err, want)
		}
	}
}
