package logfile

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/logpolar-go/logpolar/internal/dev/testenv"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// readText reads a whole log, and returns it with its notes.
func readText(text string, o Options) (*Log, string, error) {
	var notes Notes
	logs, err := ReadAll([]Input{{Name: "log", Reader: strings.NewReader(text)}}, &o, &notes)
	if err == nil && len(logs) == 0 {
		err = fmt.Errorf("no records: %q", notes.Lines())
	}
	if err != nil {
		return nil, "", err
	}
	return logs[0], strings.Join(notes.Lines(), "\n"), nil
}

func mustRead(t *testing.T, text string, o Options, phrases ...string) *Log {
	t.Helper()
	log, notes, err := readText(text, o)
	if err != nil {
		t.Fatal(err)
	}
	for _, phrase := range phrases {
		if !strings.Contains(notes, phrase) {
			t.Errorf("the notes lack %q:\n%s", phrase, notes)
		}
	}
	return log
}

func mustRefuse(t *testing.T, text string, o Options, phrase string) {
	t.Helper()
	if _, _, err := readText(text, o); err == nil || !strings.Contains(err.Error(), phrase) {
		t.Errorf("the error is %v, want one with %q, for:\n%.200s", err, phrase, text)
	}
}

func load(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func loadCase(t *testing.T, name string) string { return load(t, "../../../testdata/cases/"+name) }

func (l *Log) timeOf(i int) string { return l.Clock.Format(l.Records[i].Time) }

func closeTo(radians, degrees float64) bool {
	return math.Abs(math.Remainder(units.Degrees(radians)-degrees, 360)) < 1e-6
}

func TestFieldNotes(t *testing.T) {
	for _, c := range []struct {
		name, text string
		group      []string
		want       string // of the last record
	}{
		{"no times", "x,y,bearing\n0,0,45\n100,0,315\n", nil, "100 0 untimed"},
		{"sigloc", "Date,Observers,GID,Time,Easting,Northing,Azimuth\n5/13/2011,AB,1,1105,426100,5221000,45\n5/13/2011,AB,2,1320,426500,5221000,315\n",
			nil, "426500 5.221e+06 2011-05-13T13:20:00Z contact 2"},
		{"razimuth", "indiv,obs_id,date,utm_x,utm_y,azimuth,prior_r\nA,7,2016-05-13,426100,5221000,45,900\nA,8,2016-05-14,426500,5221000,315,900\n",
			[]string{"indiv", "obs_id"}, "426500 5.221e+06 2016-05-14T00:00:00Z contact 8 group A/8"},
		{"a date written once", "Date,Time,Tag,X,Y,Az\n2020-06-01,9:00,12,0,0,45\n,9:10,12,100,0,315\n",
			[]string{"date", "3"}, "100 0 2020-06-01T09:10:00Z group 2020-06-01/12"},
		{"a blank time", "Time,X,Y,Az\n9:00,0,0,45\n,100,0,315\n", nil, "100 0 untimed"},
		{"a faulty time", "Time,X,Y,Az\n9:00,0,0,45\ndusk,100,0,315\n", nil, "100 0 untimed"},
		{"a 12-hour clock", "Time,X,Y,Az\n12:40,0,0,45\n12:50,0,0,45\n12:55,0,0,45\n1:05,100,0,315\n", nil, "100 0 untimed"},
		{"rows in their own order", "Time,X,Y,Az\n9:00,0,0,45\n9:10,5,0,45\n8:00,100,0,315\n", nil, "100 0 08:00:00"},
		{"a station beside an estimate", "Station,X,Y,Station X,Station Y,Bearing,Actual Easting,Actual Northing\nHill,1,2,30,40,45,500,600\n",
			nil, "30 40 untimed observer Hill truth {500 600}"},
	} {
		t.Run(c.name, func(t *testing.T) {
			log := mustRead(t, c.text, Options{Field: true, Group: c.group})
			r := log.Records[len(log.Records)-1]
			got := fmt.Sprint(r.Position.X, r.Position.Y, " ", map[bool]string{true: "untimed", false: log.Clock.Format(r.Time)}[r.Untimed])
			for _, name := range [][2]string{{"contact", r.Contact}, {"group", r.Group}, {"observer", r.Observer}} {
				if name[1] != "" {
					got += " " + name[0] + " " + name[1]
				}
			}
			if r.Truth != nil {
				got += fmt.Sprint(" truth ", r.Truth.Position)
			}
			if got != c.want || log.UnitGuessed {
				t.Errorf("got %s, want %s; UnitGuessed is %v", got, c.want, log.UnitGuessed)
			}
		})
	}
}

func TestFieldFaults(t *testing.T) {
	field := Options{Field: true}
	log := mustRead(t, "x,y,bearing\n0,0,45\n50,0,378\n100,0,315\n\nTotal,3,\n", field, `1 row not used: column "bearing": "378" is out of range (log:3)`)
	if len(log.Records) != 2 || !log.Timeless {
		t.Errorf("%d records; Timeless is %v", len(log.Records), log.Timeless)
	}
	mustRefuse(t, "x,y,bearing\n0,0,45\n", Options{}, "no time column")
	mustRefuse(t, "x,y,bearing\n0,0,45\n", Options{Field: true, Group: []string{"tag"}}, `-group names "tag", but the columns are "x"`)
	mustRefuse(t, "x,y,bearing\n-53.9801,48.3495,45\n-53.9824,48.3498,315\n", field, "-columns lon=1,lat=2")
}

func TestGridUnits(t *testing.T) {
	for _, c := range []struct {
		row                 string
		o                   Options
		guessed, geographic bool
	}{
		{"10,20", Options{}, true, false},
		{"10,20", Options{Still: true}, false, false},
		{"426100,5221000", Options{}, false, false},
		{"-53.9801,48.3495", Options{}, false, true},
		{"-53.9801,48.3495", Options{LengthUnit: 1000}, false, false},
	} {
		log := mustRead(t, "time,Easting,Northing,bearing\n0,"+c.row+",45\n", c.o)
		if log.UnitGuessed != c.guessed || log.Geographic != c.geographic {
			t.Errorf("%s with %+v gives %+v", c.row, c.o, *log.File)
		}
	}
}

func TestDegreesSurviveASlip(t *testing.T) {
	text := "Easting,Northing,Azimuth\n53.9801,48.3495,10\n" + strings.Repeat("-53.9801,48.3495,45\n", 5)
	if !mustRead(t, text, Options{Field: true}, "hold degrees").Geographic {
		t.Error("one lost minus sign made metres of the rest")
	}
}

func TestObserversAreNotNames(t *testing.T) {
	for name, second := range map[string]string{"tables/two_ships.csv": "BRAVO", "tables/two_stations.csv": "South"} {
		log := mustRead(t, loadCase(t, name), Options{})
		if r := log.Records[1]; r.Observer != second || r.Source != log.Records[0].Source || log.HasNames || !log.HasObservers {
			t.Errorf("%s: the second record is from %q, in %+v", name, r.Observer, *log.File)
		}
	}
}

func TestOfSeveralTitlesTheObserversIsTheOneThatVaries(t *testing.T) {
	for _, titles := range []string{"Station,Buoy", "Station,Channel", "Buoy,Site"} {
		log := mustRead(t, "time,"+titles+",x_m,y_m,bearing\n0,7,A,0,0,45\n0,7,B,900,0,315\n", Options{})
		if got := log.Records[1].Observer; got != "B" {
			t.Errorf("%s: the second observer is %q", titles, got)
		}
	}
}

func TestBuoyIsTheObserver(t *testing.T) {
	log := mustRead(t, loadCase(t, "fixes/buoy_columns.csv"), Options{})
	if r := log.Records[0]; !closeTo(r.Position.Y, 44.5) || !closeTo(r.Position.X, -30.25) || !closeTo(r.Bearing, 10.2) || r.Truth != nil {
		t.Errorf("the first record is %+v", r)
	}
}

func TestHareSamples(t *testing.T) {
	o := Options{Field: true, Group: []string{"Date", "Frequency"}}
	trials := mustRead(t, load(t, testenv.Sample(t, "hares/collar_trials.csv")), o)
	if r := trials.Records[0]; trials.timeOf(0) != "2018-05-25T15:01:39Z" || r.Group != "2018-05-25/149.594" || r.Truth.Position.X != 369617 {
		t.Errorf("the first trial is %+v", r)
	}
	season := mustRead(t, load(t, testenv.Sample(t, "hares/season_2019.csv")), o, `"378" is out of range`, "hold degrees")
	groups := map[string]bool{}
	for _, r := range season.Records {
		groups[r.Group] = true
	}
	if len(season.Records) != 2021 || len(groups) != 674 || !closeTo(season.Records[0].Position.X, -53.98013) || season.timeOf(0) != "2019-05-11T09:51:00Z" {
		t.Errorf("%d records in %d groups, from %s", len(season.Records), len(groups), season.timeOf(0))
	}
}
