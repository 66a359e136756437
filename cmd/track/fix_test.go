package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/logpolar-go/logpolar/internal/dev/testenv"
)

func fixCase(t *testing.T, name string) string { return projectFile(t, "testdata/cases/fixes/"+name) }

func (row csvRow) missOf(t *testing.T, x, y float64) float64 {
	return math.Hypot(row.number(t, "x_m")-x, row.number(t, "y_m")-y)
}

func cells(rows []csvRow, column string) (all []string) {
	for _, row := range rows {
		all = append(all, row[column])
	}
	return all
}

func degreesTo(fromX, fromY, x, y float64) float64 {
	return math.Mod(math.Atan2(x-fromX, y-fromY)*180/math.Pi+360, 360)
}

func TestFixACollar(t *testing.T) {
	for name, phrase := range map[string]string{"collar.csv": "inside the radius", "collar_hhmm.csv": "give -sigma"} {
		r := track(t, "fix", fixCase(t, name)).succeeds(phrase, "2024-05-17T09:00:00Z to 2024-05-17T10:15:00Z")
		row := r.rows()[0]
		if miss := row.missOf(t, 500120, 4900260); miss > 20 || miss > row.number(t, "minor_m") || row["reason"] != "unknown-noise" || row["abeam_m"] != "" {
			t.Errorf("%s: %v", name, row)
		}
		const header = "group,time,bearings,x_m,y_m,radius_m,major_m,minor_m,orientation_deg,abeam_m,abeam_lo_m,abeam_hi_m,status,reason\n"
		if !strings.HasPrefix(r.stdout, header+",2024-05-17T10:15:00Z,4,") {
			t.Errorf("%s:\n%s", name, r.stdout)
		}
	}
	track(t, "fix", fixCase(t, "collar.csv"), "-sigma", "5", "-units", "yards").succeeds("Status ok", " yd (95 %)")
}

func TestFixATransect(t *testing.T) {
	row := track(t, "fix", fixCase(t, "transect.csv")).succeeds("off the observer's line", "either side").rows()[0]
	low, high := row.number(t, "abeam_lo_m"), row.number(t, "abeam_hi_m")
	if low > 700 || high < 700 || high-low > 40 || math.Abs(row.number(t, "y_m")-1500) > 20 || row["reason"] != "mirror" ||
		max(row.missOf(t, 700, 1500), row.missOf(t, -700, 1500)) > row.number(t, "radius_m")+20 {
		t.Error(row)
	}
}

func TestFixWritesARowForEveryGroup(t *testing.T) {
	log := tempFile(t, "notes.csv", `tag,day,x,y,bearing
=B,2,0,0,45
A,1,0,0,10
lost,1,0,0,
=B,2,500,0,315
A,1,500,0,10
one,1,0,0,10
=B,2,250,-100,378
C,1,0,0,350
C,1,500,0,10
`)
	rows := track(t, "fix", log, "-group", "day, tag", "-sigma", "3").succeeds(`"378"`, "notes.csv:8", "5 fixes: 1 ok, 4 unobservable").rows()
	for column, want := range map[string][]string{
		"group":    {"2/=B", "1/A", "1/lost", "1/one", "1/C"},
		"reason":   {"", "parallel", "no-bearing", "one-bearing", "diverging"},
		"bearings": {"2", "2", "0", "1", "2"},
		"time":     {"", "", "", "", ""},
	} {
		if diff := cmp.Diff(want, cells(rows, column)); diff != "" {
			t.Errorf("%s:\n%s", column, diff)
		}
	}
	if rows[0].missOf(t, 250, 250) > 5 || rows[1]["x_m"] != "" || rows[1]["radius_m"] != "" {
		t.Error(rows[:2])
	}
	if got := track(t, "fix", log, "-group", "tag", "-sigma", "3").succeeds().rows()[0]["group"]; got != "'=B" {
		t.Errorf("a spreadsheet would run the group %q", got)
	}
}

func TestFixTakesEachContactWhoeverHeardIt(t *testing.T) {
	log := "time,sensor,contact,x_m,y_m,bearing\n"
	for _, sensor := range []struct {
		name string
		x, y float64
	}{{"west", 0, 0}, {"east", 4000, 0}, {"south", 2000, -3000}} {
		log += fmt.Sprintf("0,%s,whale,%g,%g,%.3f\n", sensor.name, sensor.x, sensor.y, degreesTo(sensor.x, sensor.y, 1000, 2500))
		log += fmt.Sprintf("0,%s,boat,%g,%g,%.3f\n", sensor.name, sensor.x, sensor.y, degreesTo(sensor.x, sensor.y, 3000, -1000))
	}
	rows := trackStdin(t, log, "fix", "-", "-sigma", "1").succeeds("2 ok").rows()
	if !slices.Equal(cells(rows, "group"), []string{"whale", "boat"}) || rows[0].missOf(t, 1000, 2500) > 5 || rows[1].missOf(t, 3000, -1000) > 5 {
		t.Error(rows)
	}
}

// Two buoys that lie together still have an error each.
func TestFixTakesNoObserverFromAColumnOfTheGroup(t *testing.T) {
	log := "station,buoy,x_m,y_m,bearing\n"
	for i := range 40 {
		buoy := [][3]float64{{0, 0, 9}, {60, 0, -9}, {3000, 0, 0}, {3000, 3000, 0}}[i%4] // x, y and its error
		log += fmt.Sprintf("S1,B%d,%g,%g,%.1f\n", i%4, buoy[0], buoy[1], degreesTo(buoy[0], buoy[1], 1000, 2000)+buoy[2]+float64(i%3-1))
	}
	row := trackStdin(t, log, "fix", "-", "-group", "station", "-sigma", "1", "-bias-error", "8").succeeds("station = group", "buoy = observer").rows()[0]
	if row["status"] != "ok" || row.missOf(t, 1000, 2000) > 100 {
		t.Error(row)
	}
}

func TestFixSuggestsAGroup(t *testing.T) {
	log := "Collar,x,y,bearing\nA,0,0,45\nA,400,0,315\nA,200,0,\nB,0,0,25\nB,400,0,335\n"
	r := trackStdin(t, log, "fix", "-", "-sigma", "5").succeeds(`if "Collar" tells several apart`, "no bearing")
	if strings.Count(r.stderr, "not used") != 1 {
		t.Error(r.stderr)
	}
}

func TestFixLeavesOutAMistypedPlace(t *testing.T) {
	for log, want := range map[string]string{
		"x,y,bearing\n0,0,0\n500000,4900000,45\n500400,4900000,315\n":           "2",
		"x,y,bearing\n500000,4900000,45\n500400,4900000,315\n500200,490000,0\n": "2",
		"lat,lon,bearing\n11.5,48.1,0\n48.1,11.5,45\n48.1,11.505,315\n":         "2",
		"x,y,bearing\n0,0,45\n3,2,46\n90000,0,315\n":                            "3",
		"station,x,y,bearing\ncar,0,0,45\ncar,300,0,44.8\nmast,90000,0,315\n":   "3",
	} {
		r := trackStdin(t, log, "fix", "-", "-sigma", "2").succeeds()
		row, noted := r.rows()[0], strings.Contains(r.stderr, "far from all the others")
		if row["bearings"] != want || row["status"] != "ok" || noted != (want == "2") || noted && row.number(t, "radius_m") > 50 {
			t.Errorf("%s%v\n%s", log, row, r.stderr)
		}
	}
}

func TestFixWarnsThatRepeatsAreTakenAsIndependent(t *testing.T) {
	log := "x,y,bearing\n" + strings.Repeat("0,0,44\n0,0,46\n400,0,314\n400,0,316\n", 5)
	trackStdin(t, log, "fix", "-", "-sigma", "1").succeeds("repeats from one place")
	if r := trackStdin(t, log, "fix", "-", "-sigma", "1", "-bias-error", "2").succeeds(); strings.Contains(r.stderr, "repeats from") {
		t.Error(r.stderr)
	}
}

func TestFusingOneObserverSaysSo(t *testing.T) {
	trackStdin(t, "time,rx,x_m,y_m,bearing\n0,A,0,0,45\n5,B,900,0,315\n", "run", "-fuse", "-").succeeds("nothing to fuse")
}

func TestFixWithSeparateNavigationAndRelativeBearings(t *testing.T) {
	navigation, bearings := "time,x_m,y_m,heading\n", "time,call,bearing\n"
	for time := 0.0; time <= 600; time += 30 {
		navigation += fmt.Sprintf("%g,%g,0,90\n", time, 5*time)
		if at := time + 10; at < 600 {
			bearings += fmt.Sprintf("%g,a,%.2f\n", at, degreesTo(5*at, 0, 1200, -900)-90)
		}
	}
	row := track(t, "fix", tempFile(t, "nav.csv", navigation), tempFile(t, "calls.csv", bearings), "-relative", "-group", "call", "-sigma", "1").succeeds().rows()[0]
	if row.missOf(t, 1200, -900) > 2 || math.Abs(row.number(t, "abeam_m")-900) > 2 || row["time"] != "580" || row["status"] != "ok" {
		t.Error(row)
	}
}

// The bearings are those of great circles, which differ from the ellipsoid's by
// under 0.02° at this latitude. True north differs by 5° between the stations.
func TestFixAcrossTheDateLineFromFarAway(t *testing.T) {
	const lat, lon, radian = 75.8, 179.9, 180 / math.Pi
	log := "group,lat,lon,bearing\nelsewhere,10,20,0\n"
	for _, from := range [][2]float64{{75, 177.5}, {75.1, -177.5}, {76.5, -178}} {
		a, b, apart := from[0]/radian, lat/radian, (lon-from[1])/radian
		bearing := math.Atan2(math.Sin(apart)*math.Cos(b), math.Cos(a)*math.Sin(b)-math.Sin(a)*math.Cos(b)*math.Cos(apart))
		log += fmt.Sprintf("far,%g,%g,%.4f\n", from[0], from[1], math.Mod(bearing*radian+360, 360))
	}
	var collection struct {
		Features []struct {
			Geometry   *struct{ Coordinates [2]float64 }
			Properties map[string]any
		}
	}
	out := trackStdin(t, log, "fix", "-", "-group", "group", "-sigma", "0.05", "-format", "geojson").succeeds().stdout
	if err := json.Unmarshal([]byte(out), &collection); err != nil || len(collection.Features) != 2 {
		t.Fatal(err, out)
	}
	none, far := collection.Features[0], collection.Features[1]
	if none.Geometry != nil || none.Properties["radius_m"] != nil || none.Properties["time"] != nil || far.Properties["status"] != "ok" ||
		math.Hypot(far.Geometry.Coordinates[1]-lat, (far.Geometry.Coordinates[0]-lon)*math.Cos(lat/radian))*111e3 > 60 {
		t.Error(out)
	}
}

func TestFixAsJSONLines(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fixes.jsonl")
	track(t, "fix", "-example", "-sigma", "10", "-o", path).succeeds("20 fixes: 19 ok")
	rows := track(t, "fix", "-example", "-sigma", "10").rows()
	for i, line := range strings.Split(strings.TrimSpace(readFile(t, path)), "\n") {
		var object map[string]any
		if err := json.Unmarshal([]byte(line), &object); err != nil || len(object) != len(rows[i]) || object["time"] != rows[i]["time"] || object["group"] != rows[i]["group"] {
			t.Errorf("%v: %s", err, line)
		}
	}
}

// stationLog has four buoys at each station, and the true place of the source.
func stationLog(stations, repeats int, scatter, shared, bias float64) string {
	rng := rand.New(rand.NewPCG(1, 0))
	var log strings.Builder
	log.WriteString("time,trial,buoy,x_m,y_m,bearing_deg,true_x_m,true_y_m\n")
	for station := range stations {
		x, y := 1000*rng.NormFloat64(), 1000*rng.NormFloat64()
		for buoy := range 4 {
			east, north, offset := 3000*math.Sin(1.4*float64(buoy)), 3000*math.Cos(1.4*float64(buoy)), bias+shared*rng.NormFloat64()
			for i := range repeats {
				bearing := degreesTo(east, north, x, y) + offset + scatter*rng.NormFloat64()
				if repeats > 1 && rng.Float64() < 0.04 {
					bearing = 360 * rng.Float64()
				}
				fmt.Fprintf(&log, "%d,%d,B%d,%.0f,%.0f,%.1f,%.0f,%.0f\n", 1000*station+20*i, station, buoy, east, north, math.Mod(bearing+360, 360), x, y)
			}
		}
	}
	return log.String()
}

func figureAfter(t *testing.T, text, before string) float64 {
	t.Helper()
	match := regexp.MustCompile(regexp.QuoteMeta(before) + ` ([-+]?\d+(?:\.\d+)?)`).FindStringSubmatch(text)
	if match == nil {
		t.Fatalf("no figure after %q:\n%s", before, text)
	}
	x, _ := strconv.ParseFloat(match[1], 64)
	return x
}

func TestFixMeasuresTheErrors(t *testing.T) {
	log := stationLog(20, 15, 4, 8, 0)
	r := trackStdin(t, log, "fix", "-", "-group", "trial").succeeds()
	_, noises, _ := strings.Cut(r.stderr, "Bearing noise")
	for before, want := range map[string]float64{"sigma": 4, "; shared error": 8, "use -sigma": 4, "-bias-error": 8, "truth for": 19} {
		checkWithin(t, before, figureAfter(t, noises, before), want, 0.2)
	}
	// The true places serve only the summary.
	blind := regexp.MustCompile(`(?m)(,[^,\n]*){2}$`).ReplaceAllString(log, "")
	if trackStdin(t, blind, "fix", "-", "-group", "trial").succeeds().stdout != r.stdout {
		t.Error("the true places changed the fixes")
	}
	trackStdin(t, log, "fix", "-", "-group", "trial", "-sigma", "4").succeeds("20 fixes: 0 ok", "-bias-error")
	trackStdin(t, log, "fix", "-", "-group", "trial", "-sigma", "4", "-bias-error", "8").succeeds("20 fixes: 20 ok")

	magnetic := trackStdin(t, stationLog(20, 1, 5, 0, 12), "fix", "-", "-group", "trial").succeeds("-declination").stderr
	checkWithin(t, "the bias", figureAfter(t, magnetic, "bias of"), 12, 0.15)
	checkWithin(t, "sigma", figureAfter(t, magnetic, "use -sigma"), 13, 0.15)
}

func TestFixWithoutItsGroups(t *testing.T) {
	trackStdin(t, exampleCollars, "fix", "-").succeeds("untrusted (misfit)", "add the date to -group")
}

func TestFixReport(t *testing.T) {
	path := filepath.Join(t.TempDir(), "season.html")
	trackStdin(t, strings.ReplaceAll(exampleCollars, "F21", "<b>F21"), "fix", "-", "-group", "Date,Collar", "-sigma", "10", "-report", path).succeeds()
	html := readFile(t, path)
	for phrase, want := range map[string]int{"<svg": 22, `href="#fix-`: 20, `id="fix-`: 20, "<b>": 0, "use -sigma": 1} {
		if got := strings.Count(html, phrase); got != want {
			t.Errorf("%q occurs %d times, want %d", phrase, got, want)
		}
	}
	if saved, _ := os.ReadDir(strings.TrimSuffix(path, ".html") + "-figures"); len(saved) != 1 {
		t.Errorf("the figures saved are %v", saved)
	}
	for verdict, log := range map[string]string{"Do not rely on this": "x,y,bearing\n0,0,10\n", "The side is not known": readFile(t, fixCase(t, "transect.csv"))} {
		trackStdin(t, log, "fix", "-", "-report", path).succeeds()
		if html := readFile(t, path); !strings.Contains(html, verdict) || strings.Contains(html, "NaN") {
			t.Errorf("the report of %.40q", log)
		}
	}
}

func TestFixRefuses(t *testing.T) {
	log := tempFile(t, "log.csv", "x,y,bearing\n0,0,45\n500,0,315\n")
	for _, c := range [][]string{
		{"-sigma", "-sigma", "0"}, {"-bias-error", "-bias-error", "-1"}, {"give -range", "-range-error", "2"}, {"-group", "-group", "a,,b"},
		{"Debrief", "-o", "out.rep"}, {"an input", "-o", log}, {"an input", "-report", log}, {"not both", "-example"},
	} {
		track(t, append([]string{"fix", log}, c[1:]...)...).exits(exitBadUsage, c[0])
	}
	track(t, "fix", log, "-group", "Collar").exits(exitBadData, "Collar")
	track(t, "fix", log, "-format", "geojson").exits(exitBadData, "latitude")
}

// These are real bearings of test collars. Crossing the lines misses by a median of 61 m.
func TestFixRealCollars(t *testing.T) {
	path := testenv.Sample(t, "hares/collar_trials.csv")
	for _, flags := range [][]string{{"-sigma", "20"}, nil} {
		r := track(t, append([]string{"fix", path, "-group", "Date,Frequency"}, flags...)...).succeeds("19 fixes", "use -sigma 20")
		if figureAfter(t, r.stderr, "median error is") > 75 || figureAfter(t, r.stderr, "truth for") < 15 {
			t.Errorf("with %q:\n%s", flags, r.stderr)
		}
	}
}

func TestFixARealSeason(t *testing.T) {
	r := track(t, "fix", testenv.Sample(t, "hares/season_2019.csv"), "-group", "Date,Frequency").succeeds("674 fixes: 0 ok", `"378"`, "longitude")
	for _, row := range r.rows() {
		if row["reason"] == "unknown-noise" && math.Hypot(row.number(t, "lat_deg")-48.352, row.number(t, "lon_deg")+53.98) > 0.02 {
			t.Error(row)
		}
	}
}

func benchmarkFix(b *testing.B, args ...string) {
	for b.Loop() {
		if err := dispatch(b.Context(), stdio{out: io.Discard, err: io.Discard}, append([]string{"fix"}, args...)); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkFixSeason is all of "track fix" on a real season of 674 fixes.
func BenchmarkFixSeason(b *testing.B) {
	benchmarkFix(b, testenv.Sample(b, "hares/season_2019.csv"), "-group", "Date,Frequency")
}

// BenchmarkFixScaling is the same for simulated fixes of four bearings each.
func BenchmarkFixScaling(b *testing.B) {
	for _, n := range []int{500, 5000} {
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			benchmarkFix(b, tempFile(b, "season.csv", stationLog(n, 1, 10, 0, 0)), "-group", "trial")
		})
	}
}
