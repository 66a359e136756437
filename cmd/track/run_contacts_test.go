package main

import (
	"path/filepath"
	"strings"
	"testing"
)

// contactCase returns the absolute path of a file in testdata/cases.
func contactCase(t *testing.T, name string) string {
	t.Helper()
	path, err := filepath.Abs(filepath.Join("..", "..", "testdata", "cases", name))
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// bothWays runs a log as a file and then live.
func bothWays(t *testing.T, path string, flags ...string) []result {
	t.Helper()
	args := append([]string{"run"}, flags...)
	return []result{track(t, append(args, path)...), trackStdin(t, readFile(t, path), append(args, "-")...)}
}

func TestRunKeepsOneContactAcrossAnOddLabel(t *testing.T) {
	for _, name := range []string{"first_label.csv", "blank_label.csv"} {
		for _, got := range bothWays(t, contactCase(t, "labels/"+name)) {
			if rows := got.succeeds().rows(); len(rows) != 121 || len(byContact(rows)) != 1 {
				t.Errorf("%s: %d rows of %d contacts", name, len(rows), len(byContact(rows)))
			}
		}
	}
}

func TestRunKeepsAnUnlabelledTargetFromALabelledOneBesideIt(t *testing.T) {
	a, b := newVoyage(), newVoyage()
	b.target.Position.X += 300
	log := a.write(planeHeader+",label", func(m moment) string { return m.planeRow() + ",T1\n" + b.at(m.t+10).planeRow() + "," })
	for _, got := range []result{runLog(t, log), runStream(t, log)} {
		if contacts := byContact(got.succeeds().rows()); len(contacts["T1"]) != 91 || len(contacts[""]) != 91 {
			t.Errorf("%d rows are of T1, and %d of no label", len(contacts["T1"]), len(contacts[""]))
		}
	}
}

func TestRunSaysThatTheTruthIsNoVessel(t *testing.T) {
	const missing = `no vessel or file of positions is called "NOPE"`
	runs := bothWays(t, contactCase(t, "labels/circling.csv"), "-truth", "NOPE")
	runs[0].exits(exitBadData, missing)
	runs[1].succeeds(missing)
}

func TestRunUsesABearingsOwnPositionBeyondTheNavigation(t *testing.T) {
	v := newVoyage()
	log := withCell(withCell(v.plane(), 30, 2, ""), 30, 3, "")
	log = withCell(withCell(log, 30, 4, ""), 30, 5, "")
	got := runFiles(t, tempFile(t, "b.csv", log), tempFile(t, "nav.csv", v.navigation(300, 1200)))
	checkSameRanges(t, got.succeeds().rows(), runLog(t, v.plane()).rows(), 1e-3)
}

func TestRunFoldsRepeatedWarnings(t *testing.T) {
	lines := strings.SplitAfter(newVoyage().plane(), "\n")
	got := runStream(t, strings.Join(lines[:80], "")+strings.Join(lines[1:], "")).succeeds("10 such rows so far", "78 rows not used: late")
	if n := strings.Count(got.stderr, "skipped a late row"); n != 4 {
		t.Errorf("%d warnings:\n%s", n, got.stderr)
	}
}

func TestRunTellsObserversApart(t *testing.T) {
	for name, observers := range map[string][2]string{"two_ships.csv": {"ALFA", "BRAVO"}, "two_stations.csv": {"North", "South"}} {
		for _, got := range bothWays(t, contactCase(t, "tables/"+name)) {
			if contacts := byContact(got.succeeds().rows()); len(contacts[observers[0]]) != 41 || len(contacts[observers[1]]) != 41 {
				t.Errorf("%s gives:\n%s", name, got.stderr)
			}
		}
	}
}

// checkHolds checks that a row is ok, with the true range in its interval.
func checkHolds(t *testing.T, row csvRow, truth, share float64) {
	t.Helper()
	checkWithin(t, "the range", row.number(t, "range_m"), truth, share)
	if row["status"] != "ok" || row.number(t, "range_lo_m") > truth || row.number(t, "range_hi_m") < truth {
		t.Errorf("the true range is %g m, and the row is %v", truth, row)
	}
}

func TestRunTakesStopsForPlaces(t *testing.T) {
	for name, truth := range map[string]float64{"fox.csv": 1005, "fox_speed0.csv": 1005, "fox_smoothed.csv": 532} {
		for _, got := range bothWays(t, contactCase(t, "fixes/"+name), "-still", "-sigma", "4") {
			checkHolds(t, lastRow(got.succeeds().rows()), truth, 0.05)
			if strings.Contains(got.stderr, "The ownship's") {
				t.Errorf("%s: it finds fault with the navigation:\n%s", name, got.stderr)
			}
		}
	}
}
