package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/logpolar-go/logpolar/internal/util/units"
)

// checkObject compares a JSON object with the same row of the CSV.
func checkObject(t *testing.T, got map[string]any, want csvRow) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("got %v, want the columns of %v", got, want)
	}
	for name, value := range got {
		if x, isNumber := value.(float64); isNumber && x != want.number(t, name) || !isNumber && value != want[name] && (value != nil || want[name] != "") {
			t.Errorf("%s is %v, want %q", name, value, want[name])
		}
	}
}

func TestRunWritesJSON(t *testing.T) {
	v := newVoyage()
	log := v.replay(bowSensor)
	want := runLog(t, log).succeeds().rows()

	lines := strings.Split(strings.TrimSpace(runLog(t, log, "-format", "jsonl").succeeds().stdout), "\n")
	var collection struct {
		Type     string
		Features []struct {
			Geometry   struct{ Coordinates [2]float64 }
			Properties map[string]any
		}
	}
	path := filepath.Join(t.TempDir(), "track.geojson")
	runLog(t, log, "-o", path).succeeds()
	if err := json.Unmarshal([]byte(readFile(t, path)), &collection); err != nil {
		t.Fatal(err)
	}
	if collection.Type != "FeatureCollection" || len(collection.Features) != len(want) || len(lines) != len(want) {
		t.Fatalf("got a %s of %d and %d lines, want %d rows", collection.Type, len(collection.Features), len(lines), len(want))
	}
	for i, feature := range collection.Features {
		var object map[string]any
		if err := json.Unmarshal([]byte(lines[i]), &object); err != nil {
			t.Fatal(err)
		}
		checkObject(t, object, want[i])
		checkObject(t, feature.Properties, want[i])
		if got := feature.Geometry.Coordinates; got != [2]float64{want[i].number(t, "lon_deg"), want[i].number(t, "lat_deg")} {
			t.Errorf("row %d is at %v", i, got)
		}
	}
	runLog(t, v.plane(), "-format", "geojson").exits(exitBadData, "latitude and longitude")
}

func TestRunWritesALongLogInOrder(t *testing.T) {
	const rows = 5000
	var out strings.Builder
	// In this process, so that the race detector sees the writer.
	err := dispatch(t.Context(), stdio{out: &out, err: io.Discard}, []string{"run", "-filter", "cfe", endlessLog(t, rows)})
	got := result{t: t, stdout: out.String()}.rows()
	if err != nil || len(got) != rows {
		t.Fatalf("got %d rows, and %v", len(got), err)
	}
	for i, row := range got {
		if row["time"] != strconv.Itoa(i) {
			t.Fatalf("row %d is %v", i, row)
		}
	}
}

func TestRunWritesSolutionsForDebrief(t *testing.T) {
	log := newVoyage().replay(bowSensor)
	want := lastRow(runLog(t, log).succeeds().rows())
	last := func(format string) (fields []string, number func(int) float64) {
		lines := strings.Split(strings.TrimSpace(runLog(t, log, "-format", format).succeeds().stdout), "\n")
		fields = strings.Fields(lines[len(lines)-1])
		return fields, func(i int) float64 {
			x, err := strconv.ParseFloat(fields[i], 64)
			if err != nil {
				t.Fatal(err)
			}
			return x
		}
	}
	fields, n := last("tma-rb")
	if got := strings.Join(fields[:4], " "); got != ";TMA_RB: 240315 002000.000 OWN" || len(fields) != 15 || fields[14] != "ok" {
		t.Fatalf("got %q", fields)
	}
	checkWithin(t, "the bearing", n(5), want.number(t, "bearing_deg"), 1e-4)
	checkWithin(t, "the range", n(6)*units.Yard, want.number(t, "range_m"), 1e-3)
	checkWithin(t, "the course", n(11), want.number(t, "course_deg"), 1e-3)
	checkWithin(t, "the speed", n(12)*units.Knot, want.number(t, "speed_mps"), 1e-2)
	// The ellipse lies along the line of sight, and is 2.45 deviations long.
	checkWithin(t, "the orientation", n(8), math.Mod(n(5), 180), 0.02)
	checkWithin(t, "the major semi-axis", n(9)*units.Yard, (want.number(t, "range_hi_m")-want.number(t, "range_lo_m"))/2*2.448/1.96, 0.02)

	fields, n = last("tma")
	if fields[0] != ";TMA_POS:" || len(fields) != 21 || fields[8] != "S" || fields[12] != "E" {
		t.Fatalf("got %q", fields)
	}
	checkWithin(t, "the latitude", -(n(5) + n(6)/60 + n(7)/3600), want.number(t, "lat_deg"), 1e-7)
	checkWithin(t, "the longitude", n(9)+n(10)/60+n(11)/3600, want.number(t, "lon_deg"), 1e-7)
}

func TestRunKeepsNamesAsText(t *testing.T) {
	const name = "=A1;@x \"<script>\x1b[2J\n;TEXT: y"
	cell := `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	log := newVoyage().write(earthHeader+",ownship,contact", func(m moment) string { return fmt.Sprint(m.earthRow(), ",", cell, ",", cell) })

	page := filepath.Join(t.TempDir(), "run.html")
	got := runLog(t, log, "-report", page).succeeds()
	if cell := got.rows()[0]["contact"]; !strings.HasPrefix(cell, `'=A1;'@x "<script>`) || strings.Contains(got.stderr+cell, "\x1b") {
		t.Errorf("the cell is %q, and the summary %q", cell, got.stderr)
	}
	if html := readFile(t, page); strings.Contains(html, `"<script>`) || !strings.Contains(html, "&lt;script&gt;") {
		t.Error("the report does not show the name as text")
	}
	var object struct{ Contact string }
	line, _, _ := strings.Cut(runLog(t, log, "-format", "jsonl").succeeds().stdout, "\n")
	if err := json.Unmarshal([]byte(line), &object); err != nil || !strings.HasPrefix(object.Contact, `=A1;@x "<script>`) {
		t.Errorf("got %s (%v)", line, err)
	}
	for line := range strings.Lines(runLog(t, log, "-format", "tma").succeeds().stdout) {
		parts := strings.Split(line, `"`)
		if len(parts) != 3 || !strings.HasPrefix(line, ";TMA_POS:") || !strings.HasPrefix(strings.Fields(parts[2])[9], "TMA_") || strings.Fields(parts[2])[15] != "0" {
			t.Fatalf("the name has broken the fields of %q", line)
		}
	}
}

func TestRunScoresInTheReport(t *testing.T) {
	page := filepath.Join(t.TempDir(), "run.html")
	track(t, "run", "-example", "-report", page).succeeds()
	if html := readFile(t, page); !strings.Contains(html, "true range 8720 m") || !strings.Contains(html, "<svg") {
		t.Error("the report lacks the score or the pictures")
	}
}

func TestRunWritesFilesWholeOrNotAtAll(t *testing.T) {
	log := newVoyage().plane()
	out := tempFile(t, "out.csv", "old")
	runStream(t, withCell(log, 80, 1, "bad"), "-o", out).exits(exitBadData)
	if entries, _ := os.ReadDir(filepath.Dir(out)); readFile(t, out) != "old" || len(entries) != 1 {
		t.Errorf("a failed run left %v, with %q in the old file", entries, readFile(t, out))
	}
	if got := runLog(t, log, "-o", out).succeeds(); got.stdout != "" || readFile(t, out) != runLog(t, log).stdout {
		t.Error("-o differs from standard output")
	}
	runLog(t, log, "-o", filepath.Join(out+".lost", "out.csv")).exits(exitBadData, "cannot write")
	if _, err := os.Stat("/dev/full"); err == nil {
		runLog(t, log, "-o", "/dev/full").exits(exitBadData, "no space")
	}
}

func TestRunNeverOverwritesAnInput(t *testing.T) {
	log := newVoyage().plane()
	path := tempFile(t, "log.html", log)
	aliases := []string{path, filepath.Dir(path) + "/./log.html"}
	if link := path + ".link"; os.Symlink(path, link) == nil {
		aliases = append(aliases, link)
	}
	for _, alias := range aliases {
		runFiles(t, path, "-o", alias).exits(exitBadUsage, "is an input")
		runFiles(t, path, "-report", alias).exits(exitBadUsage, "is an input")
	}
	runFiles(t, path, "-o", "both.html", "-report", "both.html").exits(exitBadUsage, "both")

	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	reading, appending := exec.Command(trackPath, "run", "-o", path, "-"), exec.Command(trackPath, "run", path)
	reading.Stdin, appending.Stdout = file, file
	if reading.Run() == nil || appending.Run() == nil || readFile(t, path) != log {
		t.Error("an input was overwritten through a standard stream")
	}
}

func TestAnExtensionThatIsNotTheFormatGetsAWarning(t *testing.T) {
	for args, want := range map[string]bool{
		"run -o a.xlsx": true, "run -o a.csv -format jsonl": true, "run -o a.json": true, "plan -o a.kml": true, "plan -o a.csv -format json": true,
		"run -o a.CSV": false, "run -o a": false, "run -o a.rep -format tma-rb": false, "run -o a.json -format geojson": false, "plan -o a.txt": false,
	} {
		got := track(t, append(strings.Fields(args), "-example", "-filter", "cfe")...).succeeds().stderr
		if strings.Contains(got, "extension") != want {
			t.Errorf("%s says:\n%s", args, got)
		}
	}
}

func TestRunWritesTheReportThoughItsOutputIsClosed(t *testing.T) {
	path := endlessLog(t, 20000)
	for operand, phrase := range map[string]string{path: "the last of 20,000", "-": "output was closed"} {
		reader, writer, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		reader.Close()
		page := filepath.Join(t.TempDir(), "run.html")
		cmd := exec.CommandContext(t.Context(), trackPath, "run", "-filter", "cfe", "-report", page, operand)
		cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(readFile(t, path)), writer, writer
		if err := errors.Join(cmd.Run(), writer.Close()); err != nil || !strings.Contains(readFile(t, page), phrase) {
			t.Errorf("reading %s gives %v, or a report without %q", operand, err, phrase)
		}
	}
}
