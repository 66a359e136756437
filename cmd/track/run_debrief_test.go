package main

import (
	"strings"
	"testing"
)

// solutionLines returns the fields of each line that was written for Debrief.
func solutionLines(t *testing.T, args string) (lines [][]string) {
	t.Helper()
	for line := range strings.Lines(runCase(t, args).succeeds().stdout) {
		lines = append(lines, strings.Fields(line))
	}
	return lines
}

func TestSolutionsNameTheVesselThatDebriefHasLoaded(t *testing.T) {
	if got := solutionLines(t, "replay/nav.rep replay/bearings.csv -format tma")[0]; got[3] != "HERON" || got[13] != "TMA" {
		t.Errorf("got %q", got)
	}
}

func TestSolutionsAreMeasuredFromTheShip(t *testing.T) {
	lines := solutionLines(t, "replay/array_place.rep -format tma-rb")
	last := lines[len(lines)-1]
	row := csvRow{"bearing": last[5], "range": last[6]}
	checkWithin(t, "the bearing", row.number(t, "bearing"), 132.6, 0.002)
	checkWithin(t, "the range in yards", row.number(t, "range"), 11250, 0.01)
}

func TestSolutionsHaveAYearThatDebriefReadsRight(t *testing.T) {
	if got := solutionLines(t, "replay/year_2050.csv -format tma")[0][1]; got != "20500314" {
		t.Errorf("the date is %s", got)
	}
}

func TestSolutionsHaveNoEllipseThatReachesPastTheOwnship(t *testing.T) {
	lines := solutionLines(t, "replay/nav.rep replay/bearings.csv -format tma-rb")
	// One NULL stands for the orientation and both axes.
	if first := lines[0]; first[8] != "NULL" || strings.Join(first[11:], " ") != "0 unobservable (no-turn)" {
		t.Errorf("the first line is %q", first)
	}
	ellipses := 0
	for _, line := range lines {
		if row := (csvRow{"range": line[6], "major": line[9]}); line[8] != "NULL" {
			if ellipses++; row.number(t, "major") > 1.01*row.number(t, "range") {
				t.Errorf("got %q", line)
			}
		}
	}
	if ellipses == 0 {
		t.Error("no line has an ellipse")
	}
}
