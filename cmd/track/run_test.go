package main

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

func projectFile(t *testing.T, path string) string {
	t.Helper()
	path, err := filepath.Abs(filepath.Join("..", "..", path))
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func TestRunExample(t *testing.T) {
	path := projectFile(t, "testdata/example.csv")
	if readFile(t, path) != exampleLog {
		t.Fatal("example.csv differs from the one in testdata: copy that here")
	}
	got := track(t, "run", "-example").succeeds("Status ok", "true range 8720 m", "(estimated)")
	checkWithin(t, "the final range", lastRow(got.rows()).number(t, "range_m"), 8720, 0.05)
	if track(t, "run", path).succeeds().stdout != got.stdout {
		t.Error("the file and -example give different estimates")
	}
}

func TestRunHandsTheLibraryAnExactLogUntouched(t *testing.T) {
	v := newVoyage()
	rows := runLog(t, v.plane()).succeeds("Filter cfe", "sigma 0.1°", "q 1e-05", "range 12km, range error 0.3, vmax 5m/s").rows()
	config := filter.DefaultConfig()
	config.BearingNoise, config.Range, config.RangeError, config.MaxSpeed = units.Radians(0.1), 12000, 0.3, 5
	tracker, err := filter.NewCFE(config)
	if err != nil {
		t.Fatal(err)
	}
	for i, row := range rows {
		m := v.at(float64(i) * v.step)
		e, err := tracker.Update(filter.Observation{Time: m.t, Bearing: units.Radians(m.bearing), Ownship: m.own})
		if err != nil {
			t.Fatal(err)
		}
		low, high := e.RangeInterval()
		for column, want := range map[string]float64{
			"time": m.t, "bearing_deg": units.Degrees(e.Bearing()), "range_m": e.Range(), "range_lo_m": low, "range_hi_m": high,
			"speed_mps": e.Speed(), "x_m": e.Target().Position.X, "y_m": e.Target().Position.Y,
		} {
			checkWithin(t, fmt.Sprintf("%s at %g s", column, m.t), row.number(t, column), want, 1e-4)
		}
		if row["status"] != e.Status.String() || (row["m3"] != "") != e.Turned || (row["kurtosis"] != "") != e.Turned {
			t.Errorf("got %v, want status %v, with metrics if turned (%v)", row, e.Status, e.Turned)
		}
	}
}

func TestRunOffersEveryEstimator(t *testing.T) {
	v := newVoyage()
	log := v.plane()
	for _, name := range estimator.Names() {
		forward := runLog(t, log, "-filter", name).succeeds("Filter " + name).rows()
		checkWithin(t, name+"'s final range", lastRow(forward).number(t, "range_m"), v.finalRange(), 0.1)

		// Smoothing corrects the first guess, which the data had not yet moved.
		smoothed := runLog(t, log, "-filter", name, "-range", "16km", "-smooth").succeeds("smoothed").rows()
		checkWithin(t, name+"'s smoothed first range", smoothed[0].number(t, "range_m"), math.Hypot(7000, 9000), 0.15)
	}
}

func TestRunEstimatesOnlyTheNoiseThatIsNotGiven(t *testing.T) {
	path := tempFile(t, "log.csv", newVoyage().plane())
	track(t, "run", path, "-sigma", "0.25").succeeds("sigma 0.25°;", "m²/s³ (estimated)")
	track(t, "run", path, "-q", "0.002").succeeds("° (estimated)", "q 0.002 m²/s³.")
}

func TestRunRowsDependOnlyOnThePast(t *testing.T) {
	log := newVoyage().earth()
	whole := runLog(t, log).succeeds().stdout
	part := runLog(t, strings.Join(strings.SplitAfter(log, "\n")[:50], "")).succeeds().stdout
	if !strings.HasPrefix(whole, part) {
		t.Error("later rows changed earlier estimates")
	}
}

func TestRunKeepsTheTruthFromTheEstimator(t *testing.T) {
	v := newVoyage()
	want := runLog(t, v.plane()).succeeds().stdout
	for offset, verdict := range map[float64]string{0: "inside", 5000: "outside"} {
		log := v.write(planeHeader+",true_x_m,true_y_m,true_vx_mps,true_vy_mps", func(m moment) string {
			return fmt.Sprintf("%s,%g,%g,-3,1", m.planeRow(), m.target.Position.X, m.target.Position.Y+offset)
		})
		got := runLog(t, log).succeeds("truth "+verdict+" the interval", "course 288.4°, speed 3.2 m/s").stdout
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("the truth changed the estimates:\n%s", diff)
		}
	}
}

// The log comes from GeographicLib. True north swings through 100° in it.
// On any flat map two geodesics seem to draw together, which -q allows for.
func TestRunNearThePole(t *testing.T) {
	path := projectFile(t, "testdata/arctic.csv")
	got := lastRow(track(t, "run", "-sigma", "0.001", "-q", "1e-8", "-range", "40km", path).succeeds("truth inside").rows())
	truth := lastRow(result{t: t, stdout: strings.SplitN(readFile(t, path), "\n", 2)[1]}.rows())
	for _, c := range []struct {
		got, want string
		within    float64
	}{
		{"bearing_deg", "bearing_deg", 0.002}, {"course_deg", "true_course_deg", 0.01},
		{"lat_deg", "true_lat_deg", 2e-4}, {"lon_deg", "true_lon_deg", 2e-3},
	} {
		if got, want := got.number(t, c.got), truth.number(t, c.want); math.Abs(got-want) > c.within {
			t.Errorf("%s is %g, want %g", c.got, got, want)
		}
	}
}

func TestRunRefusesBadUsage(t *testing.T) {
	path := tempFile(t, "log.csv", newVoyage().plane())
	for _, flags := range [][]string{
		{"-sigma", "0"}, {"-sigma", "NaN"}, {"-range", "-5km"}, {"-range", "far"}, {"-range-error", "0"}, {"-vmax", "-1"},
		{"-q", "-1"}, {"-q", "Inf"}, {"-format", "xml"}, {"-dates", "ydm"}, {"-speed-unit", "c"}, {"-columns", "time,colour"},
		{"-columns", "time,bearing=2"}, {"-example"},
	} {
		track(t, append([]string{"run", path}, flags...)...).exits(exitBadUsage, flags[0])
	}
	track(t, "run", path, "-filter", "ekf").exits(exitBadUsage, "ekf", "cfe")
	track(t, "run").exits(exitBadUsage, "no log given")
	track(t, "run", path, path).exits(exitBadUsage, "given twice")
	track(t, "run", path+".lost").exits(exitBadData, "cannot read", "log.csv.lost")
	track(t, "run", t.TempDir()).exits(exitBadData, "folder")
	track(t, "run", path, "-thresholds", path).exits(exitBadData, "log.csv")
}
