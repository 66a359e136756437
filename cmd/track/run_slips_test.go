package main

import (
	"fmt"
	"io"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// notesOn returns the notes on a random encounter, with no tracker run.
func notesOn(t *testing.T, seed uint64, h habit, o contact.Options) string {
	t.Helper()
	bearings, navigation, _ := newEncounter(seed).write(h)
	log, err := contact.Load([]logfile.Input{
		{Name: "bearings.csv", Reader: strings.NewReader(bearings)}, {Name: "navigation.csv", Reader: strings.NewReader(navigation)},
	}, o)
	if err == nil {
		err = log.Each(func(*contact.Sighting) error { return nil })
	}
	if err != nil {
		return err.Error()
	}
	return strings.Join(log.Notes.Lines(), "\n")
}

func TestCleanLogsAreSeldomDoubted(t *testing.T) {
	const logs = 240
	doubted := 0
	for seed := range uint64(logs) {
		h := []habit{{}, {relative: true}, {}, {mirrored: true}}[seed%4]
		notes := notesOn(t, seed, h, contact.Options{Options: logfile.Options{Relative: h.relative}})
		if !strings.Contains(notes, "Columns of") {
			t.Fatalf("seed %d: %s", seed, notes)
		}
		if strings.Contains(notes, " better ") {
			doubted++
			t.Logf("seed %d:\n%s", seed, notes)
		}
	}
	if 200*doubted >= logs {
		t.Errorf("%d of %d logs were doubted", doubted, logs)
	}
}

func TestATargetsManoeuvreIsNoSlip(t *testing.T) {
	// These are the runs in 600 that a check with no manoeuvre in it doubts.
	for scenario, runs := range map[string][]int{"evasive": {122, 179, 271, 321, 347, 353, 356, 384, 496, 527, 530, 599}, "harbour": {177, 191, 217, 255, 528}} {
		for _, run := range runs {
			log := track(t, "simulate", "-scenario", scenario, "-seed", "1000000", "-run", fmt.Sprint(run)).succeeds().stdout
			if got := runLog(t, log).succeeds().stderr; strings.Contains(got, " better ") {
				t.Errorf("%s, run %d:\n%s", scenario, run, got)
			}
		}
	}
}

// Some slips cannot show: on two legs, a mirror image may fit as well.
func TestSlipsAreNamedOnRandomGeometries(t *testing.T) {
	const logs = 15
	for _, c := range []struct {
		habit
		advice string
		least  int
	}{
		{habit{relative: true}, "give -relative.", 14},
		{habit{relative: true, anticlockwise: true}, "give -relative, and give -anticlockwise.", 13},
		{habit{anticlockwise: true, zero: math.Pi / 2}, "give -anticlockwise, and give -declination 90", 9},
		{habit{zero: math.Pi}, "give -declination 180", 12},
		{habit{hours: 1}, "give -zone +01:00;", 8},
		{habit{hours: -9}, "give -zone -09:00;", 10}, // outside the navigation
		{habit{minutes: true}, "-time-unit", 15},
		{habit{mirrored: true, offset: 150}, "give -array-offset 1", 14},
		{habit{mirrored: true, offset: 450, shipsHeading: true}, "give -array-offset 4", 14},
	} {
		named := 0
		for seed := range uint64(logs) {
			if strings.Contains(notesOn(t, seed, c.habit, contact.Options{}), c.advice) {
				named++
			}
		}
		if t.Log(c.advice, named); named < c.least {
			t.Errorf("%+v: %q was advised for %d of %d logs", c.habit, c.advice, named, logs)
		}
	}
}

// The user will follow the advice, so it must not pick one of two readings that fit alike.
func TestReadingsThatFitAlikeAreAllNamed(t *testing.T) {
	several := 0
	for seed := range uint64(40) {
		for flag, h := range map[string]habit{"-declination 90": {anticlockwise: true, zero: math.Pi / 2}, "-declination 180": {zero: math.Pi}} {
			notes := notesOn(t, seed, h, contact.Options{})
			if strings.Contains(notes, "far better") && !strings.Contains(notes, flag) {
				t.Errorf("seed %d needs %s:\n%s", seed, flag, notes)
			}
			several += strings.Count(notes, "about as well")
		}
	}
	if several == 0 {
		t.Error("no two readings fitted alike")
	}
}

func TestTheNextStepNamesTheFlag(t *testing.T) {
	bearings, navigation, _ := newEncounter(100).write(habit{relative: true})
	track(t, "run", tempFile(t, "bearings.csv", bearings), tempFile(t, "navigation.csv", navigation)).succeeds("Next: give -relative.")
}

func TestNoSlipEndsOKAndWrong(t *testing.T) {
	for seed := uint64(100); seed < 106; seed++ {
		for _, h := range []habit{{relative: true}, {minutes: true}, {mirrored: true, offset: 300}, {mirrored: true, offset: 800, shipsHeading: true}} {
			bearings, navigation, truth := newEncounter(seed).write(h)
			got := track(t, "run", tempFile(t, "bearings.csv", bearings), tempFile(t, "navigation.csv", navigation))
			if got.status == exitBadData && strings.Contains(got.stderr, "-time-unit") {
				continue
			}
			if row := lastRow(got.succeeds().rows()); row["status"] == "ok" {
				checkHolds(t, row, truth, 0.5)
			}
		}
	}
}

// zigzag writes 90 rows, a step apart, in which the ownship turns twice, by 5° a
// row. The time function may leave a row out by giving no text.
func zigzag(step float64, positions bool, time func(row int) string) string {
	var log strings.Builder
	log.WriteString("time,bearing_deg,course_deg,speed_mps" + map[bool]string{true: ",x_m,y_m"}[positions] + "\n")
	var own r2.Vec
	for i := range 90 {
		course := 5 * units.Degree * float64(min(max(i-20, 0), 18)-min(max(i-60, 0), 18))
		if i > 0 {
			own = r2.Add(own, geo.Polar(course, 3*step))
		}
		if time(i) != "" {
			target := r2.Scale(step, r2.Vec{X: -300 + float64(i), Y: 500 + 2*float64(i)})
			fmt.Fprintf(&log, "%s,%.1f,%.1f,6", time(i), units.Compass(geo.Direction(r2.Sub(target, own))), units.Compass(course))
			if positions {
				fmt.Fprintf(&log, ",%.2f,%.2f", own.X, own.Y)
			}
			log.WriteString("\n")
		}
		own = r2.Add(own, geo.Polar(course, 3*step))
	}
	return log.String()
}

func TestALaunchsTurnsInSecondsAreOnlyQueried(t *testing.T) {
	trackStdin(t, zigzag(1, false, func(i int) string { return fmt.Sprint(i) }), "run", "-range", "1km", "-").succeeds("Status ok", "though not decisively", "may be misread (see the notes). If so, give -time-unit min")
}

func TestATurnInAGapOfDeadReckoningIsMentioned(t *testing.T) {
	for first, mentioned := range map[int]bool{22: true, 42: false} {
		got := runLog(t, zigzag(20, false, func(i int) string {
			return map[bool]string{false: fmt.Sprint(20 * i)}[first <= i && i < first+15]
		})).succeeds().stderr
		if strings.Contains(got, "changed during a gap") != mentioned {
			t.Errorf("with a gap from row %d:\n%s", first, got)
		}
	}
}

func TestAnotherTargetAfterAGapIsNoSlip(t *testing.T) {
	_, later, _ := strings.Cut(zigzag(20, true, func(i int) string { return fmt.Sprint(3000 + 20*i) }), "\n")
	if got := runLog(t, zigzag(20, true, func(i int) string { return fmt.Sprint(20 * i) })+later).succeeds().stderr; strings.Contains(got, " better ") {
		t.Error(got)
	}
}

func TestALiveClockThatIsSetBackStartsAgain(t *testing.T) {
	log := zigzag(20, true, func(i int) string {
		return fmt.Sprintf("2025-05-14T%02d:%02d:%02dZ", 8-min(i/10, 1), i/3, i%3*20)
	})
	trackStdin(t, log, "run", "-").succeeds("tracking started again", "Status ok")
	runLog(t, log).exits(exitBadData, "the clock changes by -1 h")
}

// BenchmarkRunEncounters is all of "track run" on clean logs, of which a third
// have a target that turns. A profile shows the share of checkReadings.
func BenchmarkRunEncounters(b *testing.B) {
	var runs [][]string
	for seed := range uint64(30) {
		bearings, navigation, _ := newEncounter(seed).write(habit{})
		runs = append(runs, []string{"run", tempFile(b, "bearings.csv", bearings), tempFile(b, "navigation.csv", navigation)})
	}
	for b.Loop() {
		for _, args := range runs {
			if err := dispatch(b.Context(), stdio{out: io.Discard, err: io.Discard}, args); err != nil {
				b.Fatal(err)
			}
		}
	}
}
