package main

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r2"
)

func (v voyage) bearingsOnly() string {
	return v.write("time,bearing", func(m moment) string { return fmt.Sprintf("%g,%.6f", m.t, m.bearing) })
}

// navigation returns the ownship's fixes every 7 s between two times.
func (v voyage) navigation(from, to float64) string {
	text := "time,x_m,y_m,vx_mps,vy_mps\n"
	for t := from; t <= to; t += 7 {
		text += fmt.Sprintf("%g,%s\n", t, v.at(t).planeOwnship())
	}
	return text
}

func TestRunInterpolatesASeparateNavigationFile(t *testing.T) {
	v := newVoyage()
	want := runLog(t, v.plane()).succeeds().rows()
	bearings := tempFile(t, "bearings.csv", v.bearingsOnly())
	checkSameRanges(t, runFiles(t, bearings, tempFile(t, "nav.csv", v.navigation(-3, 1810))).succeeds().rows(), want, 2e-3)

	inParts := runFiles(t, tempFile(t, "b.csv", v.navigation(1003, 1810)), bearings, tempFile(t, "a.csv", v.navigation(-3, 1000)))
	checkSameRanges(t, inParts.succeeds().rows(), want, 2e-3)

	runFiles(t, bearings, tempFile(t, "nav.csv", v.navigation(30, 1750))).succeeds("86 bearings",
		"2 rows not used: before the ownship's navigation starts", "3 rows not used: after the ownship's navigation ends")
	runFiles(t, bearings, tempFile(t, "nav.csv", v.navigation(5000, 6000))).exits(exitBadData, "91 rows not used: before")
	runFiles(t, bearings, tempFile(t, "a.csv", v.navigation(0, 100)), tempFile(t, "b.csv", v.navigation(850, 1810))).succeeds("across a gap")
}

func TestRunMatchesFilesWithDifferentClocks(t *testing.T) {
	v := newVoyage()
	want := runLog(t, v.plane()).succeeds().rows()
	file := func(header string, clock func(moment) string, rest func(moment) string) string {
		return tempFile(t, "part.csv", v.write(header, func(m moment) string { return clock(m) + "," + rest(m) }))
	}
	bearings := func(clock func(moment) string) string {
		return file("time,bearing", clock, func(m moment) string { return fmt.Sprintf("%.6f", m.bearing) })
	}
	nav := file("time,x_m,y_m,vx_mps,vy_mps", func(m moment) string { return m.clock.Format(time.RFC3339) }, moment.planeOwnship)
	checkSameRanges(t, runFiles(t, nav, bearings(func(m moment) string { return fmt.Sprint(m.clock.Unix()) })).succeeds().rows(), want, 0)
	checkSameRanges(t, runFiles(t, nav, bearings(func(m moment) string { return m.clock.Format(time.TimeOnly) })).succeeds("2024-03-14").rows(), want, 0)
	runFiles(t, nav, bearings(func(m moment) string { return fmt.Sprint(m.t) })).exits(exitBadData, "cannot be matched")
}

func TestRunAsksWhichFileIsTheOwnship(t *testing.T) {
	v := newVoyage()
	target := v.write("time,x_m,y_m", func(m moment) string { return fmt.Sprint(m.t, ",", m.target.Position.X, ",", m.target.Position.Y) })
	files := []string{tempFile(t, "red.csv", target), tempFile(t, "blue.csv", v.navigation(0, 1810)), tempFile(t, "b.csv", v.bearingsOnly())}
	runFiles(t, files...).exits(exitBadData, "-ownship", "red.csv", "blue.csv")
	truth := fmt.Sprintf("Truth (red.csv): true range %.0f m", v.finalRange())
	runFiles(t, append(files, "-ownship", "blue")...).succeeds(truth)
	runFiles(t, append(files, "-truth", files[0])...).succeeds(truth)
	runFiles(t, append(files, "-ownship", "green")...).exits(exitBadData, `"green"`)
}

func TestRunFillsInTheNavigation(t *testing.T) {
	v := newVoyage()
	want := lastRow(runLog(t, v.earth()).succeeds().rows()).number(t, "range_m")
	blank := func(every int, columns ...int) string {
		log := v.earth()
		for line := 2; line <= 92; line++ {
			for _, column := range columns {
				if (line-2)%every != 0 {
					log = withCell(log, line, column, "")
				}
			}
		}
		return log
	}
	for name, c := range map[string]struct{ log, note string }{
		"no velocity":     {eachRow(v.earth(), func(c []string) []string { return c[:4] }), "derived from its positions"},
		"no position":     {eachRow(v.earth(), func(c []string) []string { return slices.Delete(c, 2, 4) }), "dead reckoned"},
		"some velocities": {blank(3, 4, 5), "derived from its positions"},
		"some positions":  {blank(5, 2, 3), "dead reckoned"},
		"some fixes":      {blank(2, 2, 3, 4, 5), ""},
		"first unplaced":  {withCell(withCell(v.earth(), 2, 2, ""), 2, 3, ""), "dead reckoned"},
	} {
		t.Run(name, func(t *testing.T) {
			for _, got := range []result{runLog(t, c.log), runStream(t, c.log)} {
				checkWithin(t, "the final range", lastRow(got.succeeds("91 bearings", c.note).rows()).number(t, "range_m"), want, 0.02)
			}
		})
	}
}

func TestRunBelievesPositionsOverAWrongSpeed(t *testing.T) {
	v := newVoyage()
	want := lastRow(runLog(t, v.earth()).succeeds().rows()).number(t, "range_m")
	log := strings.Replace(v.earth(), "speed_kn", "speed_mps", 1)
	for _, got := range []result{runLog(t, log), runStream(t, log)} {
		checkWithin(t, "the final range", lastRow(got.succeeds("disagree", "0.51 times").rows()).number(t, "range_m"), want, 0.02)
	}
}

func TestRunBridgesJumpsInPosition(t *testing.T) {
	v := newVoyage()
	want := runLog(t, v.plane()).succeeds().rows()
	shifted := func(from, to float64) string {
		return v.write(planeHeader, func(m moment) string {
			if from <= m.t && m.t <= to {
				m.own.Position.X += 5000
			}
			return m.planeRow()
		})
	}
	checkSameRanges(t, runLog(t, shifted(400, 400)).succeeds("2 jumps", "log.txt:22").rows(), want, 1e-4)
	reset := runLog(t, shifted(400, voyageDuration)).succeeds("1 jump").rows()
	checkSameRanges(t, reset, want, 1e-4)
	checkWithin(t, "x, in the log's own frame", lastRow(reset).number(t, "x_m"), lastRow(want).number(t, "x_m")+5000, 1e-4)
}

func TestRunTakesNoJitterForAManoeuvre(t *testing.T) {
	v := newVoyage()
	v.step = 2
	jittery := func(v voyage, columns int) string {
		random := rand.New(rand.NewPCG(2, 3))
		log := v.write(planeHeader, func(m moment) string {
			m.own.Position = r2.Add(m.own.Position, r2.Vec{X: 8 * random.NormFloat64(), Y: 8 * random.NormFloat64()})
			return m.planeRow()
		})
		return eachRow(log, func(c []string) []string { return c[:columns] })
	}
	steady := v
	steady.steady = true
	for _, columns := range []int{4, 6} {
		got := runLog(t, jittery(v, columns)).succeeds("jitter", "Status ok")
		checkWithin(t, "the final range", lastRow(got.rows()).number(t, "range_m"), v.finalRange(), 0.05)
		log := jittery(steady, columns)
		if out := runLog(t, log).succeeds().stdout + runStream(t, log).succeeds().stdout; strings.Contains(out, ",ok,") {
			t.Errorf("with %d columns, a straight run has rows that are ok", columns)
		}
	}
}

func TestRunSeesThroughRoundedPositions(t *testing.T) {
	v := newVoyage()
	want := lastRow(runLog(t, v.earth()).succeeds().rows()).number(t, "range_m")
	log := v.write(earthHeader, func(m moment) string {
		return fmt.Sprintf("%g,%.6f,%.3f,%.3f,%.0f,%.1f", m.t, m.trueBearing, m.lat, m.lon, m.trueCourse, voyageKnots)
	})
	got := runLog(t, log).succeeds("smoothed")
	checkWithin(t, "the final range, from positions to 100 m", lastRow(got.rows()).number(t, "range_m"), want, 0.05)
	if runStream(t, log).succeeds().stdout != got.stdout {
		t.Error("standard input gives other estimates than the file")
	}
	// With zeros added, only the positions themselves show the rounding.
	padded := regexp.MustCompile(`(-41\.\d+)`).ReplaceAllString(log, "${1}000")
	checkWithin(t, "the final range, from padded positions", lastRow(runLog(t, padded).succeeds().rows()).number(t, "range_m"), want, 0.05)
}

func TestRunSortsAFileAndSaysSo(t *testing.T) {
	log := newVoyage().earth()
	lines := strings.SplitAfter(log, "\n")
	rows := lines[1:]
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	clean := runLog(t, log).succeeds()
	if runLog(t, strings.Join(lines, "")).succeeds("was sorted").stdout != clean.stdout || strings.Contains(clean.stderr, "sorted") {
		t.Error("the shuffled file gives other estimates, or the clean one is said to be sorted")
	}
}

func TestRunUsesTwoBearingsAtOneTime(t *testing.T) {
	log := newVoyage().plane()
	once := lastRow(runLog(t, log).succeeds().rows())
	twice := regexp.MustCompile(`(?m)^\d.*\n`).ReplaceAllString(log, "$0$0")
	got := lastRow(runLog(t, twice).succeeds("182 bearings").rows())
	width := func(row csvRow) float64 { return row.number(t, "range_hi_m") - row.number(t, "range_lo_m") }
	if width(got) > 0.9*width(once) {
		t.Errorf("twice the bearings give an interval of %g m, against %g m", width(got), width(once))
	}
}

func TestRunTakesAMissingBearingForAGap(t *testing.T) {
	log, without := newVoyage().plane(), newVoyage().plane()
	for i, cell := range []string{"", "NaN", "N/A", " ", "NULL", "#N/A", "#VALUE!"} {
		log = withCell(log, 10+i, 1, cell)
		without = editLine(without, 10+i, func(string) string { return "" })
	}
	log = withCell(log, 30, 0, "")
	without = editLine(without, 30, func(string) string { return "" })
	got := runLog(t, log).succeeds("7 rows not used: no bearing (first at", "log.txt:10", "1 row not used: no time")
	checkSameRanges(t, got.rows(), runLog(t, without).succeeds().rows(), 0)
}
