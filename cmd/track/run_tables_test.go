package main

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

func encoded(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	text, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func eachRow(table string, edit func(cells []string) []string) string {
	var b strings.Builder
	for line := range strings.Lines(table) {
		b.WriteString(strings.Join(edit(strings.Split(strings.TrimSuffix(line, "\n"), ",")), ",") + "\n")
	}
	return b.String()
}

func quoteCells(cells []string) []string { return []string{`"` + strings.Join(cells, `","`) + `"`} }

func withHeader(table, header string) string {
	return editLine(table, 1, func(string) string { return header })
}

// numbered puts a number with no title before each row.
func numbered(table, format string, first int) string {
	lines := strings.SplitAfter(table, "\n")
	for i := 1; i < len(lines)-1; i++ {
		lines[i] = fmt.Sprintf(format, first+i-1) + lines[i]
	}
	return strings.Join(lines, "")
}

func TestRunReadsEveryDialect(t *testing.T) {
	clean := newVoyage().earth()
	want := runLog(t, clean).succeeds().stdout
	degrees := withHeader(clean, "Time,Bearing (°),Lat (°N),Lon (°E),Course °T,Speed [kts]")
	swap := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	for name, log := range map[string]string{
		"semicolons":            swap(",", ";"),
		"tabs":                  swap(",", "\t"),
		"bars":                  swap(",", " | "),
		"spaces":                swap(",", "   "),
		"decimal commas":        swap(",", ";", ".", ","),
		"decimal commas, tabs":  swap(",", "\t", ".", ","),
		"quoted decimal commas": strings.ReplaceAll(eachRow(clean, quoteCells), ".", ","),
		"spaces around quotes":  strings.ReplaceAll(eachRow(clean, quoteCells), `","`, `" , "`),
		"CRLF":                  swap("\n", "\r\n"),
		"CR":                    swap("\n", "\r"),
		"no last line end":      strings.TrimSuffix(clean, "\n"),
		"BOM":                   "\ufeff" + degrees,
		"UTF-16LE":              encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), degrees),
		"UTF-16BE, no BOM":      encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), degrees),
		"Windows-1252":          encoded(t, charmap.Windows1252, "Übung “Nord”\n"+degrees),
		"titles":                "sep=,\nTrial 7; time, bearing and place\nOrigin,-41.5,179.98\nDate,2024-03-14\n\n" + clean,
		"group names":           ",Sonar,Ownship,,,\n" + clean,
		"header as a comment":   "# " + clean,
		"comments and blanks":   editLine(clean, 9, func(row string) string { return "# \"turn soon\n\n  \n,,,,,\n// x\n" + row }) + "End of log\n",
		"header repeated":       editLine(clean, 9, func(row string) string { return earthHeader + "\n" + row }),
		"row of units":          withHeader(clean, "time,bearing,lat,lon,course,speed\ns,deg,deg,deg,deg,kn"),
		"reversed columns":      eachRow(clean, func(c []string) []string { slices.Reverse(c); return c }),
		"extra columns":         eachRow(clean, func(c []string) []string { return slices.Insert(c, 2, "\"a, \"\"b\"\"\nc\"", "") }),
		"trailing separator":    swap("\n", ",\n"),
		"zeros after the end":   clean + "\x00\x00\x00\x00",
		"typographic minus":     swap(",-", ",−"),
		"units in cells":        regexp.MustCompile(`(?m)^(\d+,[\d.]+)(.*)$`).ReplaceAllString(clean, "$1°T$2 kn"),
		"units only in cells":   withHeader(regexp.MustCompile(`(?m)^\d.*$`).ReplaceAllString(clean, "$0 kts"), "time,bearing,lat,lon,course,speed"),
		"each row one cell":     regexp.MustCompile(`(?m)^.+$`).ReplaceAllString(clean, `"$0"`),
		"cells as formulas":     eachRow(clean, func(c []string) []string { return []string{`="` + strings.Join(c, `",="`) + `"`} }),
		"numbered titles":       withHeader(swap("\n", ",8,9\n"), earthHeader+",Temp 1,Temp 2"),
		"magnetic heading too":  withHeader(swap("\n", ",8\n"), earthHeader+",Heading (M)"),
		"south":                 withHeader(swap(",-41", ",41"), "Sim Time,bearing_meas,Lat (deg S),lon_own,cog,sog"),
		"comments after rows":   strings.NewReplacer("\n", "  # turn, then \"steady\"\n").Replace(clean),
		"comments in a cell":    swap("\n", ",# 12, 13\n"),
		"comments after spaces": swap(",", " ", "\n", " # turn to 090\n"),
		"single quotes":         strings.ReplaceAll(eachRow(clean, quoteCells), `"`, "'"),
		"row numbers":           numbered(clean, "%d,", 1),
		"row names":             strings.ReplaceAll(numbered(clean, `"%d",`, 57), ",", " "),
		"line separators":       swap("\n", "\u2028"),
		"next lines":            swap("\n", "\u0085"),
		"separator in a cell":   withHeader(swap("\n", ",a\u2028b\n"), earthHeader+",note"),
		"footers":               clean + "=======\nTotal,91,,,,\n(91 rows)\n",
		"tabs that line up":     withHeader(swap(",", "\t\t"), strings.ReplaceAll(earthHeader, ",", "\t")),
		"units after spaces":    withHeader(swap(",", "  "), "Time (s)  Bearing (deg T)  Lat  Lon  Course  Speed [kn]"),
		"true bearing only":     withHeader(clean, "Time (s since start),True Brg,rx_lat,rx_lon,cog,sog"),
		"synonyms":              withHeader(clean, "t,brg,LATITUDE,Long,COG,SOG"),
		"words":                 withHeader(clean, " Time (s) ,True Bearing (Degs),Ownship Lat,OwnLon,Own-Heading,Speed in knots"),
	} {
		t.Run(name, func(t *testing.T) {
			if runLog(t, log).succeeds().stdout != want {
				t.Error("the file gives other estimates than the clean one")
			}
			if runStream(t, log).succeeds().stdout != want {
				t.Error("standard input gives other estimates than the clean file")
			}
		})
	}
}

func TestRunReadsEveryTime(t *testing.T) {
	v := newVoyage() // passes midnight
	want := runLog(t, v.plane()).succeeds().rows()
	layout := func(layout string) func(moment) string {
		return func(m moment) string { return m.clock.Format(layout) }
	}
	const iso = "2024-03-15T00:20:00Z"
	for name, c := range map[string]struct {
		header string
		time   func(moment) string
		last   string
		flags  []string
	}{
		"epoch":         {"time", func(m moment) string { return fmt.Sprint(m.clock.Unix(), ".25") }, "1710462000.25", nil},
		"epoch ms":      {"timestamp", func(m moment) string { return fmt.Sprint(m.clock.UnixMilli()) }, "1710462000", nil},
		"minutes":       {"Time (min)", func(m moment) string { return fmt.Sprint(m.t / 60) }, "1800", nil},
		"negative":      {"time", func(m moment) string { return fmt.Sprint(m.t - 2000.5) }, "-200.5", nil},
		"day's seconds": {"time", func(m moment) string { return fmt.Sprint(m.clock.Unix() % 86400) }, "87600", nil},
		"ISO":           {"time", layout(time.RFC3339), iso, nil},
		"no zone":       {"time", layout("2006-01-02 15:04:05.000"), iso, nil},
		"basic ISO":     {"time", layout("20060102T150405Z"), iso, nil},
		"all digits":    {"time", layout("20060102150405"), iso, nil},
		"changing zone": {"time", func(m moment) string {
			return m.clock.In(time.FixedZone("", 1800*(int(m.t)/300-3))).Format(time.RFC3339)
		}, iso, nil},
		"zone in title":   {"Time (UTC+2)", func(m moment) string { return m.clock.Add(2 * time.Hour).Format(time.DateTime) }, iso, nil},
		"day first":       {"time", layout("02/01/2006 15:04:05"), iso, nil},
		"month first":     {"time", layout("1/2/2006 3:04:05 PM"), iso, nil},
		"dots":            {"time", layout("02.01.06 15:04:05"), iso, nil},
		"month name":      {"time", layout(`"Mon, 02 Jan 2006 15:04:05 GMT"`), iso, nil},
		"Go":              {"time", func(m moment) string { return m.clock.In(time.FixedZone("CET", 3600)).String() }, iso, nil},
		"asctime":         {"time", layout(time.ANSIC), iso, nil},
		"two columns":     {"Date,Time", layout("02-Jan-06,15:04:05"), iso, nil},
		"year first":      {"time", layout("06/01/02 15:04:05"), iso, []string{"-dates", "ymd"}},
		"named zone":      {"time", func(m moment) string { return m.clock.Add(time.Hour).Format(time.DateTime) + " CET" }, iso, nil},
		"dotted clock":    {"time", layout("02.01.2006 15.04.05"), iso, nil},
		"file name":       {"time", layout("2006-01-02_15-04-05"), iso, nil},
		"date-time group": {"DTG", layout("02150405Z Jan 06"), iso, nil},
		"six columns":     {"Year,Month,Day,Hour,Minute,Second", layout("2006,1,2,15,4,5"), iso, nil},
		"derived columns": {"Date,Hour,Minute", layout("2006-01-02 15:04:05,15,4"), iso, nil},
		"three columns":   {"hour,min,sec", layout("15,04,05"), "00:20:00", nil},
		"date stuck":      {"Date,Time", func(m moment) string { return "14/03/2024," + m.clock.Format(time.TimeOnly) }, iso, nil},
		"stopwatch":       {"time", layout("04:05.0"), "4800", []string{"-time-unit", "mmss"}},
		"date once": {"Date,Time", func(m moment) string {
			if m.t > 0 {
				return m.clock.Format(",15:04:05")
			}
			return m.clock.Format("2006-01-02,15:04:05")
		}, iso, nil},
		"time of day": {"time", layout("15:04:05"), "00:20:00", nil},
		"Zulu":        {"time", layout("150405Z"), "00:20:00", nil},
		"letters":     {"time", layout("15h04m05s"), "00:20:00", nil},
		"hhmmss":      {"time", layout("150405"), "00:20:00", []string{"-time-unit", "hhmmss"}},
		"spreadsheet": {"time", func(m moment) string { return fmt.Sprint(25569 + float64(m.clock.Unix())/86400) }, iso, []string{"-time-unit", "excel"}},
	} {
		t.Run(name, func(t *testing.T) {
			log := v.write(c.header+strings.TrimPrefix(planeHeader, "time"), func(m moment) string {
				return fmt.Sprintf("%s,%.6f,%s", c.time(m), m.bearing, m.planeOwnship())
			})
			for _, got := range []result{runLog(t, log, c.flags...), runStream(t, log, c.flags...)} {
				rows := got.succeeds().rows()
				checkSameRanges(t, rows, want, 0)
				if got := lastRow(rows)["time"]; got != c.last {
					t.Errorf("the last time is %s, want %s", got, c.last)
				}
			}
		})
	}
}

func TestRunTellsDecimalMarksFromGrouping(t *testing.T) {
	const header = "time;bearing;x_m;y_m;vx_mps;vy_mps\n"
	want := runLog(t, header+"2024-03-14T12:00:00.5Z;200.125;1234.5;2000;1.125;0\n").succeeds().stdout
	for _, c := range [][]string{
		{"200,125;1234,5;2000;1,125;0"},
		{"200,125;1.234,5;2 000;1.125;0"},
		{"200.125;1,234.5;2'000;1.125;0"},
		{"200,125;1234,5;2.000;1,125;0", "-decimal", "comma"},
	} {
		log := header + "2024-03-14T12:00:00.5Z;" + c[0] + "\n"
		if len(c) > 1 {
			runLog(t, log).exits(exitBadData, `"2.000"`, c[1])
		}
		if got := runLog(t, log, c[1:]...).succeeds().stdout; got != want {
			t.Errorf("%s gives\n%swant\n%s", c[0], got, want)
		}
	}
}

func TestRunSettlesDatesOrAsks(t *testing.T) {
	v := newVoyage()
	want := runLog(t, v.plane()).succeeds().rows()
	dated := func(day, hour int, layout string) string {
		v.epoch = time.Date(2024, 3, day, hour, 50, 0, 0, time.UTC)
		return v.write(planeHeader, func(m moment) string {
			return fmt.Sprintf("%s,%.6f,%s", m.clock.Format(layout+" 15:04:05"), m.bearing, m.planeOwnship())
		})
	}
	checkSameRanges(t, runLog(t, dated(4, 9, "01/02/2006")).succeeds("read day first").rows(), want, 0)
	checkSameRanges(t, runLog(t, dated(12, 23, "01/02/2006")).succeeds().rows(), want, 0) // the 13th settles it
	checkSameRanges(t, runLog(t, dated(12, 23, "02/01/2006")).succeeds().rows(), want, 0)

	both := dated(4, 23, "01/02/2006")
	runLog(t, both).exits(exitBadData, "03/04/2024", "-dates")
	runStream(t, both).exits(exitBadData, "-dates")
	checkSameRanges(t, runLog(t, both, "-dates", "mdy").succeeds().rows(), want, 0)
	newYear := strings.NewReplacer("24/03/04", "23/12/31", "24/03/05", "24/01/01").Replace(dated(4, 23, "06/01/02"))
	runLog(t, newYear).exits(exitBadData, "-dates ymd")
	runLog(t, strings.ReplaceAll(dated(4, 12, "2006-01-02"), " 13:", " 01:")).exits(exitBadData, "log.txt:32", "12-hour clock")
	checkSameRanges(t, runLog(t, strings.ReplaceAll(dated(4, 9, "2006-01-02"), ",", " ")).succeeds().rows(), want, 0)
	runLog(t, dated(4, 23, "06/01/02")).exits(exitBadData, "-dates ymd")

	// Another file's dates settle it too.
	v.epoch = time.Date(2024, 3, 4, 23, 50, 0, 0, time.UTC)
	bearings := v.write("time,bearing", func(m moment) string {
		return fmt.Sprintf("%s,%.6f", m.clock.Format("01/02/2006 15:04:05"), m.trueBearing)
	})
	got := runFiles(t, tempFile(t, "b.csv", bearings), tempFile(t, "own.rep", v.write("", moment.replayOwnship)))
	checkSameRanges(t, got.succeeds().rows(), want, 1e-3)
}

func TestRunReadsEveryPlace(t *testing.T) {
	v := newVoyage() // crosses the 180th meridian
	want := runLog(t, v.plane()).succeeds().rows()
	// The arguments are degrees, minutes, whole minutes, seconds and hemisphere.
	for name, c := range map[string]struct{ header, format string }{
		"minutes":             {"lat,lon", "%[1]d %.8[2]f %[5]s"},
		"signs":               {"lat,lon", "%[1]d°%.8[2]f′%[5]s"},
		"hemisphere first":    {"lat,lon", "%[5]s%03[1]d-%.8[2]f"},
		"seconds":             {"lat,lon", `%[1]d°%[3]d'%.6[4]f"%[5]s`},
		"hemisphere columns":  {"lat,,lon,", "%[1]d %.8[2]f,%[5]s"},
		"NMEA":                {"lat,N/S,lon,E/W", "%02[1]d%011.8[2]f,%[5]s"},
		"bare minute columns": {"Lat,Min,H,Lon,Min,H", "%[1]d,%.8[2]f,%[5]s"},
		"hemisphere between":  {"lat,lon", "%[1]d%[5]s%.8[2]f"},
		"words":               {"lat,lon", "%[1]d deg %.8[2]f min %[5]s"},
		"packed seconds":      {"lat,lon", "%[1]d%02[3]d%09.6[4]f%[5]s"},
		"minute columns":      {"lat_deg,lat_min,lat_hem,lon_deg,lon_min,lon_hem", "%[1]d,%.8[2]f,%[5]s"},
	} {
		t.Run(name, func(t *testing.T) {
			write := func(degrees float64, sides string) string {
				whole, part := math.Modf(math.Abs(degrees))
				side := sides[:1]
				if degrees < 0 {
					side = sides[1:]
				}
				return fmt.Sprintf(c.format, int(whole), 60*part, int(60*part), math.Mod(3600*part, 60), side)
			}
			log := v.write("time,bearing,course,speed_kn,"+c.header, func(m moment) string {
				return fmt.Sprintf("%g,%.6f,%.6f,%.6f,%s,%s", m.t, m.trueBearing, m.trueCourse, voyageKnots, write(m.lat, "NS"), write(m.lon, "EW"))
			})
			rows := runLog(t, log).succeeds().rows()
			checkSameRanges(t, rows, want, 1e-3)
			checkWithin(t, "the latitude", lastRow(rows).number(t, "lat_deg"), v.at(voyageDuration).targetLat, 1e-4)
			checkWithin(t, "the longitude", lastRow(rows).number(t, "lon_deg"), v.at(voyageDuration).targetLon, 1e-4)
		})
	}
}

func TestRunReadsNMEAPlacesThatHaveLostTheirZeros(t *testing.T) {
	row := runLog(t, "time,bearing,lat,ns,lon,ew\n0,0,5030.0,N,18.0,W\n").succeeds().rows()[0]
	checkWithin(t, "the longitude", row.number(t, "lon_deg"), -0.3, 1e-6)
}

func TestRunReadsEveryUnit(t *testing.T) {
	v := newVoyage()
	want := runLog(t, v.plane()).succeeds().rows()
	table := func(header string, angle, length, speed float64) string {
		return v.write(header, func(m moment) string {
			signed := math.Remainder(m.bearing, 360)
			return fmt.Sprintf("%g,%.12g,%.12g,%.12g,%.12g,%.12g", m.t, signed*angle, m.own.Position.X/length, m.own.Position.Y/length, m.course*angle, 6/speed)
		})
	}
	for _, c := range []struct {
		log, flag, value string
	}{
		{log: table("time,Bearing (Degs),X (km),Y (km),Course (Degs),Speed (M/Sec)", 1, 1000, 1)},
		{log: table("time,bearing_rad,east_nmi,north_nmi,heading [radians],speed km/h", units.Degree, 1852, 1/3.6)},
		{table("time,bearing,x_m,y_m,course,speed", 1, 1, units.Knot), "-speed-unit", "kn"},
		{table("time,bearing,x_m,y_m,course,speed_mps", units.Degree, 1, 1), "-angle-unit", "rad"},
		{table("time,bearing,x,y,course,speed_mps", 1, units.Yard, 1), "-length-unit", "yd"},
		{table("Zeit,Peilung,Ost (km),Nord (km),Kurs,Fahrt", 1, 1000, 1), "-columns", "time=zeit,bearing=Peilung,x=Ost,y=4,course=Kurs,speed_mps=Fahrt"},
		{table("Zeit,Peilung,Ost,Nord,Kurs,Fahrt", 1, 1, 1), "-columns", "time,bearing,x_m,y_m,course,speed_mps"},
		{table("", 1, 1, 1), "-columns", "time,bearing,x_m,y_m,course,speed_mps"},
		{table("", 1, 1, 1), "-columns", "time=1,bearing=2,x_m=3,y_m=4,course=5,speed_mps=6"},
	} {
		var flags []string
		if c.flag != "" {
			runLog(t, c.log).exits(exitBadData, c.flag)
			flags = []string{c.flag, c.value}
		}
		checkSameRanges(t, runLog(t, c.log, flags...).succeeds().rows(), want, 1e-4)
	}
}

func TestRunTakesBearingsFromTheBow(t *testing.T) {
	v := newVoyage()
	want := runLog(t, v.earth()).succeeds().rows()
	relative := func(header string, crab float64) string {
		return v.write(header, func(m moment) string {
			heading := m.trueCourse + crab
			return fmt.Sprintf("%g,%.6f,%.9f,%.9f,%.6f,%.6f,%.6f", m.t, math.Remainder(m.trueBearing-heading, 360), m.lat, m.lon, m.trueCourse, voyageKnots, heading)
		})
	}
	checkSameRanges(t, runLog(t, relative(earthHeader+",other", 0), "-relative").succeeds("along the course").rows(), want, 1e-4)
	checkSameRanges(t, runLog(t, relative(earthHeader+",heading", 7), "-relative").succeeds().rows(), want, 1e-4)
	checkSameRanges(t, runLog(t, relative("time,Rel. Bearing,lat,lon,cog,sog,hdg", 7)).succeeds().rows(), want, 1e-4)
}

func TestRunReadsPortAndStarboard(t *testing.T) {
	v := newVoyage()
	want := runLog(t, v.plane()).succeeds().rows()
	sided := func(title, port, starboard string) string {
		return v.write("time,"+title+",x_m,y_m,vx_mps,vy_mps", func(m moment) string {
			format, angle := starboard, math.Remainder(m.bearing-m.course, 360)
			if angle < 0 {
				format = port
			}
			return fmt.Sprintf("%g,"+format+",%s", m.t, math.Abs(angle), m.planeOwnship())
		})
	}
	for _, log := range []string{
		sided("bearing", "Red %.6f", "Green %.6f"),
		sided("bearing", "R%010.6f", "G%010.6f"),
		sided("rel brg", "%.6f° port", "%.6fS"),
		sided("rel brg,side", "%.6f,Port", "%.6f,Stbd"),
	} {
		checkSameRanges(t, runLog(t, log).succeeds().rows(), want, 1e-4)
		checkSameRanges(t, runStream(t, log).succeeds().rows(), want, 1e-4)
	}
	for _, log := range []string{
		sided("bearing,R/G", "%.6f,R", "%.6f,G"),
		sided("bearing", "Red %.6f", "%.6f"),
		sided("bearing", "-%.6f°R", "%.6f°R"),
	} {
		runLog(t, log).exits(exitBadData, "-relative")
		checkSameRanges(t, runLog(t, log, "-relative").succeeds().rows(), want, 1e-4)
	}
	runLog(t, sided("bearing,side", "%.6f,P", "%.6f,S"), "-columns", "skip=3").succeeds()
	runLog(t, sided("bearing", "%.6fR", "%.6fG"), "-relative").exits(exitBadData, "log.txt:2")
	runLog(t, sided("bearing", "Red 2%.6f", "Green %.6f")).exits(exitBadData, "0° to 180°")
}

func TestRunChoosesBetweenABearingAndATrueOne(t *testing.T) {
	v := newVoyage()
	want := runLog(t, v.plane()).succeeds().stdout
	both := func(other func(moment) float64) string {
		return v.write("time,bearing,x_m,y_m,vx_mps,vy_mps,true bearing", func(m moment) string { return fmt.Sprint(m.planeRow(), ",", other(m)) })
	}
	if runLog(t, both(func(m moment) float64 { return m.bearing + 1 })).succeeds().stdout != want {
		t.Error("a simulation's true bearing was used")
	}
	ships := both(func(m moment) float64 { return m.bearing - m.course })
	runLog(t, ships).exits(exitBadData, "disagree", "-columns bearing=7")
	if runLog(t, ships, "-columns", "bearing=2").succeeds().stdout != want {
		t.Error("-columns does not settle it")
	}
}

func TestRunKeepsAHashInAName(t *testing.T) {
	log := withHeader(strings.ReplaceAll(newVoyage().plane(), "\n", ",Track #3\n"), planeHeader+",contact")
	runLog(t, editLine(log, 9, func(row string) string { return row + " # faint" })).succeeds("Contact Track #3: ", "91 bearings")
}

func TestRunDoubtsAColumnWithNoTitle(t *testing.T) {
	v := newVoyage()
	log := v.write("time,bearing,x_m,y_m", func(m moment) string { return fmt.Sprintf("%g,%.1f,0,0,7", m.t+1, m.bearing) })
	runLog(t, log).exits(exitBadData, "-columns")
	runLog(t, log, "-columns", "time,bearing,x_m,y_m,-").succeeds("91 bearings")
}

func TestRunDoubtsTimesThatGiveAnAbsurdSpeed(t *testing.T) {
	log := newVoyage().write("time,bearing,lat,lon", func(m moment) string {
		return fmt.Sprintf("%.0f,%.3f,%.7f,%.7f", 1000*m.t, m.trueBearing, m.lat, m.lon)
	})
	runLog(t, log).succeeds("0.006 m/s", "-time-unit")
}

func TestRunNamesTheFault(t *testing.T) {
	v := newVoyage()
	plane, earth := v.plane(), v.earth()
	for name, c := range map[string]struct {
		log     string
		phrases []string
	}{
		"word":             {withCell(plane, 7, 1, "north"), []string{"log.txt:7", "bearing_deg", `"north"`}},
		"first row":        {withCell(plane, 2, 0, "soon"), []string{"log.txt:2", `"soon" is not a time`}},
		"infinity":         {withCell(plane, 7, 2, "Inf"), []string{":7", "finite"}},
		"huge":             {withCell(plane, 7, 2, "1e300"), []string{":7", "out of range"}},
		"huge time":        {withCell(plane, 7, 0, "1e300"), []string{":7", "not a time"}},
		"hexadecimal":      {withCell(plane, 7, 1, "0x1p4"), []string{":7", "not a number"}},
		"bearing 999":      {withCell(plane, 7, 1, "999"), []string{":7", "out of range"}},
		"latitude 91":      {withCell(earth, 7, 2, "91"), []string{":7", "latitude"}},
		"61 minutes":       {withCell(earth, 7, 2, "41 61.0 S"), []string{":7", "latitude"}},
		"trailing minus":   {withCell(earth, 7, 2, "41.5-"), []string{":7", "latitude"}},
		"split time":       {withHeader(plane, "sec,bearing,x_m,y_m,min,other"), []string{"minutes and seconds"}},
		"wrong hemisphere": {withCell(earth, 7, 2, "41 30.0 E"), []string{":7", "latitude"}},
		"stray comma":      {withCell(plane, 7, 1, "37,5"), []string{":7", "7 columns"}},
		"short row":        {editLine(plane, 7, func(string) string { return "100,37.5,0" }), []string{":7", "3 columns"}},
		"open quote":       {withCell(plane, 7, 1, `"37.5`), []string{":7", "never closed"}},
		"mixed times":      {withCell(plane, 7, 0, "12:00:00"), []string{":7", "time of day"}},
		"thousands":        {withCell(plane, 7, 3, `"1,234"`), []string{":7", "-decimal"}},
		"no bearings":      {withHeader(plane, "time,angle,x_m,y_m,vx_mps,vy_mps"), []string{"no bearings", "-columns"}},
		"no time":          {withHeader(plane, "when,bearing,x_m,y_m,vx_mps,vy_mps"), []string{":1", "no time column"}},
		"half a position":  {withHeader(plane, "time,bearing,x_m,why,vx_mps,vy_mps"), []string{":1", "no own_y_m column"}},
		"two bearings":     {withHeader(plane, "time,bearing,x_m,y_m,bearing,other"), []string{"columns 2 and 5", "-columns"}},
		"magnetic":         {withHeader(plane, "time,bearing (mag),x_m,y_m,vx_mps,vy_mps"), []string{"magnetic"}},
		"unknown unit":     {withHeader(plane, "time,bearing (grads),x_m,y_m,vx_mps,vy_mps"), []string{"-angle-unit"}},
		"no navigation":    {v.write("time,bearing", func(m moment) string { return fmt.Sprint(m.t, ",", m.bearing) }), []string{"no navigation"}},
		"HHMMSS": {v.write("time,bearing,course,speed_kn", func(m moment) string {
			return fmt.Sprintf("%d,%.3f,%.3f,12", 100000+int(m.t)/1200*10000+int(m.t)/20%60*100, m.bearing, m.course)
		}), []string{"-time-unit hhmmss"}},
		"estimates":   {runLog(t, plane).stdout, []string{"holds estimates"}},
		"empty":       {"", []string{"empty"}},
		"blank":       {"\n \n# nothing\n", []string{"empty"}},
		"odd quotes":  {planeHeader + "\n«0»,«1»,«2»\n", []string{"log.txt:2", "too few numbers"}},
		"header only": {planeHeader + "\n", []string{"no rows"}},
		"prose":       {"Dear Sir,\nI have no log to send.\n", []string{"not a log"}},
		"binary":      {"\x7fELF\x02\x01\x00\x00\x03\xff\n", []string{"binary"}},
		"workbook":    {"PK\x03\x04\x14\x00", []string{"save the table as CSV"}},
		"long line":   {plane + strings.Repeat("9", logfile.MaxLine+10), []string{":93", "limit"}},
	} {
		t.Run(name, func(t *testing.T) {
			if got := runLog(t, c.log).exits(exitBadData, c.phrases...); got.stdout != "" {
				t.Errorf("it wrote estimates all the same:\n%s", got.stdout)
			}
		})
	}
	runFiles(t, tempFile(t, "tma.rep", runLog(t, plane, "-format", "tma").stdout)).exits(exitBadData, ";SENSOR lines")
	runLog(t, withCell(plane, 7, 1, "north"), "-skip-bad").succeeds("90 bearings", "1 row not used: malformed (", "log.txt:7")
	runLog(t, withCell(plane, 12, 3, `"1,200"`), "-decimal", "point").succeeds("91 bearings")
}

func TestRunNoticesTruncation(t *testing.T) {
	log := newVoyage().earth()
	want := runLog(t, log).succeeds().rows()
	for cut := 2; cut < 55; cut += 4 {
		got := runLog(t, log[:len(log)-cut]).succeeds("truncated", "log.txt:92")
		checkSameRanges(t, got.rows(), want[:len(want)-1], 0)
	}
}
