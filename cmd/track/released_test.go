package main

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/simulation/calibrate"
)

// Users keep scenario and thresholds files, so those in testdata/released must
// never be edited. Commit 38883ad wrote or read them. Beside each scenario are
// rows of the log that it simulated, and the flags that it gave for track run.

func TestReleasedScenariosGiveTheSameLogs(t *testing.T) {
	for _, name := range []string{"paper", "moderate", "high", "every_key"} {
		t.Run(name, func(t *testing.T) {
			stem := projectFile(t, "testdata/released/"+name)
			got := map[string]csvRow{}
			for _, row := range track(t, "simulate", "-scenario", stem+".toml").succeeds(readFile(t, stem+".flags")).rows() {
				got[row["time"]] = row
			}
			for _, want := range (result{t: t, stdout: readFile(t, stem+".csv")}).rows() {
				for column := range want {
					// Fused multiply-adds change the last digits.
					if miss := got[want["time"]].number(t, column) - want.number(t, column); miss*miss > 1e-10 {
						t.Errorf("at %s s, %s has changed by %g", want["time"], column, miss)
					}
				}
			}
		})
	}
}

func TestReleasedThresholdsOpenWhole(t *testing.T) {
	path := projectFile(t, "testdata/released/thresholds.toml")
	got, err := calibrate.ReadThresholds(path)
	if diff := cmp.Diff(filter.Metrics{M3: 2.24e-06, M4: 1.96e-07, Skewness: 17.1, Kurtosis: 26.7}, got); err != nil || diff != "" {
		t.Errorf("error %v; -want +got:\n%s", err, diff)
	}
	track(t, "run", "-example", "-filter", "cfe", "-thresholds", path).succeeds()
}

func TestReleasedFlagsRemain(t *testing.T) {
	for line := range strings.Lines(readFile(t, projectFile(t, "testdata/released/flags.txt"))) {
		words := strings.Fields(line)
		for _, name := range words[1:] {
			// An unknown flag is named before a missing value is.
			if r := track(t, words[0], name, "-no-such-flag", "-no-such-flag"); strings.Contains(r.stderr, "not defined: "+name+";") {
				t.Errorf("track %s has lost %s", words[0], name)
			}
		}
	}
}
