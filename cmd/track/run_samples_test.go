package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/logpolar-go/logpolar/internal/dev/testenv"
)

func TestSampleWithTheClosedFormFilter(t *testing.T) {
	rows := track(t, "run", "-filter", "cfe", "-sigma", "0.2", "-range", "40km", "-range-error", "0.3", "-vmax", "10",
		testenv.Sample(t, "curveslicer/scen1.rep")).succeeds("true range 49875 m").rows()
	checkWithin(t, "the final range", lastRow(rows).number(t, "range_m"), 49875, 0.05)
	// The ownship's one turn lasts from 12:54 to 13:02.
	for _, row := range rows {
		clock := row["time"][len("2010-01-12T"):]
		turning, straight := "12:56" < clock && clock < "13:01", clock < "12:54" || "13:04" < clock
		for _, metric := range []string{"m3", "m4", "skewness", "kurtosis"} {
			if turning && row.number(t, metric) == 0 || straight && row[metric] != "" {
				t.Errorf("at %s, %s is %q", clock, metric, row[metric])
			}
		}
	}
}

func TestSamplesWithOnlyTheNoiseGiven(t *testing.T) {
	for name, truth := range map[string]float64{"scen1.rep": 49875, "scen4.rep": 38495} {
		last := lastRow(track(t, "run", "-sigma", "0.2", testenv.Sample(t, "curveslicer/"+name)).succeeds().rows())
		checkWithin(t, name+"'s final range", last.number(t, "range_m"), truth, 0.03)
		if last["status"] != "ok" {
			t.Errorf("%s ends %s", name, last["status"])
		}
	}
}

func TestSampleWhoseTargetTurns(t *testing.T) {
	got := track(t, "run", "-sigma", "0.2", testenv.Sample(t, "curveslicer/scen7.rep")).succeeds("true range 9839 m")
	if !strings.Contains(got.stdout, ",manoeuvre,") {
		t.Error("no row reports the manoeuvre")
	}
	var held, trusted float64
	_, score, _ := strings.Cut(got.stderr, "held the truth in")
	if _, err := fmt.Sscanf(score, "%g of %g", &held, &trusted); err != nil || held < 0.85*trusted || trusted < 60 {
		t.Errorf("the interval held the truth in %g of %g ok rows (%v)", held, trusted, err)
	}
}

func TestSampleAsTablesAndAsReplay(t *testing.T) {
	final := func(files ...string) (float64, result) {
		args := []string{"run", "-sigma", "0.2"}
		for _, name := range files {
			args = append(args, testenv.Sample(t, "curveslicer/"+name))
		}
		got := track(t, args...).succeeds()
		return lastRow(got.rows()).number(t, "range_m"), got
	}
	want, _ := final("scen4.rep")
	got, _ := final("scen4_blue_pos.csv", "scen4_detections.csv")
	checkWithin(t, "the final range from the tables", got, want, 0.01)
	got, scored := final("scen4_red_pos.csv", "scen4_detections.csv", "scen4_blue_pos.csv")
	checkWithin(t, "the final range with the truth at hand", got, want, 0.01)
	scored.succeeds("true range 38495 m")
}

func TestEverySampleTracksOrIsRefusedWithItsCause(t *testing.T) {
	for _, c := range []struct {
		args    string
		status  int
		phrases []string
	}{
		{"limpet/turn.rep limpet/turn.dsf", exitDone, []string{"26 bearings", "2 jumps", "disagree"}},
		{"limpet/turn.rep", exitBadData, []string{"no bearings"}},
		{"limpet/turn.dsf", exitBadData, []string{`no track for the ownship "OWNSHIP"`}},
		{"curveslicer/scen4_detections.csv", exitDone, []string{"121 bearings", "derived from its positions"}},
		{"curveslicer/scen4_blue_pos.csv", exitBadData, []string{"no bearings"}},
		{"curveslicer/RealWorldBearings.csv", exitBadData, []string{"no header", "-columns"}},
		{"curveslicer/RealWorldBearings.csv -columns time,-,-,bearing,course,speed_kn", exitDone, []string{"218 bearings", "dead reckoned"}},
		{"pepys/sen_tracks.rep pepys/sen_frig_sensor.dsf", exitDone, []string{"Frigate_Optic/", "Frigate Optic5/", "unobservable", "unresolved"}},
		{"pepys/sen_tracks.rep pepys/sen_ssk_freq.dsf", exitBadData, []string{"no bearings", "frequency only"}},
		{"pepys/sen_ssk_freq.dsf", exitBadData, []string{"no bearings", "frequency only"}},
		{"pepys/rep_test1.rep", exitDone, []string{"SEARCH_PLATFORM", `5 rows not used: no track for the ownship "SENSOR"`}},
	} {
		t.Run(c.args, func(t *testing.T) {
			args := strings.Fields("run " + c.args)
			for i, arg := range args {
				if strings.Contains(arg, "/") {
					args[i] = testenv.Sample(t, arg)
				}
			}
			track(t, args...).exits(c.status, c.phrases...)
		})
	}
}
