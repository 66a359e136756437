package main

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// arrayCase runs arguments whose files are in testdata/cases/array.
func arrayCase(t *testing.T, args string) result {
	t.Helper()
	words := strings.Fields(args)
	for i, word := range words {
		if strings.Contains(word, ".") {
			words[i] = contactCase(t, "array/"+word)
		}
	}
	return track(t, words...)
}

// checkPlace checks that a row is ok, and puts the target within some metres of a place.
func checkPlace(t *testing.T, row csvRow, lat, lon, metres float64) {
	t.Helper()
	miss := 111e3 * math.Hypot(row.number(t, "lat_deg")-lat, (row.number(t, "lon_deg")-lon)*math.Cos(lat*math.Pi/180))
	if !(miss <= metres) || row["status"] != "ok" {
		t.Errorf("the target is %.0f m out, in %v", miss, row)
	}
}

func checkArrayTarget(t *testing.T, got result) {
	t.Helper()
	checkPlace(t, lastRow(got.rows()), 44.58257, -30.24700, 60)
}

// checkMisread checks that no row is ok, and returns the flags that are advised.
func checkMisread(t *testing.T, got result, advice string) string {
	t.Helper()
	rows := got.succeeds().rows()
	flags := regexp.MustCompile(`no range is trusted: give (` + advice + `)`).FindStringSubmatch(got.stderr)
	if countOK(rows) > 0 || !strings.Contains(got.stdout, ",misread") || flags == nil {
		t.Fatalf("%d rows are ok, and it should advise %s:\n%s", countOK(rows), advice, got.stderr)
	}
	return flags[1]
}

func TestRunNamesTheSlipAndItsFlagGivesTheTarget(t *testing.T) {
	const cone = "ship.rep cone.brt -columns time,bearing -ownship ALPHA"
	for args, advice := range map[string]string{
		"towed_offset_300.rep":                      `-array-offset (29|30|31)0m`,
		"towed_offset.rep -smooth":                  `-array-offset (69|70|71)0m`,
		"towed_offset.rep -array-offset 300":        `-array-offset (69|70|71)0m`,
		"towed_lag.rep":                             `-array-offset (69|70|71)0m`,
		"towed_control.rep -array-offset 300":       `-array-offset 0m`,
		"ship.rep anticlockwise.csv -ownship ALPHA": `-anticlockwise`,
		cone:                `-either-side`,
		cone + " -relative": `-either-side`,
	} {
		t.Run(args, func(t *testing.T) {
			flags := checkMisread(t, arrayCase(t, "run "+args), advice)
			checkArrayTarget(t, arrayCase(t, "run "+args+" "+flags).succeeds())
		})
	}
}

func TestRunNamesTheSlipInATable(t *testing.T) {
	for name, advice := range map[string]string{"minutes.csv": "-time-unit min", "relative_unsaid.csv": "-relative"} {
		path := contactCase(t, "tables/"+name)
		runs := bothWays(t, path)
		checkMisread(t, runs[0], advice)
		if live := runs[1].succeeds("give " + advice); lastRow(live.rows())["status"] == "ok" {
			t.Errorf("%s, live:\n%s", name, live.stderr)
		}
		for _, got := range bothWays(t, path, strings.Fields(advice)...) {
			checkHolds(t, lastRow(got.succeeds().rows()), 9926, 0.03)
		}
	}
}

func TestRunTakesBearingsFromTheArray(t *testing.T) {
	for args, phrase := range map[string]string{
		"towed_control.rep":                        "",
		"towed_placed.rep":                         "",
		"towed_placed.rep -array-offset 700":       "places of their own",
		"towed_placed.rep -array-offset auto":      "places of their own",
		"towed_control.rep -array-offset auto":     "show no offset",
		"towed_offset_300.rep -array-offset 328yd": "300 m astern",
		"towed_lag.rep -array-offset 5,tail=700m":  "ship's heading",
	} {
		t.Run(args, func(t *testing.T) { checkArrayTarget(t, arrayCase(t, "run "+args).succeeds(phrase)) })
	}
	if got := arrayCase(t, "run towed_offset.rep -array-offset 700").succeeds(); strings.Contains(got.stderr, "ship's heading") {
		t.Errorf("bearings made with the array's own heading were corrected:\n%s", got.stderr)
	}
	arrayCase(t, "run towed_lag.rep -array-offset BOW=700").exits(exitBadData, `no sensor is called "BOW"`, "ALPHA/TAIL")
	arrayCase(t, "run towed_lag.rep -array-offset -3").exits(exitBadUsage, "distance astern")
	arrayCase(t, "run towed_lag.rep -array-offset TAIL").exits(exitBadUsage, "want a length")
	arrayCase(t, "plan towed_lag.rep -array-offset 700").succeeds("700 m astern", "Status ok")
}

func TestFixTakesBearingsFromTheArray(t *testing.T) {
	e := newEncounter(3)
	place := e.target[0]
	for i := range e.target {
		e.target[i] = place
	}
	e.bias = 0
	bearings, navigation, _ := e.write(habit{mirrored: true, offset: 600, shipsHeading: true})
	args := []string{"fix", "-sigma", "1.5", tempFile(t, "bearings.csv", bearings), tempFile(t, "navigation.csv", navigation)}
	checkMisread(t, track(t, args...), `-array-offset (5[5-9]|6[0-5])0m`)
	for _, offset := range []string{"600", "auto"} {
		row := lastRow(track(t, append(args, "-array-offset", offset)...).succeeds().rows())
		if miss := math.Hypot(row.number(t, "x_m")-place.X, row.number(t, "y_m")-place.Y); row["status"] != "ok" || miss > row.number(t, "radius_m") {
			t.Errorf("with %s, the fix is %.0f m out: %v", offset, miss, row)
		}
	}
}

func TestRunEstimatesTheOffset(t *testing.T) {
	for name, want := range map[string]float64{"towed_offset_300.rep": 300, "towed_offset.rep": 700, "towed_lag.rep": 700} {
		for _, got := range bothWays(t, contactCase(t, "array/"+name), "-array-offset", "auto") {
			checkArrayTarget(t, got.succeeds())
			var low, high float64
			_, interval, _ := strings.Cut(got.stderr, "astern (estimated; 95 %:")
			if _, err := fmt.Sscanf(interval, "%g to %g", &low, &high); err != nil || low > want || high < want || high-low > 60 {
				t.Errorf("%s has an offset of %g m:\n%s", name, want, got.stderr)
			}
		}
	}
	v := newVoyage()
	v.steady = true
	runLog(t, v.plane(), "-array-offset", "auto").succeeds("do not show the array's offset")
}

func TestAnOffsetFromOneSideIsHonestAndWidensTheRange(t *testing.T) {
	const logs, offset = 40, 500
	interval := regexp.MustCompile(`array (\d+) m astern \(estimated; 95 %: (\d+) to (\d+)`)
	stated, missed, widening := 0, 0, 0.0
	for seed := range uint64(logs) {
		bearings, navigation, _ := newEncounter(seed).write(habit{offset: offset})
		files := []string{tempFile(t, "bearings.csv", bearings), tempFile(t, "navigation.csv", navigation)}
		got := runFiles(t, append(files, "-array-offset", "auto")...).succeeds()
		found := interval.FindStringSubmatch(got.stderr)
		if found == nil {
			continue
		}
		low, _ := strconv.Atoi(found[2])
		high, _ := strconv.Atoi(found[3])
		if stated++; low > offset || high < offset {
			missed++
		}
		width := func(r result) float64 {
			row := lastRow(r.succeeds().rows())
			return math.Log(row.number(t, "range_hi_m") / row.number(t, "range_lo_m"))
		}
		widening += width(got)/width(runFiles(t, append(files, "-array-offset", found[1])...)) - 1
	}
	if t.Log(stated, missed, widening); stated < logs*3/4 || 10*missed > stated || widening < 0.1*logs {
		t.Errorf("%d of %d intervals miss the offset, and the range's are wider by %g in all", missed, stated, widening)
	}
}

func TestRunWarnsOfAnOffsetLive(t *testing.T) {
	// The positions come first, and the bearings after them.
	got := trackStdin(t, readFile(t, contactCase(t, "array/towed_offset_300.rep")), "run", "-").succeeds("track: The bearings of ALPHA/TAIL fit far better")
	if rows := got.rows(); countOK(rows[48:]) > 0 {
		t.Errorf("rows well after the turn are ok:\n%s", got.stdout)
	}
}

func TestRunWithdrawsALiveAnswerThatProvesMisread(t *testing.T) {
	lines := strings.SplitAfter(readFile(t, contactCase(t, "array/towed_offset_300.rep")), "\n")
	// It ends just before the check that would have shown the offset.
	got := trackStdin(t, strings.Join(lines[:len(lines)-1-46], ""), "run", "-").succeeds("Status untrusted (misread)", "give -array-offset")
	if strings.Contains(got.stdout, "misread") {
		t.Error("the offset showed before the end, so this tests nothing")
	}
}

func TestRunLiftsALiveDoubtThatProvesGroundless(t *testing.T) {
	runs := bothWays(t, contactCase(t, "tables/turn_like_a_slip.csv"))
	status := regexp.MustCompile(`Status .*`)
	if file, live := runs[0].succeeds(), runs[1].succeeds("lift that doubt"); status.FindString(file.stderr) != status.FindString(live.stderr) {
		t.Errorf("the file gives\n%s\nand the live log\n%s", file.stderr, live.stderr)
	}
	if lastRow(runs[1].rows())["reason"] != "misread" {
		t.Error("the doubt was lifted before the end, so this tests nothing")
	}
}

func TestADerivedCourseIsNoOffset(t *testing.T) {
	if got := arrayCase(t, "run positions_only.csv").succeeds().stderr; strings.Contains(got, " better ") {
		t.Error(got)
	}
}

func TestRunNamesOtherUnitsOfTime(t *testing.T) {
	for unit, perMinute := range map[string]float64{"ms": 60_000, "h": 1.0 / 60} {
		log := regexp.MustCompile(`(?m)^\d+`).ReplaceAllStringFunc(readFile(t, contactCase(t, "tables/minutes.csv")), func(cell string) string {
			minutes, _ := strconv.ParseFloat(cell, 64)
			return strconv.FormatFloat(minutes*perMinute, 'f', -1, 64)
		})
		checkMisread(t, track(t, "run", tempFile(t, "log.csv", log)), "-time-unit "+unit)
	}
	track(t, "run", "-time-unit", "s", contactCase(t, "tables/minutes.csv")).succeeds("Status ok")
}

func TestRunTurnsBearingsClockwiseBeforeTheDeclination(t *testing.T) {
	v := newVoyage()
	log := v.write(planeHeader, func(m moment) string {
		m.bearing = math.Mod(720-(m.bearing+14), 360)
		return m.planeRow()
	})
	checkSameRanges(t, runLog(t, log, "-anticlockwise", "-declination", "14W").succeeds().rows(), runLog(t, v.plane()).rows(), 1e-4)
}
