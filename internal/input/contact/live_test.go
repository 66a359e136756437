package contact

import (
	"fmt"
	"strings"
	"testing"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// The tests of track run cover this package as a user meets it. These try the
// bounds on a live log's memory, which take thousands of rows and no tracker.

const header = "time,sensor,bearing_deg,x_m,y_m,vx_mps,vy_mps\n"

func fixAt(t int) string     { return fmt.Sprintf("%d,,,%d,0,5,0\n", t, 5*t) }
func bearingAt(t int) string { return fmt.Sprintf("%d,Bow,45,,,,\n", t) }
func bothAt(t int) string    { return fmt.Sprintf("%d,Bow,45,%d,0,5,0\n", t, 5*t) }

// rows returns a row for each second from 0 up to end.
func rows(end int, row func(int) string) string {
	var b strings.Builder
	for t := range end {
		b.WriteString(row(t))
	}
	return b.String()
}

// followAll returns the times of a live log's sightings, and its notes.
func followAll(t *testing.T, text string) (times []float64, notes string) {
	t.Helper()
	log := Follow(logfile.Input{Name: "log", Reader: strings.NewReader(header + text)}, Options{}, func(string) {})
	err := log.Each(func(s *Sighting) error {
		if s.Position.X != 5*s.Time {
			return fmt.Errorf("at %g s the ownship is at %v", s.Time, s.Position)
		}
		times = append(times, s.Time)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return times, strings.Join(log.Notes.Lines(), "\n")
}

func TestOnlyTheLatestBearingsWaitForNavigation(t *testing.T) {
	const end = maxWaiting + 100
	times, notes := followAll(t, rows(end, bearingAt)+rows(end, fixAt))
	if len(times) != maxWaiting || times[0] != 100 || !strings.Contains(notes, "100 rows not used") {
		t.Errorf("%d sightings from %g s; notes:\n%s", len(times), times[0], notes)
	}
}

func TestOnlyTheLatestFixesWaitForBearings(t *testing.T) {
	const keptFixes = 8192
	const end = 3 * keptFixes
	times, notes := followAll(t, rows(end, fixAt)+rows(end, bearingAt))
	if n := len(times); n < keptFixes || n > 2*keptFixes || !strings.Contains(notes, fmt.Sprintf("%d rows not used: before", end-n)) {
		t.Errorf("%d sightings; notes:\n%s", n, notes)
	}
}

func TestALongLogFollowsAClockThatIsReset(t *testing.T) {
	times, notes := followAll(t, rows(5000, bothAt)+rows(2000, bothAt))
	if len(times) != 5999 || times[5000] != 1001 || !strings.Contains(notes, "from 4999 s to 1001 s") {
		t.Errorf("%d sightings; notes:\n%s", len(times), notes)
	}
}
