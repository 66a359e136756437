package main

import (
	"path/filepath"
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
