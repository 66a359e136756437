package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A liveRun is the command with pipes to and from it.
type liveRun struct {
	*exec.Cmd
	in     io.WriteCloser
	out    io.ReadCloser
	lines  *bufio.Reader
	stderr strings.Builder
}

func startLive(t *testing.T, flags ...string) *liveRun {
	t.Helper()
	l := &liveRun{Cmd: exec.CommandContext(t.Context(), trackPath, slices.Concat(quickFlags, flags, []string{"-"})...)}
	var inErr, outErr error
	l.in, inErr = l.StdinPipe()
	l.out, outErr = l.StdoutPipe()
	l.lines, l.Stderr = bufio.NewReader(l.out), &l.stderr
	if err := l.Start(); err != nil || inErr != nil || outErr != nil {
		t.Fatal(err, inErr, outErr)
	}
	watchdog := time.AfterFunc(2*time.Minute, func() { _ = l.Process.Kill() })
	t.Cleanup(func() { watchdog.Stop() })
	return l
}

func (l *liveRun) readLine(t *testing.T) string {
	t.Helper()
	line, err := l.lines.ReadString('\n')
	if err != nil {
		t.Fatalf("read %q, then %v", line, err)
	}
	return line
}

func TestRunAnswersEachRowAsItArrives(t *testing.T) {
	v := newVoyage()
	for name, c := range map[string]struct {
		header string
		row    func(moment) string
	}{
		"table":  {planeHeader + "\n", func(m moment) string { return m.planeRow() + "\n" }},
		"CR":     {planeHeader + "\r", func(m moment) string { return m.planeRow() + "\r" }},
		"Replay": {"", func(m moment) string { return m.replayOwnship() + "\n" + m.replaySensor("Bow S1") + "\n" }},
	} {
		t.Run(name, func(t *testing.T) {
			l := startLive(t, "-format", "jsonl")
			fmt.Fprint(l.in, c.header)
			for i := range 5 {
				fmt.Fprint(l.in, c.row(v.at(float64(20*i))))
				l.readLine(t) // It blocks if the estimate is held back.
			}
			l.in.Close()
			if err := l.Wait(); err != nil || !strings.Contains(l.stderr.String(), "5 bearings") {
				t.Errorf("%v:\n%s", err, &l.stderr)
			}
		})
	}
}

func TestRunSkipsALateRow(t *testing.T) {
	v := newVoyage()
	log := editLine(v.plane(), 30, func(row string) string { return v.at(110).planeRow() + "\n" + row })
	if runStream(t, log).succeeds("standard input:30: skipped a late row", "1 row not used: late").stdout != runLog(t, v.plane()).stdout {
		t.Error("the late row changed the estimates")
	}
}

func TestRunSurvivesAMistypedTime(t *testing.T) {
	v := newVoyage()
	for name, c := range map[string]struct{ log, right, wrong string }{
		"seconds":     {v.plane(), "560,", "56000,"},
		"Replay year": {v.write("", func(m moment) string { return m.replayOwnship() + "\n" + m.replaySensor("Bow S1") }), "240314 235440", "250314 235440"},
		"AM for PM": {v.write(planeHeader, func(m moment) string {
			return fmt.Sprintf("%s,%.6f,%s", m.clock.Format(time.TimeOnly), m.bearing, m.planeOwnship())
		}), "23:54:40", "11:54:40"},
	} {
		t.Run(name, func(t *testing.T) {
			mistyped, without := "", ""
			for line := range strings.Lines(c.log) {
				if rest, ok := strings.CutPrefix(line, c.right); ok {
					mistyped += c.wrong + rest
				} else {
					mistyped, without = mistyped+line, without+line
				}
			}
			if runStream(t, mistyped).succeeds("skipped a", "1 row not used").stdout != runStream(t, without).stdout {
				t.Error("the row changed the live estimates")
			}
			if runLog(t, mistyped).succeeds("1 row not used: a time far from").stdout != runLog(t, without).stdout {
				t.Error("the row changed the file's estimates")
			}
		})
	}
}

func TestRunKeepsAFarWaypoint(t *testing.T) {
	v := newVoyage()
	v.steady = true
	log := v.at(0).replayOwnship() + "\n" + v.at(9000).replayOwnship() + "\n" + v.write("", func(m moment) string { return m.replaySensor("Bow") })
	runLog(t, log).succeeds("91 bearings")
	runStream(t, log).succeeds("91 bearings")
}

func TestRunFollowsARealGap(t *testing.T) {
	lines := strings.SplitAfter(newVoyage().plane(), "\n")
	log := strings.Join(slices.Concat(lines[:10], lines[30:70], lines[91:]), "")
	if got := runStream(t, log).succeeds("50 bearings"); got.stdout != runLog(t, log).stdout || strings.Contains(got.stderr, "skipped") {
		t.Errorf("standard input gives other estimates than the file:\n%s", got.stderr)
	}
}

func TestRunAnswersAtOnceAfterARealGap(t *testing.T) {
	lines, run := strings.SplitAfter(newVoyage().plane(), "\n"), startLive(t)
	if _, err := io.WriteString(run.in, strings.Join(lines[:10], "")+lines[30]); err != nil {
		t.Fatal(err)
	}
	var last string
	for range 11 {
		last = run.readLine(t)
	}
	if !strings.HasPrefix(last, "580,") {
		t.Errorf("the last row is %q", last)
	}
	if err := errors.Join(run.in.Close(), run.Wait()); err != nil {
		t.Error(err)
	}
}

func TestRunStartsAgainWhenTheClockStaysBack(t *testing.T) {
	v := newVoyage()
	log := withCell(v.plane(), 2, 0, "90000")
	got := runStream(t, log).succeeds("standard input:7: the clock has gone back from 90000 s to 100 s", "4 rows not used: late", "86 bearings")
	checkWithin(t, "the final range", lastRow(got.rows()).number(t, "range_m"), v.finalRange(), 0.03)
	runLog(t, log).succeeds("90 bearings", "log.txt:2")

	// A stretch that is sent again is only late.
	lines := strings.SplitAfter(v.plane(), "\n")
	again := strings.Join(slices.Concat(lines[:80], lines[1:]), "")
	if got := runStream(t, again).succeeds("78 rows not used: late"); strings.Contains(got.stderr, "again") {
		t.Error("tracking started again")
	}
}

func TestRunEndsCleanlyOnAnInterrupt(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a test cannot send an interrupt on Windows")
	}
	log := newVoyage().plane()
	want := runLog(t, log).succeeds().stdout
	page := filepath.Join(t.TempDir(), "run.html")
	l := startLive(t, "-report", page)
	fmt.Fprint(l.in, log+"1820,338.9,5000,5700,6,1") // half a row
	var got string
	for range strings.Count(want, "\n") {
		got += l.readLine(t)
	}
	if err := l.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	rest, _ := io.ReadAll(l.lines)
	if err := l.Wait(); err != nil || got+string(rest) != want || !strings.Contains(l.stderr.String(), "91 bearings") {
		t.Errorf("%v; it went on to write %q, and:\n%s", err, rest, &l.stderr)
	}
	if !strings.Contains(readFile(t, page), "</html>") {
		t.Error("the report is not whole")
	}
}

// endlessRow is row i of a log at 1 Hz, in which the ownship sails to and fro
// near a buoy: 19 minutes straight, then one minute in a half circle.
func endlessRow(i int) string {
	const speed, straight, turning = 6, 1140, 60
	const radius = speed * turning / math.Pi
	since := float64(i % (straight + turning))
	course := 0.3 + max(0, since-straight)*speed/radius
	along, across := geo.Polar(0.3, speed*(min(since, straight)-straight/2)), geo.Polar(course-math.Pi/2, radius)
	position, velocity := r2.Add(along, across), geo.Polar(course, speed)
	if i/(straight+turning)%2 == 1 {
		position, velocity = r2.Scale(-1, position), r2.Scale(-1, velocity)
	}
	bearing := units.Compass(geo.Direction(r2.Sub(r2.Vec{X: 9000, Y: 7000}, position)))
	return fmt.Sprintf("%d,%.3f,%.2f,%.2f,%.4f,%.4f\n", i, bearing, position.X, position.Y, velocity.X, velocity.Y)
}

func TestRunEndsCleanlyOnAClosedPipe(t *testing.T) {
	l := startLive(t)
	fmt.Fprint(l.in, planeHeader+"\n"+endlessRow(0))
	l.readLine(t)
	l.out.Close()
	for i := 1; ; i++ {
		if _, err := fmt.Fprint(l.in, endlessRow(i)); err != nil {
			break
		}
	}
	if err := l.Wait(); err != nil || l.stderr.Len() > 0 {
		t.Errorf("%v:\n%s", err, &l.stderr)
	}
}

func TestRunMemoryLevelsOff(t *testing.T) {
	l := startLive(t, "-format", "jsonl")
	status := fmt.Sprintf("/proc/%d/status", l.Process.Pid)
	if _, err := os.Stat(status); err != nil {
		t.Skip("this system has no /proc to show a process's memory")
	}
	const early, late = 30_000, 400_000
	go func() {
		w := bufio.NewWriter(l.in)
		fmt.Fprintln(w, planeHeader)
		for i := range late {
			fmt.Fprint(w, endlessRow(i))
		}
		w.Flush()
	}()
	resident := func(rows int) (kilobytes int) {
		for range rows {
			l.readLine(t)
		}
		_, rest, _ := strings.Cut(readFile(t, status), "VmRSS:")
		if _, err := fmt.Sscan(rest, &kilobytes); err != nil {
			t.Fatal(err)
		}
		return kilobytes
	}
	before, after := resident(early), resident(late-early)
	l.in.Close()
	if err := l.Wait(); err != nil || after > before+8000 {
		t.Errorf("memory went from %d kB to %d kB (%v)", before, after, err)
	}
}
