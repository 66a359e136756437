package main

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/logpolar-go/logpolar/internal/util/units"
)

func runCase(t *testing.T, args string) result {
	t.Helper()
	fields := strings.Fields("run " + args)
	for i, field := range fields {
		if strings.Contains(field, "/") {
			fields[i] = projectFile(t, "testdata/cases/"+field)
		}
	}
	return track(t, fields...)
}

func TestSummaryOpensWithWhatTheUserWouldReport(t *testing.T) {
	log := newVoyage().earth()
	got := runLog(t, log).succeeds()
	last := lastRow(got.rows())
	n := func(column string) float64 { return last.number(t, column) }
	want := fmt.Sprintf("Target: %.5f° S, %.5f° E at 1800 s, course %05.1f°, speed %.1f m/s (%.1f kn).\n"+
		"  Range %.0f m (95 %%: %.0f to %.0f m) on bearing %05.1f°.\n  Status ok",
		-n("lat_deg"), n("lon_deg"), n("course_deg"), n("speed_mps"), n("speed_mps")/units.Knot,
		n("range_m"), n("range_lo_m"), n("range_hi_m"), n("bearing_deg"))
	if !strings.HasPrefix(got.stderr, want) || strings.Contains(got.stderr, "skewness") {
		t.Errorf("got\n%s\nwant it to begin\n%s", got.stderr, want)
	}

	for system, phrases := range map[string][]string{
		"nautical": {fmt.Sprintf("%.2f nmi", n("range_m")/units.NauticalMile), "41°24.", "East (nmi)"},
		"yards":    {fmt.Sprintf("%.0f yd", n("range_m")/units.Yard), "41°24.", "Range (kyd)"},
	} {
		page := filepath.Join(t.TempDir(), "run.html")
		other := runLog(t, log, "-units", system, "-report", page).succeeds(phrases[:2]...)
		html := readFile(t, page)
		if metric := regexp.MustCompile(`\d[ \x{a0}]?(k?m|m/s)\b[^²]|\(k?m\)`).FindString(other.stderr + regexp.MustCompile(`(?s)<style>.*</style>| d="[^"]*"`).ReplaceAllString(html, "")); metric != "" || other.stdout != got.stdout {
			t.Errorf("-units %s changes the rows, or leaves %q", system, metric)
		}
		for _, phrase := range phrases {
			if !strings.Contains(html, phrase) {
				t.Errorf("with -units %s, the report lacks %q", system, phrase)
			}
		}
	}
}

func TestSummaryStatesNoRangeThatIsOnlyTheFirstGuess(t *testing.T) {
	v := newVoyage()
	v.steady = true
	page := filepath.Join(t.TempDir(), "run.html")
	got := runLog(t, v.earth(), "-report", page).succeeds("Target: on bearing", "Status unobservable (no-turn)", "track plan")
	last := lastRow(got.rows())
	guess := fmt.Sprintf("%.0f m", last.number(t, "range_m"))
	if html := readFile(t, page); strings.Contains(got.stderr+html, guess) || !strings.Contains(html, "track plan") || last["reason"] != "no-turn" {
		t.Errorf("the reason is %q, and the summary or the report gives %s, or no next step:\n%s", last["reason"], guess, got.stderr)
	}
}

func TestSummaryGivesTheMetricsOnlyWhereTheyCallForAChange(t *testing.T) {
	path := tempFile(t, "log.csv", newVoyage().plane())
	track(t, "run", path, "-filter", "cfe", "-range-error", "3").succeeds("too much for this filter", "above its threshold", "-filter auto")
	if got := track(t, "run", path, "-range-error", "3").succeeds().stderr; strings.Contains(got, "threshold") {
		t.Errorf("auto makes up for the turn, yet the summary says:\n%s", got)
	}
}

func TestAClosePassIsNotTakenForSeveralTargets(t *testing.T) {
	ok := 0
	for _, row := range runCase(t, "labels/circling.csv").succeeds("Status ok").rows() {
		if row["status"] == "ok" {
			ok++
		}
		if row["reason"] == "several-targets" || (row["reason"] == "") != (row["status"] == "ok") {
			t.Fatalf("got %v", row)
		}
	}
	if ok < 50 {
		t.Errorf("%d of 60 rows are ok", ok)
	}
}

func TestSummaryReportsAGap(t *testing.T) {
	runCase(t, "tables/gap_target_turns.csv -filter cfe").succeeds("a gap of 60 minutes in the bearings")
	sparse := newVoyage()
	sparse.step = 600
	if got := runLog(t, sparse.plane()).succeeds().stderr; strings.Contains(got, "gap of") {
		t.Errorf("even steps pass for a gap:\n%s", got)
	}
}

// These bearings have a steady error, which puts the truth beside the region
// while the range is right.
func TestSummaryScoresTheRegion(t *testing.T) {
	shares := func(flags string) (interval, region float64) {
		var rows float64
		_, score, _ := strings.Cut(runCase(t, "replay/flat_bearings.rep "+flags).succeeds().stderr, "held the truth in")
		if _, err := fmt.Sscanf(score, "%g of %g ok rows, and the 95 %% region in %g", &interval, &rows, &region); err != nil {
			t.Fatalf("%v in %q", err, score)
		}
		return interval / rows, region / rows
	}
	if interval, region := shares(""); interval < 0.9 || region > 0.85 {
		t.Errorf("the interval holds %.2f of the rows, and the region %.2f", interval, region)
	}
	if _, region := shares("-bias-error 0.2"); region < 0.95 {
		t.Errorf("with the steady error allowed for, the region holds %.2f of the rows", region)
	}
}
