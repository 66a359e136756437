package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// firstLeg is the moderate scenario's log, up to just before the turn.
func firstLeg(t *testing.T) string {
	lines := strings.SplitAfter(track(t, "simulate", "-scenario", "moderate").succeeds().stdout, "\n")
	return strings.Join(lines[:13], "")
}

func TestPlanAdvisesATurnWhileTheRangeIsUnobservable(t *testing.T) {
	r := trackStdin(t, firstLeg(t), "plan", "-sigma", "1.5", "-range", "5km", "-horizon", "15min", "-top", "3", "-").succeeds("unobservable")
	lines := strings.Split(strings.TrimSpace(r.stdout), "\n")
	if !strings.HasPrefix(lines[0], "Steer ") || !strings.HasSuffix(lines[0], "(5.0 kn) for 15 min, with a bearing every 60 s.") ||
		len(lines) != 8 || !strings.Contains(lines[7], "140.0°  hold") {
		t.Errorf("want an order, three turns and then holding on:\n%s", r.stdout)
	}
}

func TestPlanWritesTheSameRowsAsCSVAndJSON(t *testing.T) {
	args := []string{"plan", "-example", "-filter", "gsf", "-step", "45", "-speed", "20kn", "-closest", "6km"}
	rows := track(t, append(args, "-format", "csv")...).succeeds().rows()
	path := filepath.Join(t.TempDir(), "plan.json")
	track(t, append(args, "-o", path)...).succeeds()
	var objects []map[string]any
	if err := json.Unmarshal([]byte(readFile(t, path)), &objects); err != nil || len(objects) != 9 || len(rows) != 9 {
		t.Fatalf("%d objects and %d rows, want 9; %v", len(objects), len(rows), err)
	}
	for i, object := range objects {
		if diff := cmp.Diff(slices.Sorted(maps.Keys(rows[i])), slices.Sorted(maps.Keys(object))); diff != "" {
			t.Fatal(diff)
		}
		for name, value := range object {
			if x, ok := value.(float64); ok && math.Abs(rows[i].number(t, name)-x) > 1e-3*math.Abs(x) || !ok && fmt.Sprint(value) != rows[i][name] {
				t.Errorf("row %d has %s = %s, and JSON has %v", i, name, rows[i][name], value)
			}
		}
	}
	if rows[0]["too_close"] != "false" || rows[8]["too_close"] != "true" {
		t.Errorf("want a safe course first and an unsafe one last, got %v and %v", rows[0], rows[8])
	}
}

// TestPlanGivesTrueCourses sails along a parallel near the pole, where true
// north swings by 6° against the map.
func TestPlanGivesTrueCourses(t *testing.T) {
	log := "time,bearing_deg,own_lat_deg,own_lon_deg,own_course_deg,own_speed_kn\n"
	for i := range 61 {
		log += fmt.Sprintf("%d,180,88,%g,90,12.63\n", 60*i, 0.1*float64(i))
	}
	for _, row := range trackStdin(t, log, "plan", "-filter", "cfe", "-step", "60", "-format", "csv", "-").succeeds().rows() {
		course, turn := row.number(t, "course_deg"), row.number(t, "turn_deg")
		if math.Abs(math.Remainder(90+turn-course, 360)) > 0.01 || (math.Mod(course, 60) != 0) != (row["hold"] == "true") {
			t.Errorf("a turn of %g° from east gives the course %g°", turn, course)
		}
	}
}

func TestPlanNeedsASpeedWhenTheOwnshipIsStopped(t *testing.T) {
	const log = "time,bearing_deg,own_x_m,own_y_m,own_vx_mps,own_vy_mps\n0,10,0,0,0,0\n"
	trackStdin(t, log, "plan", "-").exits(exitBadData, "stopped")
	trackStdin(t, log, "plan", "-speed", "8kn", "-").succeeds()
}

func TestPlanReadsTimesAsScenariosDo(t *testing.T) {
	if got := track(t, "plan", "-example", "-horizon", "10 minutes", "-interval", "20 s").succeeds().stdout; !strings.Contains(got, "for 10 min, with a bearing every 20 s") {
		t.Errorf("got %s", got)
	}
}

func TestPlanRefusesBadUsage(t *testing.T) {
	log := tempFile(t, "log.csv", firstLeg(t))
	for _, args := range [][]string{
		{"-speed", "0"}, {"-horizon", "soon"}, {"-horizon", "NaN"}, {"-horizon", "-5min"}, {"-step", "0"}, {"-closest", "-1"},
		{"-top", "-1"}, {"-format", "xml"}, {"-interval", "2h", "-horizon", "1h"},
	} {
		track(t, append([]string{"plan", log}, args...)...).exits(exitBadUsage, args[0])
	}
	track(t, "plan", log, "-o", log).exits(exitBadUsage, "is an input")
}

func TestPlanNeverOverwritesAnInputThroughAStream(t *testing.T) {
	log := firstLeg(t)
	path := tempFile(t, "log.csv", log)
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	reading, appending := exec.Command(trackPath, "plan", "-o", path, "-"), exec.Command(trackPath, "plan", path)
	reading.Stdin, appending.Stdout = file, file
	if reading.Run() == nil || appending.Run() == nil || readFile(t, path) != log {
		t.Error("an input was overwritten through a standard stream")
	}
}
