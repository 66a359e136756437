package contact

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// bothWays returns a log as a file and as a stream.
func bothWays(t *testing.T, text string, o Options) []*Log {
	t.Helper()
	file, err := Load([]logfile.Input{input(text)}, o)
	if err != nil {
		t.Fatal(err)
	}
	return []*Log{file, Follow(input(text), o, func(warning string) { t.Error(warning) })}
}

// collect returns a description of each sighting.
func collect(t *testing.T, log *Log, describe func(*Sighting) string) (all []string) {
	t.Helper()
	if err := log.Each(func(s *Sighting) error { all = append(all, describe(s)); return nil }); err != nil {
		t.Fatal(err)
	}
	return all
}

func TestObserversSplitALogOnlyIfThereAreSeveral(t *testing.T) {
	for name, c := range map[string]struct {
		row      func(i int) (time, station, x int, speed string)
		contacts int
	}{
		"stations at one time":      {func(i int) (int, int, int, string) { return i / 3 * 60, i % 3, i % 3 * 4000, "" }, 3},
		"stations in turn":          {func(i int) (int, int, int, string) { return i * 30, i % 2, i % 2 * 4000, "" }, 2},
		"ships in turn":             {func(i int) (int, int, int, string) { return i * 300, i % 2, i*1500 + i%2*5000, "5" }, 2},
		"a survey's stations":       {func(i int) (int, int, int, string) { return i * 600, i / 5, i / 5 * 3000, "0" }, 1},
		"a name for each row":       {func(i int) (int, int, int, string) { return i * 60, i, i * 300, "5" }, 1},
		"the targets' call signs":   {func(i int) (int, int, int, string) { return i / 2 * 60, i % 2, i / 2 * 300, "" }, 1},
		"the same from an aircraft": {func(i int) (int, int, int, string) { return i * 10, i % 3, i * 2000, "" }, 1},
		"a walker's round":          {func(i int) (int, int, int, string) { return i * 600, i % 3, i % 3 * 500, "" }, 1},
	} {
		t.Run(name, func(t *testing.T) {
			text := "time,station,x_m,y_m,vx_mps,vy_mps,bearing\n" + rows(30, func(i int) string {
				time, station, x, speed := c.row(i)
				return fmt.Sprintf("%d,S%d,%d,0,%s,%s,45\n", time, station, x, speed, strings.Repeat("0", len(speed)))
			})
			for _, log := range bothWays(t, text, Options{}) {
				if n := len(collect(t, log, func(*Sighting) string { return "" })); n != 30 || len(log.Contacts) != c.contacts || log.Named != (c.contacts > 1) {
					t.Errorf("live %t: %d sightings of %d contacts, named %t", log.Live, n, len(log.Contacts), log.Named)
				}
			}
		})
	}
}

func TestALiveLogStopsWhenASecondObserverJoins(t *testing.T) {
	text := "time,station,x_m,y_m,bearing\n" + rows(20, func(i int) string {
		return fmt.Sprintf("%d,A,0,0,45\n", i) + strings.Repeat(fmt.Sprintf("%d,B,900,0,10\n", i), i/10)
	})
	err := Follow(input(text), Options{}, nil).Each(func(*Sighting) error { return nil })
	if err == nil || !strings.Contains(err.Error(), "-fuse") {
		t.Errorf("got %v", err)
	}
}

func observed(s *Sighting) string {
	return fmt.Sprint(s.Contact.Name, " ", s.Time, " ", s.Sensor, s.Observer, " ", s.Frame.Position.X)
}

func TestFusingKeepsTheOrderOfTime(t *testing.T) {
	// The ship's bearings wait for its positions. Station C reports once, and B
	// gives its place once.
	const text = `time,ship,target,x_m,y_m,vx_mps,vy_mps,bearing
0,A,,0,0,5,0,
10,A,T,,,,,40
20,B,T,900,0,,,350
25,C,T,-700,0,,,60
30,B,U,,,,,300
40,A,,200,0,5,0,
50,B,T,,,,,351
`
	want := []string{"T 10 0A 50", "T 20 1B 900", "T 25 2C -700", "T 50 1B 900"}
	for _, log := range bothWays(t, text, Options{Fuse: true, Contact: "T"}) {
		if diff := cmp.Diff(want, collect(t, log, observed)); diff != "" {
			t.Errorf("live %t:\n%s", log.Live, diff)
		}
	}
}

func TestASilentPlatformDoesNotKeepBackTheOthers(t *testing.T) {
	text := "time,ship,x_m,y_m,bearing\n0,A,,,40\n" + rows(100, func(i int) string { return fmt.Sprintf("%d,B,900,0,350\n", 60*i) })
	in := &rowByRow{rows: strings.SplitAfter(text, "\n")}
	log := Follow(logfile.Input{Reader: in}, Options{Fuse: true}, nil)
	read := collect(t, log, func(*Sighting) string { return fmt.Sprintf("%03d", in.given) })
	if len(read) != 100 || read[0] > "015" || read[50] > "054" {
		t.Errorf("the sightings came after these rows: %v", read)
	}
}

// rowByRow gives one row for each read.
type rowByRow struct {
	rows  []string
	given int
}

func (r *rowByRow) Read(p []byte) (int, error) {
	r.given = min(r.given+1, len(r.rows))
	return strings.NewReader(r.rows[r.given-1]).Read(p)
}

func TestFusingFiles(t *testing.T) {
	file := func(name, text string) logfile.Input {
		return logfile.Input{Name: name, Reader: strings.NewReader(text)}
	}
	for name, inputs := range map[string][]logfile.Input{
		"a file each": {
			file("east.csv", "time,target,x_m,y_m,bearing\n5,T,900,0,350\n"), file("west.csv", "time,target,x_m,y_m,bearing\n0,T,0,0,40\n9,T,0,0,41\n"),
		},
		"a list of stations": {
			file("b.csv", "time,target,station,bearing\n0,T,west,40\n5,T,east,350\n9,T,west,41\n"), file("s.csv", "time,station,x_m,y_m\n0,east,900,0\n0,west,0,0\n"),
		},
	} {
		log, err := Load(inputs, Options{Fuse: true})
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff([]string{"T 0 0west 0", "T 5 1east 900", "T 9 0west 0"}, collect(t, log, observed)); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

func TestFieldNotesAreTakenFromWhereEachRowSays(t *testing.T) {
	const text = "time,day,x_m,y_m,bearing\n50,b,0,0,40\n50,b,300,0,20\n,a,90000,0,10\n10,c,5,0,\n20,a,100,0,5\n"
	log, err := Load([]logfile.Input{input(text)}, Options{Options: logfile.Options{Field: true, Group: []string{"day"}}})
	if err != nil {
		t.Fatal(err)
	}
	got := collect(t, log, func(s *Sighting) string { return fmt.Sprint(s.Record.Group, " ", s.Frame.Position.X) })
	if diff := cmp.Diff([][]string{{"a 100", "b 0", "b 300", "a 90000"}, {"b", "a", "c"}}, [][]string{got, log.Groups}); diff != "" {
		t.Error(diff)
	}
}
