package main

import (
	"math"
	"strings"
	"testing"
)

func carFlags(t *testing.T) []string {
	return []string{fixCase(t, "car.csv"), "-columns", "time=1,bearing=2,lat=9,lon=10,heading=11", "-relative"}
}

func TestStillTargets(t *testing.T) {
	for _, c := range []struct {
		args []string
		want float64
	}{
		{[]string{"-still", fixCase(t, "fox.csv")}, 1005},
		{[]string{"-vmax", "0", fixCase(t, "fox_speed0.csv")}, 1005},
		{[]string{"-still", "-sigma", "3", fixCase(t, "fox_smoothed.csv")}, 532},
		{[]string{"-still", "-sigma", "5", fixCase(t, "collar.csv")}, 311},
		{append(carFlags(t), "-still"), 1409},
	} {
		last := lastRow(track(t, append([]string{"run"}, c.args...)...).succeeds("Status ok").rows())
		checkWithin(t, "the range", last.number(t, "range_m"), c.want, 0.05)
		if last.number(t, "range_lo_m") > c.want || last.number(t, "range_hi_m") < c.want || last.number(t, "speed_mps") != 0 {
			t.Errorf("%q: %v", c.args, last)
		}
	}
}

func TestStillEndsWhereFixDoes(t *testing.T) {
	path := fixCase(t, "fox.csv")
	want := track(t, "fix", path).succeeds().rows()[0]
	rows := append(track(t, "run", "-still", "-smooth", path).succeeds().rows(), lastRow(trackStdin(t, readFile(t, path), "run", "-still", "-").succeeds().rows()))
	for _, row := range rows {
		if row.missOf(t, want.number(t, "x_m"), want.number(t, "y_m")) > 10 || row["status"] != "ok" {
			t.Errorf("got %v, want %v", row, want)
		}
	}
}

func TestStillIsRefused(t *testing.T) {
	path := fixCase(t, "collar.csv")
	track(t, "run", "-still", "-filter", "gsf", "-sigma", "5", path).exits(exitBadUsage, "gsf", "still")
	track(t, "run", "-still", "-vmax", "3", path).exits(exitBadUsage, "-vmax")
}

func TestAShipIsNotTakenForAStillTarget(t *testing.T) {
	if last := lastRow(track(t, "run", "-still", tempFile(t, "log.csv", newVoyage().plane())).succeeds().rows()); last["status"] == "ok" {
		t.Error(last)
	}
}

func TestARunWithNoRangeSuggestsStill(t *testing.T) {
	track(t, "run", fixCase(t, "collar.csv")).succeeds("x 5001", "give -still")
	track(t, "run", fixCase(t, "fox.csv")).succeeds("50.2099", "give -still")
	track(t, "run", fixCase(t, "transect.csv")).succeeds("off the observer's line", "give -still")

	// These bearings draw ahead, which those of a still target cannot.
	ahead := "time,x_m,y_m,bearing\n0,0,0,60\n60,0,300,57\n120,0,600,54\n180,0,900,51\n240,0,1200,48\n300,0,1500,45\n"
	firstLeg := strings.Join(strings.SplitAfter(readFile(t, projectFile(t, "testdata/example.csv")), "\n")[:25], "")
	if out := trackStdin(t, firstLeg, "plan", "-").succeeds().stdout; !strings.Contains(out, "The range is not known") {
		t.Error(out)
	}
	for _, r := range []result{trackStdin(t, ahead, "run", "-"), trackStdin(t, firstLeg, "run", "-")} {
		if strings.Contains(r.succeeds().stderr, "-still") {
			t.Error(r.stderr)
		}
	}
}

func TestPlanForAStillTarget(t *testing.T) {
	// From one place, the next must be well off the line of sight.
	const standing = "time,x_m,y_m,bearing\n0,0,0,1\n30,0,0,359\n"
	best := trackStdin(t, standing, "plan", "-still", "-sigma", "3", "-range", "900", "-format", "csv", "-").succeeds().rows()[0]
	x, y := best.number(t, "x_m"), best.number(t, "y_m")
	if math.Abs(x) < 300 || y < 0 || best["too_close"] != "false" {
		t.Error(best)
	}

	out := track(t, "plan", "-still", fixCase(t, "fox.csv"), "-closest", "800").succeeds().stdout
	if !strings.HasPrefix(out, "Go ") || !strings.Contains(out, "° N, 4.") || !strings.Contains(out, "take a bearing there") || strings.Contains(out, "No course") {
		t.Error(out)
	}
}
