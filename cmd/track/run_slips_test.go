package main

import (
	"io"
	"strings"
	"testing"

	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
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
		if strings.Contains(notes, "far better") {
			doubted++
			t.Logf("seed %d:\n%s", seed, notes)
		}
	}
	if 200*doubted >= logs {
		t.Errorf("%d of %d logs were doubted", doubted, logs)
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
