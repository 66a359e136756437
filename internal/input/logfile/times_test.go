package logfile

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/logpolar-go/logpolar/internal/input/logfile/clock"
)

// options sets the flags that tests need, from pairs of a name and a value.
func options(t *testing.T, pairs ...string) (o Options) {
	t.Helper()
	flags := map[string]interface{ Set(string) error }{"zone": &o.Zone, "declination": &o.Declination, "columns": &o.Columns, "time-unit": &o.TimeUnit}
	for i := 0; i < len(pairs); i += 2 {
		if err := flags[pairs[i]].Set(pairs[i+1]); err != nil {
			t.Fatal(err)
		}
	}
	return o
}

func TestTimeForms(t *testing.T) {
	const nine = "2025-03-14T09:00:00Z"
	for _, c := range []struct {
		title, cell, want string
		flags             []string
	}{
		{"time", "2025-073T09:00:00Z", nine, nil},
		{"time", "2025073T0900Z", nine, nil},
		{"time", "2025-W11-5T09:00:00", nine, nil},
		{"time", "20250314T0900Z", nine, nil},
		{"time", "20250314T100000+01:00", nine, nil},
		{"time", "20250314T04-05", nine, nil},
		{"time", "202503140900", nine, nil},
		{"time", "14/03/2025 0900", nine, nil},
		{"time", "1405 hrs", "14:05:00", nil},
		{"time", "14h05", "14:05:00", nil},
		{"DTG", "140905Z", "09:05:00", nil},
		{"Time (HH.MM)", "14.1", "14:10:00", nil},
		{"Time (HHMM)", "905.0", "09:05:00", nil},
		{"time", "1 days 00:01:30.500000", "86490.5 s", nil},
		{"time", "-1 days +23:59:30", "-30 s", nil},
		{"time", "1.5 min", "90 s", nil},
		{"time", "01:00:01:30", "86490 s", nil},
		{"time", "P0DT0H1M30S", "90 s", nil},
		{"time", "0.375", "09:00:00", []string{"time-unit", "excel"}},
		{"date,time", "45730,0.375", nine, []string{"time-unit", "excel"}},
		{"date,time", "45730,09:00", nine, nil},

		{"Time UTC-5", "2025-03-14 04:00", nine, nil},
		{"time_cet", "2025-03-14 10:00", nine, nil},
		{"Local time [America/New_York]", "2025-03-14 05:00", nine, nil},
		{"Date (GMT+5:30),Time", "2025-03-14,14:30", nine, nil},
		{"Time (HHMM UTC+1)", "1000", "09:00:00", nil},
		{"Time (UTC+1)", "36000", "32400 s", nil},
		{"Zeit (UTC+1)", "2025-03-14 10:00", nine, []string{"columns", "time,bearing"}},
		{"time", "2025-03-14 11:00", nine, []string{"zone", "+02:00"}},
		{"time", "2025-03-14 02:00 PDT", nine, []string{"zone", "Europe/Paris"}},
		{"time", "2025-03-14 17:00 CST", nine, []string{"zone", "Asia/Shanghai"}},
		{"Time (UTC)", "2025-03-14 09:00", nine, []string{"zone", "Europe/Paris"}},
		{"time", "1741942800", "1741942800 s", []string{"zone", "Europe/Paris"}},
	} {
		log, _, err := readText(c.title+",bearing\n"+c.cell+",45\n", options(t, c.flags...))
		if err != nil {
			t.Errorf("%s under %s: %v", c.cell, c.title, err)
		} else if got := log.timeOf(0); got != c.want {
			t.Errorf("%s under %s is %s, want %s", c.cell, c.title, got, c.want)
		}
	}
	for name, want := range map[string]string{"iso_ordinal.csv": nine, "iso_basic_minutes.csv": nine, "short_date.rep": "2008-03-14T09:00:00Z"} {
		if got := mustRead(t, loadCase(t, "replay/"+name), Options{}).timeOf(0); got != want {
			t.Errorf("%s starts at %s, want %s", name, got, want)
		}
	}
	london := options(t, "zone", "Europe/London")
	mustRefuse(t, "time,bearing\n2025-366T09:00Z,45\n", Options{}, "is not a time")
	mustRefuse(t, "Time (BST),bearing\n2025-07-01 10:00,45\n", Options{}, "give -zone")
	mustRefuse(t, "time,bearing\n2025-12-01 10:00 BST,45\n", london, "was not on BST")
	mustRefuse(t, "time,bearing\n2025-03-30 01:30,45\n", london, "skipped 2025-03-30 01:30")
	mustRefuse(t, "time,bearing\n0.375,45\n0.3757,46\n0.3764,47\n", Options{}, "-time-unit excel")
}

func TestTimesOfDayTakeTheirOffsetFromAnotherFile(t *testing.T) {
	o := options(t, "zone", "Pacific/Auckland")
	logs, err := ReadAll([]Input{
		{Name: "a", Reader: strings.NewReader("time,bearing\n22:10,45\n22:11,46\n")},
		{Name: "b", Reader: strings.NewReader("time,x,y\n2025-01-14T09:00:00Z,0,0\n")},
	}, &o, new(Notes))
	if err != nil {
		t.Fatal(err)
	}
	if got := Calendar.Format(logs[0].Records[0].Time); got != "2025-01-14T09:10:00Z" {
		t.Errorf("the first time is %s", got)
	}
}

// Logs are written in local time by the standard library, on and about the nights when clocks change.
func TestClockChanges(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, c := range [][2]string{
		{"Europe/London", "2025-03-30T01:00:00Z"}, {"Europe/Berlin", "2025-10-26T01:00:00Z"},
		{"America/New_York", "2024-03-10T07:00:00Z"}, {"America/Los_Angeles", "2024-11-03T09:00:00Z"}, {"Australia/Sydney", "2025-04-05T16:00:00Z"},
	} {
		zone, _ := time.LoadLocation(c[0])
		change, _ := time.Parse(time.RFC3339, c[1])
		for trial := range 40 {
			step, positions := time.Duration(2+random.IntN(200))*time.Second, trial%2 == 0
			start := change.Add(-time.Duration(3+random.IntN(50))*step + time.Duration(random.Int64N(int64(step/time.Second)))*time.Second)
			crosses := trial%4 != 3
			if !crosses { // in the second pass of a repeated hour, and on beyond it
				start = change.Add(max(0, time.Hour-30*step))
			}
			const n = 60
			text := rows(map[bool]string{true: "time,bearing,x_m,y_m", false: "time,bearing,-,-"}[positions], n, func(i int) string {
				at := time.Duration(i) * step
				return fmt.Sprintf("%s,%d,%.1f,%.1f", start.Add(at).In(zone).Format(time.DateTime), 40+i, 3*random.NormFloat64(), 5*at.Seconds())
			})
			for i, r := range mustRead(t, text, options(t, "zone", c[0])).Records {
				if want := start.Add(time.Duration(i) * step); !r.Time.UTC().Equal(want) {
					t.Fatalf("in %s, row %d is at %v, want %v:\n%s", c[0], i+1, r.Time.UTC(), want, text)
				}
			}
			if crosses {
				mustRefuse(t, text, Options{}, "give -zone")
				if _, err := readStream(strings.NewReader(text), new(Options)); err == nil {
					t.Errorf("live, the change in %s is not seen:\n%s", c[0], text)
				}
			}
		}
	}
}

func TestClockChangesThatNoZoneMends(t *testing.T) {
	for _, name := range []string{"tables/dst_fall.csv", "tables/dst_spring.csv"} {
		header, body, _ := strings.Cut(loadCase(t, name), "\n")
		lines := strings.Split(strings.TrimSpace(body), "\n")
		for _, row := range []func(i int) string{
			func(i int) string { return lines[len(lines)-1-i] },                                // the newest first
			func(i int) string { return lines[i][11:strings.Index(lines[i], ",50")] + ",,,," }, // no dates or positions
			func(i int) string { // seconds since midnight
				at, _ := time.Parse(time.TimeOnly, lines[i][11:19])
				return fmt.Sprint(at.Hour()*3600+at.Minute()*60+at.Second(), lines[i][19:])
			},
		} {
			text, o := rows(header, len(lines), row), Options{}
			if !strings.HasPrefix(row(0), "2025-") {
				o = options(t, "zone", "Europe/London")
			}
			mustRefuse(t, text, o, "the clock changes")
		}
	}
}

func TestClockChangeWithinABreak(t *testing.T) {
	for _, name := range []string{"tables/dst_fall.csv", "tables/dst_spring.csv"} {
		lines := strings.SplitAfter(loadCase(t, name), "\n")
		text := strings.Join(append(lines[:44], lines[58:]...), "")
		mustRefuse(t, text, Options{}, "give -zone")
		if log := mustRead(t, text, options(t, "zone", "Europe/London")); log.Records[len(log.Records)-1].Time-log.Records[0].Time != 40*Minute {
			t.Errorf("%s ends at %s", name, log.timeOf(len(log.Records)-1))
		}
	}
}

func TestWhatIsNoClockChange(t *testing.T) {
	log := func(seconds, metres func(i int) int) string {
		return rows("time,bearing,x_m,y_m", 40, func(i int) string {
			return fmt.Sprintf("%s,45,0,%d", (clock.Day + 9*Hour + Time(seconds(i))*Second).UTC().Format(time.DateTime), metres(i))
		})
	}
	sail := func(seconds func(int) int) string { return log(seconds, func(i int) int { return 5 * seconds(i) }) }
	gap := func(i int) int { return 30*i + i/20*3600 }
	for name, text := range map[string]string{
		"an hour's silence, under way":    sail(gap),
		"an hour's silence, at anchor":    log(gap, func(i int) int { return i % 3 }),
		"an hour's silence, on a circuit": rows("time,bearing,x_m,y_m", 40, func(i int) string { return fmt.Sprintf("%d,%d,0,%d", gap(i), gap(i)/90, 150*i) }),
		"two parts in the wrong order":    sail(func(i int) int { return 30*i - i/20*3600 }),
		"one mistyped hour":               log(func(i int) int { return 30*i + map[bool]int{true: 3600}[i == 20] }, func(i int) int { return 150 * i }),
	} {
		if _, _, err := readText(text, Options{}); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestLiveLogStopsOnceItsTimesShowThemselves(t *testing.T) {
	text := rows("time,bearing", 100, func(i int) string { return fmt.Sprint(hhmm(14*60+45+i), ",45") })
	if records, err := readStream(strings.NewReader(text), new(Options)); err == nil || !strings.Contains(err.Error(), "-time-unit hhmm") || len(records) > 16 {
		t.Errorf("after %d records, the error is %v", len(records), err)
	}
}
