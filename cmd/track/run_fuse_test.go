package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

func TestFuseCrossesTheBearingsOfBuoys(t *testing.T) {
	page := filepath.Join(t.TempDir(), "run.html")
	path := projectFile(t, "testdata/cases/fixes/buoys.csv")
	filtered := track(t, "run", "-fuse", path, "-report", page).succeeds("Status ok", "From A: 16 bearings", "From C: 16 bearings", "from C.")
	for name, got := range map[string]result{
		"file": filtered, "smoothed": track(t, "run", "-fuse", "-smooth", path).succeeds("Status ok"),
		"live": trackStdin(t, readFile(t, path), "run", "-fuse", "-").succeeds("Status ok"),
	} {
		rows := got.rows()
		last := lastRow(rows)
		miss := math.Hypot(last.number(t, "x_m")-2300, last.number(t, "y_m")-3000)
		if len(rows) != 48 || last["observer"] != "C" || miss > 150 || math.Abs(last.number(t, "course_deg")-90) > 10 {
			t.Errorf("%s: %d rows, and the last is %v", name, len(rows), last)
		}
		checkWithin(t, name+"'s speed", last.number(t, "speed_mps"), 2, 0.15)
	}
	html := readFile(t, page)
	for _, phrase := range []string{">A<", ">B<", ">C<", "Range from C (km)", "bearing from B less"} {
		if !strings.Contains(html, phrase) {
			t.Errorf("the report lacks %q", phrase)
		}
	}
}

func TestFuseMeasuresEachRowFromItsObserver(t *testing.T) {
	rows := runCase(t, "-fuse tables/two_stations.csv").succeeds("Status ok", "cannot check each other").rows()
	runCase(t, "-fuse -filter cfe tables/two_stations.csv").exits(exitBadUsage, "cannot fuse")
	for _, row := range rows[len(rows)-2:] {
		checkWithin(t, "the range from "+row["observer"], row.number(t, "range_m"), map[string]float64{"North": 7885, "South": 13953}[row["observer"]], 0.03)
	}
	last := lastRow(runCase(t, "-fuse tables/two_ships.csv").succeeds("Status ok").rows())
	if north, east := last.number(t, "lat_deg")-50.2595, last.number(t, "lon_deg")+4.36; math.Hypot(111e3*north, 71e3*east) > 300 {
		t.Errorf("two ships end at %v", last)
	}
}

// threeStations has three stations take turns at a target, with their own noises.
// The second one's bearings are out by bias, in degrees, or are of another target.
func threeStations(bias float64, another bool) string {
	random := rand.New(rand.NewPCG(7, 8))
	log := "time,station,x_m,y_m,bearing_deg,true_x_m,true_y_m\n"
	for i := range 180 {
		time, station := 10*float64(i), i%3
		site := []r2.Vec{{X: -4000}, {X: 4000}, {X: 500, Y: 9000}}[station]
		target := r2.Vec{X: -3000 + 4*time, Y: 4000 + 0.5*time}
		if another && station == 1 {
			target = r2.Vec{X: 9000 - time, Y: 5000 - 3*time}
		}
		bearing := units.Degrees(geo.Direction(r2.Sub(target, site))) + []float64{0.3, 0.3, 1.5}[station]*random.NormFloat64() + []float64{0, bias, 0}[station]
		log += fmt.Sprintf("%g,%s,%g,%g,%.2f,%g,%g\n", time, []string{"West", "East", "North"}[station], site.X, site.Y, math.Mod(bearing+360, 360), target.X, target.Y)
	}
	return log
}

func TestFuseGivesEachSensorsNoiseAndNamesOneThatDisagrees(t *testing.T) {
	got := track(t, "run", "-fuse", tempFile(t, "log.csv", threeStations(0, false))).succeeds("Status ok").stderr
	for name, want := range map[string]float64{"West": 0.3, "North": 1.5} {
		var noise float64
		_, rest, _ := strings.Cut(got, "From "+name+": 60 bearings, with noise sigma ")
		if _, err := fmt.Sscanf(rest, "%g", &noise); err != nil || strings.Contains(got, "disagrees") {
			t.Fatalf("%v in:\n%s", err, got)
		}
		checkWithin(t, name+"'s noise", noise, want, 0.35)
	}
	track(t, "run", "-fuse", tempFile(t, "log.csv", threeStations(6, false))).succeeds("East disagrees steadily with the other sensors, by +")
}

func TestSummarySuggestsFuseOnlyForOneTarget(t *testing.T) {
	for _, name := range []string{"fixes/buoys.csv", "tables/two_ships.csv", "tables/two_stations.csv"} {
		runCase(t, name).succeeds("fit one target. If it is one, give -fuse")
	}
	if got := track(t, "run", tempFile(t, "log.csv", threeStations(0, true))).succeeds("Contact East").stderr; strings.Contains(got, "fit one target") {
		t.Errorf("two targets pass for one:\n%s", got)
	}
}
