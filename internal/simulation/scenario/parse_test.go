package scenario

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/util/units"
)

// everyKey is of version 1. Users keep their files, so it must always read the same.
const everyKey = `version = 1
step = 0.5
duration = "1h 30min"

[ownship]
position = ["1km", -200]
legs = [
  { course = 350, speed = "10kn" },
  { start = "10min", course = 20, turn_time = 60 },
  { start = 1200, turn = -270 },
  { start = "30 minutes", speed = 2 },
]

[target]
range = "2nmi"
bearing = 90
q = 1e-4
wander = { course = 5, speed = 0.25, time = "5min" }

[[target.legs]]
velocity = [-3, 0]

[sensor]
sigma = "10mrad"
wild = 0.01
dropout = 0.2
gaps = [{ start = "40min", end = "45min" }]

[estimator]
range = "5km"
range_error = 0.8
vmax = "20kn"
q = "given"
sigma = "withheld"
`

var roughly = cmpopts.EquateApprox(1e-12, 1e-9)

func mustParse(t *testing.T, text string) Scenario {
	t.Helper()
	s, err := Parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestEveryKey(t *testing.T) {
	const degree, knot = units.Degree, units.Knot
	want := Scenario{
		Step: 0.5, Duration: 5400,
		Ownship: Route{r2.Vec{X: 1000, Y: -200}, []Leg{
			{Course: -10 * degree, Speed: 10 * knot},
			{Start: 600, TurnTime: 60, Course: 20 * degree, Speed: 10 * knot},
			{Start: 1200, Course: -250 * degree, Speed: 10 * knot},
			{Start: 1800, Course: -250 * degree, Speed: 2},
		}},
		Target: Target{Route{r2.Vec{X: 4704, Y: -200}, []Leg{{Course: -90 * degree, Speed: 3}}}, 1e-4, Wander{5 * degree, 0.25, 300}},
		Sensor: Sensor{Noise: 0.01, Outliers: 0.01, Dropout: 0.2, Gaps: []Span{{2400, 2700}}},
		Prior:  Prior{Range: 5000, RangeError: 0.8, MaxSpeed: 20 * knot, WithholdBearingNoise: true},
	}
	if diff := cmp.Diff(want, mustParse(t, everyKey), roughly); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestDefaults(t *testing.T) {
	text, _, _ := strings.Cut(everyKey, "[estimator]")
	want := Prior{Drawn: true, RangeError: 0.5, MaxSpeed: 10, WithholdProcessNoise: true}
	if got := mustParse(t, text).Prior; got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{"step =", "stepp =", `unknown key "stepp"`},
		{"[sensor]", "[sensors]", `unknown key "sensors"`},
		{"sigma = \"10", "sigm = \"10", `unknown key "sensor.sigm"`},
		{"course = 20", "coarse = 20", `unknown key "ownship.legs[2].coarse"`},
		{"time = \"5", "tim = \"5", `unknown key "target.wander.tim"`},
		{"end =", "stop =", `unknown key "sensor.gaps[1].stop"`},
		{"version = 1", "version = 3\nnovel = 1", "reads versions up to 2"},
		{"step = 0.5", "", "step is missing"},
		{"step = 0.5", "step = 0", "step is 0 s, but must be from 0.001"},
		{"step = 0.5", "step = nan", "step is NaN"},
		{"step = 0.5", "step = 0.001", "above the limit of 2000000"},
		{"step = 0.5", `step = "5km"`, `"5km" is not a time`},
		{`speed = "10kn"`, `speed = "10km"`, "ownship.legs[1].speed cannot be read"},
		{`, speed = "10kn"`, "", "ownship.legs[1].speed is missing"},
		{"course = 350", "course = 350, start = 5", "must be 0 on the first leg"},
		{"course = 350", "course = 350, turn_time = 5", "no meaning on the first leg"},
		{"start = 1200", "start = 630", "ownship.legs[3].start is 630 s, but must be from 660"},
		{"start = 1200", "start = 6000", "to 5400 s"},
		{"turn = -270", "turn = -270, course = 3", "turn and course cannot both be given"},
		{"[-3, 0]", "[-3]", "target.legs[1].velocity must be a pair"},
		{"[[target.legs]]", "[target.legs]", "target.legs must be an array of tables"},
		{"bearing = 90", "", "target.bearing is missing"},
		{"range = \"2nmi\"\nbearing = 90", "position = [1000, -200]", "at least 1 m from the ownship's"},
		{"dropout = 0.2", "dropout = 20", "sensor.dropout is 20, but must be from 0 to 1"},
		{`"10mrad"`, "-1", "sensor.sigma is -1°"},
		{`"5km"`, `"true"`, `not "truth", "drawn" or a length`},
		{`q = "given"`, "q = 1e-5", `estimator.q must be "given" or "withheld"`},
	} {
		_, err := Parse([]byte(strings.Replace(everyKey, c.old, c.replacement, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %q: got error %v, want %q", c.replacement, err, c.want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(everyKey))
	for _, name := range Names() {
		text, _ := Text(name)
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := Parse(data)
		if err != nil || s.Steps() > 20000 {
			return
		}
		run := s.Simulate(1, 1)
		if err := run.Settings.Validate(); err != nil {
			t.Error(err)
		}
		previous := math.Inf(-1)
		for _, o := range run.Observations {
			if err := o.Validate(previous); err != nil {
				t.Fatal(err)
			}
			previous = o.Time
		}
	})
}
