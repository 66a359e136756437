package main

import (
	"math"
	"strings"
	"testing"
)

// runReading runs track run with the given flags on files in a folder of testdata/cases.
func runReading(t *testing.T, folder, line string) result {
	t.Helper()
	args, stdin := []string{"run"}, ""
	line, piped, _ := strings.Cut(line, " < ")
	if piped != "" {
		stdin = readFile(t, projectFile(t, "testdata/cases/"+folder+"/"+piped))
	}
	for field := range strings.FieldsSeq(line) {
		if strings.Contains(field, ".") {
			field = projectFile(t, "testdata/cases/"+folder+"/"+field)
		}
		args = append(args, field)
	}
	return trackStdin(t, stdin, args...)
}

func TestRunReadsTheCases(t *testing.T) {
	const table, array = 9926, 4353 // the true final ranges
	for _, c := range []struct {
		folder, args string
		final        float64
		says         string
	}{
		{"tables", "base.csv", table, "sog = speed (kn assumed)"},
		{"tables", "hhmm_title.csv", table, "HHMM"},
		{"tables", "hhmm_date.csv", table, "Time (HHMM, UTC assumed)"},
		{"tables", "- < hhmm_date.csv", table, "HHMM"},
		{"tables", "hhmm_positions.csv", table, "HHMM"},
		{"tables", "-time-unit min minutes.csv", table, "Time (min)"},
		{"tables", "-zone Europe/London dst_fall.csv", table, "Europe/London"},
		{"tables", "-zone Europe/London - < dst_fall.csv", table, "Europe/London"},
		{"tables", "-zone Europe/London dst_spring.csv", table, "Europe/London"},
		{"tables", "-zone Europe/London dst_bst.csv", table, "Europe/London"},
		{"tables", "-declination 14W mag_title.csv", table, "magnetic bearing (deg assumed, declination 14°W)"},
		{"tables", "-declination -14 mag_suffix.csv", table, "declination 14°W"},
		{"tables", "-columns mag_bearing=bearing mag_variation.csv", table, "declination as logged"},
		{"tables", "gyro_heading.csv", table, "Gyro Heading = heading"},
		{"tables", "nav.nmea brg.csv", table, "GGA; HDT; RMC; VTG"},
		{"tables", "- brg.csv < nav.nmea", table, "NMEA sentences of standard input"},
		{"tables", "degmin.csv", table, ""},
		{"tables", "mils.csv", table, "(mil)"},
		{"tables", "pandas_timedelta.csv", table, "time (durations)"},
		{"tables", "matlab_duration.csv", table, "Time (durations)"},
		{"tables", "summary_endoflog.csv", table, "1 row not used"},
		{"tables", "summary_stddev.csv", table, "4 rows not used"},
		{"array", "ship.rep magnetic.csv -ownship ALPHA", array, "declination = variation"},
		{"array", "nav.gpx bearings.csv", array, ""},
		{"array", "nav.nmea bearings.csv", array, "RMC"},
		{"replay", "zone_nav.rep zone_text.csv -ownship HERON", 16685, "UTC+01:00"},
		{"replay", "zone_nav.rep zone_excel.csv -ownship HERON -time-unit excel", 16685, "UTC+01:00"},
		{"replay", "zone_nav.rep zone_hhmmss.csv -ownship HERON -time-unit hhmmss", 16685, "UTC+01:00"},
		{"replay", "excel_midnight.csv -time-unit excel", 10082, "23:45:00"},
		{"replay", "nav.rep excel_time_only.csv -time-unit excel", 10082, "taken to start on 2025-03-14"},
		{"replay", "nav.rep comments_split.dsf", 10074, "HERON/BOW/C1"},
		{"replay", "nav.rep comments_merge.dsf -contact C1", 10074, ""},
		{"replay", "nav.rep comments_merge.dsf -contact C2", 27847, ""},
	} {
		t.Run(c.args, func(t *testing.T) {
			t.Parallel()
			rows := runReading(t, c.folder, c.args).succeeds(c.says).rows()
			last := rows[len(rows)-1]
			if got := last.number(t, "range_m"); math.Abs(got/c.final-1) > 0.05 || c.final < last.number(t, "range_lo_m") || c.final > last.number(t, "range_hi_m") {
				t.Errorf("the last row is %v, want a range of %g m", last, c.final)
			}
		})
	}
}

func TestRunNamesTheFlagThatSettlesALog(t *testing.T) {
	for args, flag := range map[string]string{
		"dst_fall.csv": "-zone", "- < dst_fall.csv": "-zone", "dst_spring.csv": "-zone", "- < dst_spring.csv": "-zone", "dst_bst.csv": "BST may stand for",
		"mag_title.csv": "-declination", "mag_suffix.csv": "-declination", "- < mag_suffix.csv": "-declination",
		"-columns true_bearing=2 mag_title.csv": "-declination", "-columns time,bearing_deg,lat,lon,cog,sog mag_title.csv": "-declination",
		"-skip-bad mag_title.csv": "-declination", "-zone +01:00 dst_fall.csv": "the clock changes by -1 h",
	} {
		if r := runReading(t, "tables", args).exits(exitBadData, flag); strings.Contains(r.stdout, "T02:00") || strings.Contains(r.stdout, "T01:00:") {
			t.Errorf("%s gives rows from after the clock changed", args)
		}
	}
	runReading(t, "tables", "mag_variation.csv").succeeds(`was taken as true although "variation" logs a variation`, "-declination", "Passed over: variation")
	runReading(t, "tables", "-declination 0 mag_title.csv").succeeds("declination 0°")
	runReading(t, "tables", "-zone Mars base.csv").exits(exitBadUsage, "Europe/London")
	runReading(t, "tables", "-declination 14N base.csv").exits(exitBadUsage, "12W")
}
