package logfile

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
	"github.com/logpolar-go/logpolar/internal/input/logfile/workbook"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// sentences adds the marks and checksums to lines that have none.
func sentences(lines ...string) string {
	for i, line := range lines {
		if !strings.ContainsAny(line, "$!") {
			var sum byte
			for _, c := range []byte(line) {
				sum ^= c
			}
			lines[i] = fmt.Sprintf("$%s*%02X", line, sum)
		}
	}
	return strings.Join(lines, "\r\n") + "\r\n"
}

// navigation lists each record's time, latitude, longitude, knots and heading.
func (l *Log) navigation() string {
	var rows []string
	for i, r := range l.Records {
		rows = append(rows, strings.TrimSpace(fmt.Sprintf("%s %.4g %.4g %.3g %.4g %s", l.timeOf(i), units.Degrees(r.Position.Y), units.Degrees(r.Position.X),
			r2.Norm(r.Velocity)/units.Knot, units.Degrees(r.Heading), r.Vessel)))
	}
	return strings.Join(rows, "; ")
}

func TestNMEA(t *testing.T) {
	const place = "4830.000,S,00715.000,W"
	rmc := func(clock, status, date string) string {
		return "GNRMC," + clock + "," + status + "," + place + ",10.0,90.0," + date + ",3.0,W"
	}
	gga := func(clock string) string { return "GPGGA," + clock + "," + place + ",1,08,0.9,5.0,M,47.0,M,," }
	for _, c := range []struct{ name, text, want, says string }{
		{"a published example", "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\n", "12:35:19 48.12 11.52 NaN NaN", "GGA"},
		{"sentences of one time", sentences(gga("120000"), "IIVTG,90.0,T,,M,12.0,N,22.2,K,A", "GPGSV,1,1,00", "HCHDG,80.0,1.0,E,5.0,W", "HEHDT,85.0,T", "HEHDT,86.0,T",
			"INGLL,"+place+",120001,A", "GPVTG,90,93,11,20.4", "HCHDG,80.0,1.0,E,,"),
			"12:00:00 -48.5 -7.25 12 85; 12:00:01 -48.5 -7.25 11 76", "GGA; GLL; HDG; HDT; VTG. Passed over: GSV."},
		{"midnight, with a late date", sentences(gga("235959"), gga("000000"), "GPZDA,000000.50,01,01,2025,-05,00", gga("000001")),
			"2024-12-31T23:59:59Z -48.5 -7.25 NaN NaN; 2025-01-01T00:00:00Z -48.5 -7.25 NaN NaN; 2025-01-01T00:00:01Z -48.5 -7.25 NaN NaN", "ZDA"},
		{"void positions", sentences(rmc("115959", "V", "060180"), rmc("120000", "A", "140625"), "GPGGA,120001,,,,,0,00,,,M,,M,,", "HEHDT,85.0,T", "GPGLL,"+place+",120002,V"),
			"2025-06-14T12:00:00Z -48.5 -7.25 10 NaN", "3 rows not used: the receiver marks"},
		{"noise on the line", sentences(rmc("120000", "A", "140625"), "$"+gga("120001")+"*00", "$"+gga("120002"), "PGRMC,A,218.8,100,,,,,,A,3,1,2,4,30"),
			"2025-06-14T12:00:00Z -48.5 -7.25 10 NaN", "2 rows not used: a wrong or missing checksum"},
		{"headings before their times", sentences("HCHDM,83.0,M", "HEHDT,10,T", rmc("120000", "A", "140625"), "HEHDT,20,T", rmc("120100", "A", "140625")),
			"2025-06-14T12:00:00Z -48.5 -7.25 10 10; 2025-06-14T12:01:00Z -48.5 -7.25 10 20", "magnetic heading with no variation"},
		{"a logger's stamps", "2025-06-14 13:00:00.2\t" + sentences(gga("120000")) + `\s:gps,c:1749902401*00\` + sentences(gga("120001")) + "$GPGGA,120002,48",
			"12:00:00 -48.5 -7.25 NaN NaN; 12:00:01 -48.5 -7.25 NaN NaN", "cut short"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := mustRead(t, c.text, Options{}, c.says).navigation(); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
	mustRead(t, "# from $GPRMC,$GPGGA,$HEHDT\ntime,bearing\n0,45\n", Options{}, "Columns of log")
	mustRefuse(t, sentences("HEHDT,10,T", "HEHDT,11,T"), Options{}, "no valid RMC")
	mustRefuse(t, sentences(gga("120000"), "GPGGA,120001,4870.000,S,00715.000,W,1"), Options{}, "log:2")
}

func gpxOf(tracks ...string) string {
	return "\ufeff" + `<?xml version="1.0" encoding="ISO-8859-1"?><gpx xmlns="http://www.topografix.com/GPX/1/1"><metadata><name>M</name></metadata>` +
		`<wpt lat="1" lon="1"><name>W</name></wpt><trk>` + strings.Join(tracks, "</trkseg></trk>\n<trk>") + "</trkseg></trk></gpx>"
}

func gpxPointAt(clock, more string) string {
	return `<trkpt lat="48.5" lon="-7.25"><time>2025-06-14T` + clock + "</time>" + more + "</trkpt>\n"
}

func TestGPX(t *testing.T) {
	const at = "2025-06-14T"
	a, b := "<name>Caf\xe9</name><trkseg>"+gpxPointAt("12:00:00Z", ""), "<trkseg>"+gpxPointAt("13:01:00+01:00", "<course>90</course><speed>5.144</speed>")
	whole := gpxOf(a + gpxPointAt("12:02:00", "<extensions><speed>99</speed></extensions>"))
	for _, c := range []struct{ name, text, want, says string }{
		{"parts of one log", gpxOf(a, b), at + "12:00:00Z 48.5 -7.25 NaN NaN Café; " + at + "12:01:00Z 48.5 -7.25 10 NaN Café", "a waypoint"},
		{"two vessels", gpxOf(a+gpxPointAt("12:02:00Z", ""), b),
			at + "12:00:00Z 48.5 -7.25 NaN NaN Café; " + at + "12:01:00Z 48.5 -7.25 10 NaN track 2; " + at + "12:02:00Z 48.5 -7.25 NaN NaN Café", ""},
		{"void points", gpxOf(a + gpxPointAt("12:01:00Z", "<fix>none</fix>") + `<trkpt lat="1" lon="1"/>`), at + "12:00:00Z 48.5 -7.25 NaN NaN Café", "no time"},
		{"cut short", whole[:len(whole)-50], at + "12:00:00Z 48.5 -7.25 NaN NaN Café", "cut short"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := mustRead(t, c.text, Options{}, c.says).navigation(); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
	mustRefuse(t, gpxOf("<trkseg>"), Options{}, "no track points")
	mustRefuse(t, strings.Replace(whole, "48.5", "98.5", 1), Options{}, `log:1: "98.5" is not a latitude`)
}

func zipped(data string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, data)
	_ = w.Close()
	return b.String()
}

func TestGzip(t *testing.T) {
	text := loadCase(t, "array/nav.gpx")
	if got, want := mustRead(t, zipped(text), Options{}).navigation(), mustRead(t, text, Options{}).navigation(); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	table := zipped(loadCase(t, "tables/base.csv"))
	mustRefuse(t, table[:len(table)-50], Options{}, "cut short")

	// Members of a gzip file follow one another.
	bomb := strings.Repeat(zipped(strings.Repeat("#", 1<<24)), lex.MaxUnpacked>>24+1)
	content, _, err := lex.Unpack(strings.NewReader(bomb))
	if err == nil {
		_, err = io.Copy(io.Discard, content)
	}
	if err == nil || !strings.Contains(err.Error(), "limit of 1 GiB") {
		t.Errorf("the error is %v", err)
	}
}

// A styled value is a number that a sheet displays in some format.
type styled struct {
	value  float64
	format string
}

func workbookOf(t *testing.T, sheets map[string][][]any) string {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	file := excelize.NewFile()
	for name, rows := range sheets {
		_, err := file.NewSheet(name)
		check(err)
		for i, row := range rows {
			for j, value := range row {
				cell, _ := excelize.CoordinatesToCellName(j+1, i+1)
				if s, ok := value.(styled); ok {
					style, err := file.NewStyle(&excelize.Style{CustomNumFmt: &s.format})
					check(err)
					check(file.SetCellStyle(name, cell, cell, style))
					value = s.value
				}
				check(file.SetCellValue(name, cell, value))
			}
		}
	}
	data, err := file.WriteToBuffer()
	check(err)
	return data.String()
}

func TestWorkbookCells(t *testing.T) {
	for _, c := range []struct {
		when any
		want string
	}{
		{time.Date(2025, 6, 14, 9, 0, 30, 0, time.UTC), "2025-06-14T09:00:30Z"},
		{styled{45822.375347222222, "hhmm"}, "2025-06-14T09:00:30Z"},
		{styled{0.375, "[$-409]h:mm AM/PM;@"}, "09:00:00"},
		{styled{905, "0000"}, "09:05:00"},
		{styled{30.25, `0 "secs"`}, "30.25 s"},
	} {
		log := mustRead(t, workbookOf(t, map[string][][]any{"Sheet1": {{"Trial 3, second watch"}, {}, {"time", "bearing", "remarks"}, {c.when, styled{45.26, "0"}}}}), Options{})
		if r := log.Records[0]; log.timeOf(0) != c.want || !closeTo(r.Bearing, 45.26) || r.Line != 4 {
			t.Errorf("%v is %s, want %s; the record is %+v", c.when, log.timeOf(0), c.want, r)
		}
	}
	mustRefuse(t, workbookOf(t, map[string][][]any{"Sheet1": {{"time", "bearing"}, {0, styled{45, `000.0"°M"`}}}}), Options{}, "-declination")
}

func TestWorkbookSheets(t *testing.T) {
	sheets := map[string][][]any{
		"Notes": {{"time", "event"}, {0, "start"}, {60, "turn"}},
		"Nav":   {{"time", "x_m", "y_m"}, {0, 1, 2}},
		"Sonar": {{"time", "bearing"}, {0, 45}},
	}
	var notes Notes
	logs, err := ReadAll([]Input{{Name: "log", Reader: strings.NewReader(workbookOf(t, sheets))}}, new(Options), &notes)
	if text := strings.Join(notes.Lines(), "\n"); err != nil || len(logs) != 2 || !strings.Contains(text, "log[Notes] holds no log") || strings.Contains(text, "not used") {
		t.Errorf("%d logs, %v; the notes are:\n%s", len(logs), err, text)
	}
	sheets["Sonar"][0][1] = "mag bearing"
	mustRefuse(t, workbookOf(t, sheets), Options{}, "log[Sonar]:2")
}

func TestWorkbookLimit(t *testing.T) {
	var b bytes.Buffer
	archive := zip.NewWriter(&b)
	if _, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", Method: zip.Deflate, UncompressedSize64: workbook.MaxSize + 1}); err != nil {
		t.Fatal(err)
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	mustRefuse(t, b.String(), Options{}, "limit of 256 MiB")
}

func FuzzNMEA(f *testing.F) {
	f.Add("GPRMC,235959.5,A,4830.000,S,00715.000,W,10.0,90.0,311224,3.0,W,A\nHCHDG,80,1,E,,\nGPZDA,000001,01,01,2025,,\nGPGLL,0018.5,N,18.5,E,000002,A")
	f.Add("HEHDT,1,T\nGPVTG,90,T,,M,12,N,22,K\nGPGGA,120000,,,,,0\n!AIVDM,1,1,,A,0,0*00\n$GPGGA,1")
	f.Fuzz(func(t *testing.T, text string) {
		checkLog(t, []byte(sentences(strings.Split("GPGSV,1,1\n"+text, "\n")...)), new(Options))
	})
}

func FuzzGPX(f *testing.F) {
	f.Add("<name>A</name><trkseg>" + gpxPointAt("12:00:00Z", "<course>90</course><speed>5</speed><fix>3d</fix>"))
	f.Add(`<trkseg><trkpt lat="NaN" lon="1e9"><time>12</time></trkpt></trkseg></trk><rte><rtept/></rte><trk><trkseg>`)
	f.Fuzz(func(t *testing.T, track string) {
		checkLog(t, []byte(gpxOf(track)), &Options{SkipBad: len(track)%2 == 0})
	})
}

func FuzzDirection(f *testing.F) {
	for _, seed := range []string{"26°44'", "S 12°30' W", "040.7M", "Red 45°30'", "1600 mils", "315°R"} {
		f.Add(seed, "14W")
	}
	f.Fuzz(func(t *testing.T, cell, variation string) {
		if log, _, err := readText("time;bearing;variation\n0;"+cell+";"+variation+"\n", Options{}); err == nil && math.Abs(log.Records[0].Bearing) > 3.1*math.Pi {
			t.Errorf("%q gives %g", cell, log.Records[0].Bearing)
		}
	})
}
