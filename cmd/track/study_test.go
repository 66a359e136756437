package main

import (
	"encoding/json"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func studyModerate(t *testing.T, args ...string) result {
	t.Helper()
	return track(t, slices.Concat([]string{"study", "-scenario", "moderate", "-runs", "20", "-filter", "cfe,batch"}, args)...)
}

func TestStudyFormatsAgree(t *testing.T) {
	summary := studyModerate(t, "-format", "csv").succeeds().rows()
	if len(summary) != 3 || summary[0]["filter"] != "cfe" || summary[2]["filter"] != "bound" {
		t.Fatalf("rows %v", summary)
	}
	rms := summary[0].number(t, "position_rms_m")

	var whole struct{ Estimators []map[string]any }
	if err := json.Unmarshal([]byte(studyModerate(t, "-format", "json").succeeds().stdout), &whole); err != nil {
		t.Fatal(err)
	}
	for column, cell := range summary[0] {
		if slices.Contains([]string{"filter", "runs", "step_time_s"}, column) {
			continue
		}
		value, found := whole.Estimators[0][column]
		if !found || cell == "" && value != nil || cell != "" && value != summary[0].number(t, column) {
			t.Errorf("%s is %q in the CSV and %v in the JSON", column, cell, value)
		}
	}

	var sum float64
	for _, row := range studyModerate(t, "-format", "runs").succeeds().rows() {
		if row["filter"] == "cfe" {
			sum += math.Pow(row.number(t, "position_error_m"), 2)
		}
	}
	if got := math.Sqrt(sum / 20); math.Abs(got/rms-1) > 1e-12 {
		t.Errorf("the runs' RMS is %v, and the summary's %v", got, rms)
	}
	if last := studyModerate(t, "-format", "times").succeeds().rows()[32]; last["time_s"] != "1920" || last.number(t, "position_rms_m") != rms {
		t.Errorf("the last point is %v, and the summary's RMS %v", last, rms)
	}

	table := studyModerate(t).succeeds().stdout
	for _, phrase := range []string{"runs 1 to 20", "bound", "lost tracks", "coverage", "NEES", "time for each step"} {
		if !strings.Contains(table, phrase) {
			t.Errorf("the table lacks %q:\n%s", phrase, table)
		}
	}
}

func TestStudyInParts(t *testing.T) {
	whole := studyModerate(t, "-format", "runs").succeeds().stdout
	first := studyModerate(t, "-format", "runs", "-runs", "8", "-cores", "1").succeeds().stdout
	_, rest, _ := strings.Cut(studyModerate(t, "-format", "runs", "-first-run", "9", "-runs", "12").succeeds().stdout, "\n")
	if first+rest != whole {
		t.Errorf("the parts are\n%s%s\nand the whole\n%s", first, rest, whole)
	}
}

func TestStudyOverrides(t *testing.T) {
	figure := func(column string, args ...string) float64 {
		return studyModerate(t, append(args, "-format", "csv")...).succeeds().rows()[0].number(t, column)
	}
	if narrow, wide := figure("mre", "-range-error", "0.02"), figure("mre"); narrow > wide/2 {
		t.Errorf("the mean range error is %v with a good first guess, and %v without", narrow, wide)
	}
	if figure("sigma_deg") != 1.5 || figure("sigma_deg", "-withhold", "sigma") == 1.5 || figure("q", "-withhold", "sigma,q") == 9e-6 {
		t.Error("-withhold does not decide what the estimator is told")
	}
	if ok := figure("ok_after_turn", "-thresholds", tempFile(t, "strict.toml", "skewness = 1e-9")); ok != 0 {
		t.Errorf("%v of the rows are ok under a threshold that every turn passes", ok)
	}
}

func TestRepeatedListFlagsAddUp(t *testing.T) {
	rows := studyModerate(t, "-filter", "ukf", "-withhold", "sigma", "-withhold", "q", "-format", "csv").succeeds().rows()
	if len(rows) != 4 || rows[0].number(t, "sigma_deg") == 1.5 || rows[0].number(t, "q") == 9e-6 {
		t.Errorf("rows %v", rows)
	}
}

func TestStudyFormatFollowsTheFilesName(t *testing.T) {
	for args, start := range map[string]string{"a.json": "{", "a.CSV": "filter,", "a.txt": "Scenario", "a.csv -format runs": "run,"} {
		words := strings.Fields(args)
		path := filepath.Join(t.TempDir(), words[0])
		studyModerate(t, append(words[1:], "-o", path)...).succeeds()
		if got := readFile(t, path); !strings.HasPrefix(got, start) {
			t.Errorf("-o %s wrote %.40q", args, got)
		}
	}
}

func TestStudyReport(t *testing.T) {
	dir := t.TempDir()
	page, table := filepath.Join(dir, "study.html"), filepath.Join(dir, "study.txt")
	studyModerate(t, "-report", page, "-o", table).succeeds()
	if !strings.Contains(readFile(t, page), "<svg") || !strings.Contains(readFile(t, table), "position error") {
		t.Error("the report has no plot, or the table no figures")
	}
	studyModerate(t, "-report", page, "-o", page).exits(exitBadUsage, "the same file")
}

func TestStudyRefusals(t *testing.T) {
	for args, phrase := range map[string]string{
		"-runs 0":          "number of runs",
		"-first-run -1":    "numbered from -1",
		"-filter kalman":   `unknown filter "kalman"`,
		"-filter cfe,cfe":  "twice",
		"-filter ,":        "empty",
		"-format xml":      `"xml"`,
		"-withhold range":  `"range"`,
		"-range-error NaN": "not a relative error",
		"-cores -2":        "cores",
	} {
		studyModerate(t, strings.Fields(args)...).exits(exitBadUsage, phrase)
	}
}

// The flags that simulate prints must make "track run" repeat a study's run.
func TestStudyRunCanBeRepeated(t *testing.T) {
	simulated := track(t, "simulate", "-scenario", "random", "-run", "17").succeeds()
	_, flags, _ := strings.Cut(simulated.stderr, "track run:")
	rows := trackStdin(t, simulated.stdout, append([]string{"run", "-", "-filter", "cfe"}, strings.Fields(flags)...)...).succeeds().rows()
	got := rows[len(rows)-1].number(t, "range_m")

	studied := track(t, "study", "-scenario", "random", "-first-run", "17", "-runs", "1", "-filter", "cfe", "-format", "runs").succeeds().rows()[0]
	if want := studied.number(t, "true_range_m") + studied.number(t, "range_error_m"); math.Abs(got/want-1) > 1e-4 {
		t.Errorf("track run ends at %v m, and the study at %v m", got, want)
	}
}
