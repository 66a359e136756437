package logfile

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// rows writes a table with n rows.
func rows(header string, n int, row func(i int) string) string {
	lines := []string{header}
	for i := range n {
		lines = append(lines, row(i))
	}
	return strings.Join(lines, "\n") + "\n"
}

func hhmm(minutes int) int { return minutes/60%24*100 + minutes%60 }

func TestPackedTimes(t *testing.T) {
	times := func(format string, n int, at func(int) int) string {
		return rows("time,bearing", n, func(i int) string { return fmt.Sprintf(format+",45", at(i)) })
	}
	sailing := func(start, metresPerRow int) string {
		return rows("time,bearing,x_m,y_m,course,speed_mps", 20, func(i int) string { return fmt.Sprintf("%d,45,0,%d,0,5", start+i, i*metresPerRow) })
	}
	for _, c := range []struct{ name, text, last string }{
		{"title", loadCase(t, "tables/hhmm_title.csv"), "14:45:00"},
		{"date column", loadCase(t, "tables/hhmm_date.csv"), "2025-06-14T14:45:00Z"},
		{"four rows and a date", loadCase(t, "fixes/collar_hhmm.csv"), "2024-05-17T10:15:00Z"},
		{"positions", loadCase(t, "tables/hhmm_positions.csv"), "10:20:00"},
		{"leading zeros", times("%04d", 6, func(i int) int { return 905 + i }), "09:10:00"},
		{"thousands set apart", "date,time,bearing\n2025-06-14,1 405,45\n2025-06-14,1 406,45\n", "2025-06-14T14:06:00Z"},
		{"59 to 00", times("%d", 30, func(i int) int { return hhmm(14*60 + 3*i) }), "15:27:00"},
		{"midnight", times("%d", 30, func(i int) int { return hhmm(23*60 + 45 + i) }), "00:14:00"},
		{"HHMMSS from 59 to 00", times("%d", 30, func(i int) int { return 143000 + hhmm(10*i) }), "14:34:50"},
		{"DDHHMM from 59 to 00", times("%d", 30, func(i int) int { return 270000 + hhmm(14*60+3*i) }), "15:27:00"},
		{"DDHHMM by the speeds", sailing(140905, 300), "09:24:00"},
		{"DDHHMM by its title", "time (DDHHMM),bearing\n302350,45\n010010,45\n", "00:10:00"},
		{"seconds by the positions", rows("time,bearing,x_m,y_m", 60, func(i int) string { return fmt.Sprintf("%d,45,0,%d", 100+i, 5*i) }), "159 s"},
		{"speeds that show minutes", sailing(1405, 300), "14:24:00"},
		{"speeds that show seconds", sailing(1405, 5), "1424 s"},
		{"seconds from zero", times("%d", 40, func(i int) int { return i }), "39 s"},
		{"seconds by fifties", times("%d", 40, func(i int) int { return 100 + 50*i }), "2050 s"},
		{"seconds with zeros", times("%04d", 40, func(i int) int { return 100 + 10*i }), "490 s"},
		{"seconds beside a date", rows("date,time,bearing", 9, func(i int) string { return fmt.Sprintf("2025-06-14,%d,45", 34200+30*i) }), "34440 s"},
	} {
		t.Run(c.name, func(t *testing.T) {
			log := mustRead(t, c.text, Options{})
			if got := log.timeOf(len(log.Records) - 1); got != c.last || log.TimeUnitAssumed != (log.Clock == Seconds) {
				t.Errorf("the last time is %s, want %s; TimeUnitAssumed is %v", got, c.last, log.TimeUnitAssumed)
			}
		})
	}
	mustRefuse(t, times("%d", 30, func(i int) int { return 140000 + hhmm(10*i) }), Options{}, "-time-unit ddhhmm")
	days := mustRead(t, "time,bearing\n290900,45\n310900,45\n010930,45\n", Options{TimeUnit: "ddhhmm"}).Records
	if span := days[2].Time - days[0].Time; span != 72*Hour+30*Minute {
		t.Errorf("from 290900 to 010930 is %g s", span.Seconds())
	}
	open := times("%d", 40, func(i int) int { return 1405 + i })
	mustRefuse(t, open, Options{}, "-time-unit hhmm")
	if log := mustRead(t, open, Options{TimeUnit: "hhmm"}); log.timeOf(0) != "14:05:00" {
		t.Errorf("with the flag, the first time is %s", log.timeOf(0))
	}
}

// Whatever the start and the steps, each kind of time is read rightly or refused.
func TestPackedTimesAreNeverMisread(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	refused := map[bool]int{}
	for trial := range 600 {
		isClock, now, step, irregular := trial%2 == 0, 60+random.IntN(1200), 1+random.IntN(10), random.IntN(3)
		start, last := now, now
		text := rows("time,bearing", 15+random.IntN(40), func(int) string {
			last, now = now, now+step+random.IntN(1+irregular*step)
			if isClock {
				return fmt.Sprintf("%d,45", hhmm(last))
			}
			return fmt.Sprintf("%d,45", last)
		})
		want := Time(last-start) * map[bool]Time{true: Minute, false: Second}[isClock]
		if log, _, err := readText(text, Options{}); err != nil {
			refused[isClock]++
		} else if got := log.Records[len(log.Records)-1].Time - log.Records[0].Time; got != want {
			t.Fatalf("the log spans %g s, want %g:\n%s", got.Seconds(), want.Seconds(), text)
		}
	}
	if refused[true] > 60 || refused[false] > 15 {
		t.Errorf("of 300 each, %d logs of clock times and %d of seconds were refused", refused[true], refused[false])
	}
}

func TestMinutesAndSecondsAreToldFromHoursAndMinutes(t *testing.T) {
	// Each row adds 20 to the second field, and run metres at a logged 5 m/s.
	log := func(header string, start, n, run int) string {
		return rows(header, n, func(i int) string { return fmt.Sprintf("%02d:%02d,45,0,%d,0,5", start+i/3, i%3*20, run*i) })
	}
	const all, placed, reckoned = "time,bearing,x_m,y_m,course,speed_mps", "time,bearing,x_m,y_m,a,b", "time,bearing,a,b,course,speed_mps"
	for _, c := range []struct {
		name, text string
		step       Time
		noted      bool
	}{
		{"speeds that show seconds", log(all, 14, 20, 100), 20 * Second, false},
		{"speeds that show minutes", log(all, 0, 20, 6000), 20 * Minute, false},
		{"past 24", log(reckoned, 0, 90, 0), 20 * Second, false},
		{"from 35", log(reckoned, 35, 20, 0), 20 * Second, false},
		{"title", log("time (min:sec)"+reckoned[4:], 0, 20, 0), 20 * Second, false},
		{"title of hours", log("time (hh:mm)"+reckoned[4:], 0, 20, 0), 20 * Minute, false},
		{"from zero", log(reckoned, 0, 20, 0), 20 * Minute, true},
		{"a crawl", log(placed, 14, 20, 100), 20 * Minute, true},
		{"an afternoon", log(placed, 14, 20, 6000), 20 * Minute, false},
	} {
		got, notes, err := readText(c.text, Options{})
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		if step := got.Records[1].Time - got.Records[0].Time; step != c.step || strings.Contains(fmt.Sprint(notes), "-time-unit mmss") != c.noted {
			t.Errorf("%s: the step is %g s, and the notes are %v", c.name, step.Seconds(), notes)
		}
	}
	mustRefuse(t, log(reckoned, 22, 12, 0), Options{}, "-time-unit mmss")
}
