package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// replay returns the ownship's positions, each followed by the given lines.
func (v voyage) replay(lines func(moment) string) string {
	return v.write(";; A simulated encounter", func(m moment) string { return m.replayOwnship() + "\n" + lines(m) })
}

func bowSensor(m moment) string { return m.replaySensor("Bow") }

func TestRunReadsEverySensorLine(t *testing.T) {
	v := newVoyage()
	want := runLog(t, v.earth()).succeeds().rows()
	line := func(format string) string {
		return v.replay(func(m moment) string { return fmt.Sprintf(format, m.replayTime(), m.trueBearing) })
	}
	placed := func(m moment) string { return strings.Replace(bowSensor(m), "NULL", replayPlace(m.lat, m.lon), 1) }
	plain := v.replay(bowSensor)
	for name, log := range map[string]string{
		"SENSOR":        plain,
		"SENSOR2":       line(";SENSOR2: %s OWN @A NULL %.6f NULL 50.1 NULL Bow"),
		"SENSOR3":       line(";SENSOR3: %s OWN @A NULL %.6f NULL NULL NULL 4000 Bow"),
		"attributes":    line(`;SENSOR: %s OWN @A[LAYER=Hull sonar] NULL %.6f 0 "Bow array" a "label`),
		"tabs":          strings.ReplaceAll(plain, " ", "\t"),
		"quoted name":   strings.ReplaceAll(plain, "OWN", `"HMS Own Ship"`),
		"long years":    strings.ReplaceAll(plain, "2403", "202403"),
		"joined place":  strings.ReplaceAll(plain, " S 1", " S1"),
		"other lines":   v.replay(func(m moment) string { return ";NARRATIVE: x\n\n" + bowSensor(m) }),
		"negative":      v.replay(func(m moment) string { m.trueBearing -= 360; return bowSensor(m) }),
		"bearing first": v.write("", func(m moment) string { return bowSensor(m) + "\n" + m.replayOwnship() }),
		"in two blocks": v.write("", bowSensor) + v.write("", moment.replayOwnship),
		"some placed": v.replay(func(m moment) string {
			if int(m.t)%60 == 20 {
				return placed(m)
			}
			return bowSensor(m)
		}),
	} {
		t.Run(name, func(t *testing.T) {
			checkSameRanges(t, runLog(t, log).succeeds().rows(), want, 1e-3)
			checkSameRanges(t, runStream(t, log).succeeds().rows(), want, 1e-3)
		})
	}
	got := runFiles(t, tempFile(t, "a.dsf", v.write("", bowSensor)), tempFile(t, "a.rep", v.write("", moment.replayOwnship)))
	checkSameRanges(t, got.succeeds().rows(), want, 1e-3)

	// A place on the line is where the bearing was taken, wherever the vessel is.
	elsewhere := v
	elsewhere.start = geo.Frame{Place: v.start}.At(r2.Vec{X: 600}).Place
	rows := runLog(t, elsewhere.write("", moment.replayOwnship)+v.write("", placed)).succeeds().rows()
	checkWithin(t, "the longitude", lastRow(rows).number(t, "lon_deg"), lastRow(want).number(t, "lon_deg"), 1e-6)
}

func TestRunUsesEachBearingsAccuracy(t *testing.T) {
	v := newVoyage()
	want := runLog(t, v.earth(), "-sigma", "0.7").succeeds().rows()
	log := v.replay(func(m moment) string {
		return fmt.Sprintf(";SENSOR3: %s OWN @A NULL %.6f 0.7 NULL NULL NULL Bow", m.replayTime(), m.trueBearing)
	})
	checkSameRanges(t, runLog(t, log).succeeds("as each row gives it").rows(), want, 1e-3)
	table := v.write(earthHeader+",sigma_deg", func(m moment) string { return m.earthRow() + ",0.7" })
	checkSameRanges(t, runLog(t, table).succeeds().rows(), want, 0)
}

func byContact(rows []csvRow) map[string][]csvRow {
	contacts := map[string][]csvRow{}
	for _, row := range rows {
		contacts[row["contact"]] = append(contacts[row["contact"]], row)
	}
	return contacts
}

func TestRunNeverBlendsContacts(t *testing.T) {
	a, b := newVoyage(), newVoyage()
	b.target.Position.X = -8000
	two := func(first, second string) string {
		return a.replay(func(m moment) string { return m.replaySensor(first) + "\n" + b.at(m.t).replaySensor(second) })
	}
	wantA, wantB := runLog(t, a.earth()).rows(), runLog(t, b.earth()).rows()
	for name, c := range map[string]struct{ log, a, b, choice string }{
		"sensors":  {two("Bow", "Flank"), "OWN/Bow", "OWN/Flank", "flank"},
		"labels":   {two("Bow S 1", "Bow S 11"), "OWN/Bow/S 1", "OWN/Bow/S 11", "S 11"},
		"ownships": {a.replay(bowSensor) + strings.ReplaceAll(b.replay(bowSensor), "OWN", "MATE"), "OWN/Bow", "MATE/Bow", "MATE"},
		"table": {a.write(earthHeader+",Contact ID", func(m moment) string {
			return m.earthRow() + ",7\n" + b.at(m.t).earthRow() + ",8"
		}), "7", "8", "8"},
	} {
		t.Run(name, func(t *testing.T) {
			for _, got := range []result{runLog(t, c.log), runStream(t, c.log)} {
				contacts := byContact(got.succeeds("Contact "+c.a+":", "Contact "+c.b+":").rows())
				checkSameRanges(t, contacts[c.a], wantA, 1e-3)
				checkSameRanges(t, contacts[c.b], wantB, 1e-3)
			}
			checkSameRanges(t, runLog(t, c.log, "-contact", c.choice).succeeds("91 rows not used: another contact").rows(), wantB, 1e-3)
			if name == "ownships" {
				checkSameRanges(t, runLog(t, c.log, "-ownship", c.choice).succeeds().rows(), wantB, 1e-3)
			}
			runLog(t, c.log, "-contact", "nobody").exits(exitBadData, c.a, c.b)
		})
	}
}

func TestRunWarnsOfTargetsThatNoColumnTellsApart(t *testing.T) {
	a, b := newVoyage(), newVoyage()
	b.target.Position.X = -8000
	log := a.write(earthHeader+",which", func(m moment) string { return m.earthRow() + ",a\n" + b.at(m.t).earthRow() + ",b" })
	runLog(t, log).succeeds("several targets", "-columns contact=")
	if summary := runLog(t, log, "-columns", "contact=which").succeeds("Contact a:", "Contact b:").stderr; strings.Contains(summary, "several") {
		t.Errorf("it still warns:\n%s", summary)
	}
}

func TestRunSplitsOnlyByLabelsThatRecur(t *testing.T) {
	v := newVoyage()
	want := runLog(t, v.earth()).succeeds().rows()
	for name, label := range map[string]func(moment) string{
		"serial":     func(m moment) string { return fmt.Sprint("cut ", m.t) },
		"the minute": func(m moment) string { return m.clock.Format("1504") },
	} {
		t.Run(name, func(t *testing.T) {
			log := v.replay(func(m moment) string { return m.replaySensor("Bow " + label(m)) })
			checkSameRanges(t, runLog(t, log).succeeds("91 bearings").rows(), want, 1e-3)
			checkSameRanges(t, runStream(t, log).succeeds("91 bearings").rows(), want, 1e-3)
		})
	}
	remarks := v.replay(func(m moment) string {
		return m.replaySensor("Bow S1 " + map[float64]string{0: "gained", 600: "faint", 1800: "lost"}[m.t])
	})
	checkSameRanges(t, runLog(t, remarks).succeeds("91 bearings").rows(), want, 1e-3)
	checkSameRanges(t, runStream(t, remarks).succeeds("91 bearings").rows(), want, 1e-3)
}

func TestRunLimitsContacts(t *testing.T) {
	var log strings.Builder
	log.WriteString(planeHeader + ",contact\n")
	for i := range contact.MaxContacts + 1 {
		fmt.Fprintf(&log, "0,45,0,0,0,6,c%d\n", i)
	}
	runLog(t, log.String()).exits(exitBadData, "limit of 1000", "-contact")
	runStream(t, log.String()).exits(exitBadData, "limit of 1000")
	runLog(t, log.String(), "-contact", "c1000").succeeds("Contact c1000")
}

func TestRunResolvesMirrorBearings(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 5))
	for order, realFirst := range map[string]func(moment) bool{
		"real first":  func(moment) bool { return true },
		"ghost first": func(moment) bool { return false },
		"port first":  func(m moment) bool { return math.Remainder(m.trueBearing-m.trueCourse, 360) < 0 },
		"any order":   func(moment) bool { return random.IntN(2) == 0 },
	} {
		for _, estimator := range []string{"cfe", "auto"} {
			t.Run(order+", "+estimator, func(t *testing.T) {
				v := newVoyage() // The turn takes the target across the bow.
				towed := func(m moment) string {
					first, second := m.trueBearing, math.Mod(2*m.trueCourse-m.trueBearing+720, 360)
					if !realFirst(m) {
						first, second = second, first
					}
					return fmt.Sprintf(";SENSOR2: %s OWN @A NULL %.6f %.6f NULL NULL TA", m.replayTime(), first, second)
				}
				log := v.replay(towed)
				rows := runLog(t, log, "-filter", estimator).succeeds("was resolved").rows()
				want := runLog(t, v.earth(), "-filter", estimator).rows()
				checkSameRanges(t, rows[60:], want[60:], 0.02)
				if got := []string{rows[44]["mirror"], rows[60]["mirror"]}; !cmp.Equal(got, []string{"unresolved", "resolved"}) {
					t.Errorf("before and after the turn, the mirror is %q", got)
				}
				smoothed := runLog(t, log, "-filter", estimator, "-smooth").succeeds().rows()
				checkWithin(t, "the first smoothed bearing", smoothed[0].number(t, "bearing_deg"), v.at(0).trueBearing, 0.01)
				checkWithin(t, "the first measured bearing", smoothed[0].number(t, "measured_deg"), v.at(0).trueBearing, 1e-6)

				v.steady = true
				if out := runLog(t, v.replay(towed), "-filter", estimator).succeeds("is unresolved").stdout; strings.Contains(out, ",resolved") {
					t.Error("it was resolved without a turn")
				}
			})
		}
	}
}

func TestRunFindsTheTrueTrack(t *testing.T) {
	v, other := newVoyage(), newVoyage()
	other.target.Position.X = -8000
	vessel := func(name string, m moment) string {
		return fmt.Sprintf("%s %s @B %s 288.43 %.4f 0\n", m.replayTime(), name, replayPlace(m.targetLat, m.targetLon), math.Sqrt(10)/units.Knot)
	}
	log := v.replay(func(m moment) string { return vessel("DECOY", other.at(m.t)) + vessel("PREY", m) + bowSensor(m) })
	truth := fmt.Sprintf("Truth (PREY): true range %.0f m", v.finalRange())
	if runLog(t, log).succeeds(truth, "91 rows not used: positions").stdout != runLog(t, v.replay(bowSensor)).stdout {
		t.Error("the true track changed the estimates")
	}
	runStream(t, log).succeeds(truth)
	runLog(t, log, "-truth", "decoy").succeeds("Truth (DECOY)", "outside")

	log = v.replay(func(m moment) string { return vessel("DECOY", other.at(m.t)) + bowSensor(m) })
	if summary := runLog(t, log).succeeds().stderr; strings.Contains(summary, "Truth") {
		t.Errorf("it was scored against a vessel that the bearings miss:\n%s", summary)
	}
}

func TestRunNamesTheFaultInReplay(t *testing.T) {
	log := newVoyage().replay(bowSensor)
	for line, cause := range map[string]string{
		"241314 235000 OWN @A 41 30 0 S 179 0 0 E 0 12 0":         "not a date",
		"240314 236100 OWN @A 41 30 0 S 179 0 0 E 0 12 0":         "not a time",
		"240314 235000 OWN @A 41 30 0 Q 179 0 0 E 0 12 0":         "not a latitude",
		"240314 235000 OWN @A 41 30 0 S 179 0 0 E 0 fast 0":       "speed",
		"240314 235000 OWN @A 41 30 0 S 179 0 0 E 0":              "ends before its speed",
		`240314 235000 "OWN @A 41 30 0 S 179 0 0 E 0 12 0`:        "no closing quotation",
		";SENSOR: 240314 235000 OWN @A NULL 45 Bow label":         "range",
		";SENSOR2: 240314 235000 OWN @A NULL 45 NULL Bow a label": "frequency",
	} {
		runLog(t, editLine(log, 6, func(string) string { return line })).exits(exitBadData, "log.txt:6", cause)
	}
	runLog(t, log[:len(log)-12]).succeeds("90 bearings", "truncated")
	runLog(t, log[:len(log)-2]).succeeds("90 bearings", "truncated")
	runLog(t, strings.ReplaceAll(log, "OWN @A NULL", "OTHER @A NULL")).exits(exitBadData, `no track for the ownship "OTHER"`)
}
