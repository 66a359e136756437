package main

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/dev/testenv"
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

// The tracker may change, but not its answers on other people's logs, unnoticed.
func TestSamplesEndAsReleased(t *testing.T) {
	for _, c := range []struct {
		files, flags     string
		distance, within float64
	}{
		{"curveslicer/scen1.rep", "", 49871, 0.01},
		{"curveslicer/scen4.rep", "", 38401, 0.01},
		{"curveslicer/scen7.rep", "", 10463, 0.03},
		{"curveslicer/scen4_blue_pos.csv curveslicer/scen4_detections.csv", "", 38472, 0.01},
		{"curveslicer/RealWorldBearings.csv", "-columns time,-,-,bearing,course,speed_kn", 6943, 0.01},
		{"curveslicer/RealWorldBearings.csv", "-columns time,-,-,bearing,course,speed_kn -smooth", 7211, 0.01},
		{"limpet/turn.rep limpet/turn.dsf", "", 5632, 0.01},
	} {
		args := strings.Fields("run " + c.flags)
		for name := range strings.FieldsSeq(c.files) {
			args = append(args, testenv.Sample(t, name))
		}
		last := lastRow(track(t, args...).succeeds().rows())
		if checkWithin(t, c.files+": the final range", last.number(t, "range_m"), c.distance, c.within); last["status"] != "ok" {
			t.Errorf("%s ends %s", c.files, last["status"])
		}
	}
}
