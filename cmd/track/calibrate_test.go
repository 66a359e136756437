package main

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"
)

func TestCalibratedThresholdsGovernRun(t *testing.T) {
	path := filepath.Join(t.TempDir(), "thresholds.toml")
	var calibration struct {
		SafeRangeError float64 `json:"safe_range_error"`
		Thresholds     []struct{ Metric string }
	}
	r := track(t, "calibrate", "-scenario", "paper", "-error", "5%", "-runs", "4", "-format", "json", "-o", path).succeeds()
	if err := json.Unmarshal([]byte(r.stdout), &calibration); err != nil {
		t.Fatal(err)
	}
	if safe := calibration.SafeRangeError; safe < 0.2 || safe > 0.4 || len(calibration.Thresholds) != 4 {
		t.Errorf("%+v", calibration)
	}

	log := track(t, "simulate", "-scenario", "paper").succeeds().stdout
	const endOfSecondLeg = 1439
	for rangeError, want := range map[string]string{"0.15": "ok", "0.5": "untrusted"} {
		rows := trackStdin(t, log, "run", "-", "-filter", "cfe", "-thresholds", path,
			"-sigma", "0.1", "-q", "1e-6", "-vmax", "30", "-range", "150km", "-range-error", rangeError).succeeds().rows()
		if got := rows[endOfSecondLeg]["status"]; got != want {
			t.Errorf("δr = %s: status %s, want %s", rangeError, got, want)
		}
	}
}

func TestCalibrateTable(t *testing.T) {
	table := track(t, "calibrate", "-scenario", "moderate", "-error", "0.1", "-runs", "20").succeeds().stdout
	for _, phrase := range []string{"21 to 40 held out", "above 10 %", "misses", "false alarms", "kurtosis", "largest safe δr"} {
		if !strings.Contains(table, phrase) {
			t.Errorf("the table lacks %q:\n%s", phrase, table)
		}
	}
}

func TestCalibrateRefusals(t *testing.T) {
	track(t, "calibrate", "-error", "5").exits(exitBadUsage, "0.05 or 5%")
	track(t, "calibrate", "-error", "0").exits(exitBadUsage, "above 0")
	track(t, "calibrate", "-miss", "100%").exits(exitBadUsage, "miss rate")
	track(t, "calibrate", "-format", "json", "-o", "result.json").exits(exitBadUsage, "always TOML")
	track(t, "calibrate", "-format", "json", "-o", "-").exits(exitBadUsage, "always TOML")

	kept := tempFile(t, "thresholds.toml", "skewness = 3\n")
	track(t, "calibrate", "-scenario", "high", "-runs", "2", "-error", "1e-9", "-o", kept).exits(exitBadData, "no run keeps")
	if got := readFile(t, kept); got != "skewness = 3\n" {
		t.Errorf("a failed calibration left %q", got)
	}
}
