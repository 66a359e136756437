package main

import (
	"math"
	"strings"
	"testing"
)

func TestSimulateLog(t *testing.T) {
	r := track(t, "simulate", "-scenario", "high", "-seed", "7").succeeds("31 bearings", "-sigma 2 -q 9e-06")
	const header = "time,bearing_deg,own_x_m,own_y_m,own_vx_mps,own_vy_mps,true_x_m,true_y_m,true_vx_mps,true_vy_mps\n"
	if !strings.HasPrefix(r.stdout, header) {
		t.Errorf("the log begins %.100q", r.stdout)
	}
	for _, row := range r.rows() {
		east, north := row.number(t, "true_x_m")-row.number(t, "own_x_m"), row.number(t, "true_y_m")-row.number(t, "own_y_m")
		bearing := row.number(t, "bearing_deg")
		if miss := math.Remainder(bearing-math.Atan2(east, north)*180/math.Pi, 360); math.Abs(miss) > 8 || bearing < 0 || bearing >= 360 {
			t.Errorf("at %s s the bearing is %v°, which is %.1f° off", row["time"], bearing, miss)
		}
	}
	if track(t, "simulate", "-scenario", "high", "-seed", "8").succeeds().stdout == r.stdout {
		t.Error("the seed changes nothing")
	}
}

func TestSimulatePrintedScenario(t *testing.T) {
	for _, name := range []string{"paper", "moderate", "high"} {
		path := tempFile(t, "mine.toml", track(t, "simulate", "-scenario", name, "-print").succeeds().stdout)
		if track(t, "simulate", "-scenario", path).succeeds().stdout != track(t, "simulate", "-scenario", name).succeeds().stdout {
			t.Errorf("%s: its printed file gives another log", name)
		}
	}
}

func TestSimulateHidesRounding(t *testing.T) {
	path := tempFile(t, "east.toml", `step = 60
duration = 3600
ownship.legs = [{ course = 90, speed = 6 }]
target = { range = "5km", bearing = 180, legs = [{ course = 270, speed = 3 }] }
sensor.sigma = 1`)
	if log := track(t, "simulate", "-scenario", path).succeeds().stdout; strings.Contains(log, "e-") {
		t.Errorf("the log begins %.400s", log)
	}
}

func TestSimulateRefusals(t *testing.T) {
	text := track(t, "simulate", "-print").succeeds().stdout
	good, misspelt := tempFile(t, "good.toml", text), tempFile(t, "bad.toml", strings.Replace(text, "vmax", "v_max", 1))

	track(t, "simulate", "-scenario", misspelt).exits(exitBadData, "bad.toml", `"estimator.v_max"`)
	track(t, "simulate", "-scenario", "absent.toml").exits(exitBadData, "absent.toml")
	track(t, "simulate", "-scenario", "moderat").exits(exitBadUsage, "paper, moderate, high")
	track(t, "simulate", "-scenario", "random", "-print").exits(exitBadUsage, "-print needs")
	track(t, "simulate", "-scenario", good, "-o", good).exits(exitBadUsage, "is an input")
	track(t, "simulate", "-scenario", misspelt, "-o", good).exits(exitBadData)
	if readFile(t, good) != text {
		t.Error("a refused command changed the file")
	}
}
