package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/geo"
)

// withPositions returns a voyage's log with the ownship's positions spoilt, and
// with or without its velocity.
func (v voyage) withPositions(velocity bool, spoil func(moment) r2.Vec) string {
	log := v.write(planeHeader, func(m moment) string {
		m.own.Position = spoil(m)
		return m.planeRow()
	})
	if velocity {
		return log
	}
	return eachRow(log, func(c []string) []string { return c[:4] })
}

func roundedTo(step float64) func(moment) r2.Vec {
	return func(m moment) r2.Vec {
		return r2.Vec{X: step * math.Round(m.own.Position.X/step), Y: step * math.Round(m.own.Position.Y/step)}
	}
}

// heldFor gives the position from a receiver that is slower than the logger.
func (v voyage) heldFor(seconds float64) func(moment) r2.Vec {
	return func(m moment) r2.Vec { return v.at(m.t - math.Mod(m.t, seconds)).own.Position }
}

func countOK(rows []csvRow) int {
	return len(slices.DeleteFunc(slices.Clone(rows), func(row csvRow) bool { return row["status"] != "ok" }))
}

func TestRunTakesNoFaultyPositionForAManoeuvre(t *testing.T) {
	v := newVoyage()
	v.steady = true
	random := rand.New(rand.NewPCG(5, 6))
	for name, spoil := range map[string]func(moment) r2.Vec{
		"rounded to 200 m": roundedTo(200),
		"rounded to 1 km":  roundedTo(1000),
		"stale":            v.heldFor(30),
		"jitter of 50 m": func(m moment) r2.Vec {
			return r2.Add(m.own.Position, r2.Vec{X: 50 * random.NormFloat64(), Y: 50 * random.NormFloat64()})
		},
		"one wild fix": func(m moment) r2.Vec {
			if m.t == 600 {
				m.own.Position.X += 300
			}
			return m.own.Position
		},
	} {
		t.Run(name, func(t *testing.T) {
			log := v.withPositions(false, spoil)
			for _, got := range []result{runLog(t, log), runStream(t, log), runLog(t, log, "-smooth")} {
				if n := countOK(got.succeeds().rows()); n > 0 {
					t.Errorf("a straight run has %d rows that are ok", n)
				}
			}
		})
	}
}

func TestRunTrustsATurnThatThePositionsShow(t *testing.T) {
	v := newVoyage()
	want := countOK(runLog(t, v.plane()).succeeds().rows())
	log := v.withPositions(false, func(m moment) r2.Vec { return m.own.Position })
	for _, got := range []result{runLog(t, log), runStream(t, log)} {
		if n := countOK(got.succeeds().rows()); n < want-2 || n == 0 {
			t.Errorf("%d rows are ok, against %d with the velocity", n, want)
		}
	}
	// Three waypoints are a turn too.
	waypoints := tempFile(t, "nav.csv", "time,x_m,y_m\n0,0,0\n945,0,5744\n1800,5204,5744\n")
	runFiles(t, waypoints, tempFile(t, "b.csv", v.bearingsOnly()), "-sigma", "0.5").succeeds("Status ok")
}

func TestRunReckonsThroughFixesThatAreNone(t *testing.T) {
	v := newVoyage()
	want := runLog(t, v.plane()).succeeds().rows()
	stale := runLog(t, v.withPositions(true, v.heldFor(100))).succeeds("stays the same", "Status ok").rows()
	checkWithin(t, "the final range", lastRow(stale).number(t, "range_m"), lastRow(want).number(t, "range_m"), 0.005)
	noFix := withCell(withCell(v.earth(), 60, 2, "0"), 60, 3, "0")
	checkSameRanges(t, runLog(t, noFix).succeeds("missing at 1 of 91").rows(), want, 1e-3)
}

func TestRunDistrustsCoarsePositions(t *testing.T) {
	v := newVoyage()
	v.step = 10
	for _, log := range []string{v.withPositions(false, v.heldFor(100)), v.withPositions(true, roundedTo(1000))} {
		if n := countOK(runLog(t, log).succeeds("too coarse").rows()); n > 0 {
			t.Errorf("%d rows are ok", n)
		}
	}
}

func TestRunRefusesSpeedsThatShowAMisreading(t *testing.T) {
	v := newVoyage()
	want := runLog(t, v.plane()).succeeds().rows()
	days := v.write(planeHeader, func(m moment) string { return fmt.Sprintf("%.12f,%.6f,%s", m.t/86400, m.bearing, m.planeOwnship()) })
	runLog(t, days).exits(exitBadData, "log.txt", "-time-unit")
	checkSameRanges(t, runLog(t, days, "-time-unit", "d").succeeds().rows(), want, 1e-6)

	v.start = geo.PlaceAt(1, 0.1)
	degrees := withHeader(eachRow(v.earth(), func(c []string) []string { return c[:4] }), "time,bearing,y,x")
	runLog(t, degrees).exits(exitBadData, "-columns lon=x,lat=y")
	runLog(t, degrees, "-columns", "lon=x,lat=y").succeeds("Status ok")
}

func TestRunDoesNotBlendTargets(t *testing.T) {
	v, other := newVoyage(), newVoyage()
	other.target.Position.X += 1500
	both := v.write(planeHeader, func(m moment) string { return m.planeRow() + "\n" + other.at(m.t).planeRow() })
	if n := countOK(runLog(t, both).succeeds("several targets").rows()); n > 0 {
		t.Errorf("%d rows are ok", n)
	}

	nav := tempFile(t, "nav.csv", v.navigation(0, 1810))
	runFiles(t, nav, tempFile(t, "bow.csv", v.bearingsOnly()), tempFile(t, "flank.csv", other.bearingsOnly())).
		succeeds("Contact bow: ", "Contact flank: ", "91 bearings")

	lines := strings.SplitAfter(v.bearingsOnly(), "\n")
	first, second := strings.Join(lines[:50], ""), lines[0]+strings.Join(lines[48:], "")
	runFiles(t, nav, tempFile(t, "1.csv", first), tempFile(t, "2.csv", second)).succeeds("93 bearings")
}

func TestRunJoinsNavigationFilesThatOverlap(t *testing.T) {
	v := newVoyage()
	bearings := tempFile(t, "b.csv", v.bearingsOnly())
	want := runFiles(t, bearings, tempFile(t, "nav.csv", v.navigation(0, 1810))).succeeds().rows()
	got := runFiles(t, bearings, tempFile(t, "2.csv", v.navigation(700, 1810)), tempFile(t, "1.csv", v.navigation(0, 800)))
	checkSameRanges(t, got.succeeds().rows(), want, 0)
}

func TestRunFindsTheBowWithoutAHeadingColumn(t *testing.T) {
	v := newVoyage()
	want := runLog(t, v.plane()).succeeds().rows()
	bearings := tempFile(t, "b.csv", v.write("time,Brg (°R)", func(m moment) string { return fmt.Sprint(m.t, ",", m.bearing-m.course-7) }))
	gyro := tempFile(t, "gyro.csv", v.write("time,heading", func(m moment) string { return fmt.Sprint(m.t, ",", m.course+7) }))
	nav := tempFile(t, "nav.csv", v.navigation(0, 1810))
	checkSameRanges(t, runFiles(t, bearings, gyro, nav).succeeds().rows(), want, 2e-3)
	runFiles(t, tempFile(t, "true.csv", v.bearingsOnly()), gyro, nav).succeeds("91 rows not used: a heading alone")

	log := v.write("time,rel brg,x_m,y_m", func(m moment) string {
		return fmt.Sprintf("%g,%.6f,%.4f,%.4f", m.t, m.bearing-m.course, m.own.Position.X, m.own.Position.Y)
	})
	checkSameRanges(t, runStream(t, log).succeeds().rows(), runLog(t, log).succeeds().rows(), 1e-3)
}

func TestRunAllowsForATurnBetweenSparseFixes(t *testing.T) {
	v := newVoyage()
	sparse := v
	sparse.step = 360 // The turn is halfway between two fixes.
	nav := sparse.write("time,x_m,y_m", func(m moment) string { return fmt.Sprint(m.t, ",", m.own.Position.X, ",", m.own.Position.Y) })
	rows := runFiles(t, tempFile(t, "nav.csv", nav), tempFile(t, "b.csv", v.bearingsOnly())).succeeds("Status ok").rows()
	checkWithin(t, "the final range", lastRow(rows).number(t, "range_m"), v.finalRange(), 0.02)
}

// randomVoyages returns encounters with the target all round the ownship.
func randomVoyages(n int) []voyage {
	random := rand.New(rand.NewPCG(7, 8))
	voyages := make([]voyage, n)
	for i := range voyages {
		voyages[i] = newVoyage()
		voyages[i].step = 5
		voyages[i].target.Position = r2.Add(r2.Vec{X: 2000, Y: 4000}, geo.Polar(2*math.Pi*random.Float64(), 9000+6000*random.Float64()))
		voyages[i].target.Velocity = geo.Polar(2*math.Pi*random.Float64(), 3)
	}
	return voyages
}

func TestRunKeepsItsIntervalsHonestOnRoughNavigation(t *testing.T) {
	for name, c := range map[string]struct {
		every, decimals int
		live            bool
		leastOK         int
	}{
		"to 100 m each minute":        {60, 3, false, 200},
		"to 100 m each minute, live":  {60, 3, true, 0},
		"to 1 km every 5 minutes":     {300, 2, false, 0},
		"exact, with one in the turn": {315, 7, false, 200},
		"exact every 10 minutes":      {600, 7, false, 100},
	} {
		t.Run(name, func(t *testing.T) {
			var ok, held int
			for _, v := range randomVoyages(12) {
				log := v.write("time,bearing,lat,lon", func(m moment) string {
					if int(m.t)%c.every != 0 {
						return fmt.Sprintf("%g,%.3f,,", m.t, m.trueBearing)
					}
					return fmt.Sprintf("%g,%.3f,%.[3]*[4]f,%.[3]*[5]f", m.t, m.trueBearing, c.decimals, m.lat, m.lon)
				})
				path := "-"
				if !c.live {
					path = tempFile(t, "log.csv", log)
				}
				for _, row := range trackStdin(t, log, "run", path).succeeds().rows() {
					m := v.at(row.number(t, "time"))
					if truth := r2.Norm(r2.Sub(m.target.Position, m.own.Position)); row["status"] == "ok" {
						if ok++; row.number(t, "range_lo_m") <= truth && truth <= row.number(t, "range_hi_m") {
							held++
						}
					}
				}
			}
			if ok < c.leastOK || 10*held < 9*ok {
				t.Errorf("the interval held the truth in %d of %d rows that are ok", held, ok)
			}
		})
	}
}

func TestRunSaysWhenPositionsAreTooRoughForTheManoeuvre(t *testing.T) {
	v := newVoyage()
	v.step = 300
	log := v.write("time,bearing,lat,lon", func(m moment) string { return fmt.Sprintf("%g,%.3f,%.2f,%.2f", m.t, m.trueBearing, m.lat, m.lon) })
	runLog(t, log, "-vmax", "3").succeeds("Status untrusted (position-error)", "log the positions more finely")
}

func TestRunTakesARoundLatitudeForNoRounding(t *testing.T) {
	v := newVoyage()
	log := v.write("time,bearing,lat,lon", func(m moment) string { return fmt.Sprintf("%g,10,50.5,%.7f", m.t, 1+m.t/11987) })
	if got := runLog(t, log).succeeds(); strings.Contains(got.stderr, "smoothed") || strings.Contains(got.stderr, "coarse") {
		t.Errorf("a run due east is taken to be rough:\n%s", got.stderr)
	}
}

func TestRunTakesNoRoundingForAJump(t *testing.T) {
	v := newVoyage()
	v.step = 1
	log := v.write("time,bearing,lat,lon", func(m moment) string { return fmt.Sprintf("%g,%.3f,%.2f,%.2f", m.t, m.trueBearing, m.lat, m.lon) })
	if got := runLog(t, log).succeeds("too coarse"); strings.Contains(got.stderr, "jump") {
		t.Errorf("steps in the last digit are taken for jumps:\n%s", got.stderr)
	}
}

func TestRunSaysWhenSigmaIsTooSmall(t *testing.T) {
	const hint = "scatter more than -sigma allows"
	rng := rand.New(rand.NewPCG(2, 0))
	log := newVoyage().write(planeHeader, func(m moment) string {
		m.bearing += 0.5 * rng.NormFloat64()
		return m.planeRow()
	})
	runLog(t, log, "-sigma", "0.2").succeeds(hint)
	if summary := runLog(t, log, "-sigma", "0.5").succeeds().stderr; strings.Contains(summary, hint) {
		t.Errorf("it doubts the right sigma:\n%s", summary)
	}
}
