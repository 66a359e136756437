package scenario

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// stations is of version 2. Users keep their files, so it must always read the same.
const stations = `version = 2
step = 10
duration = 100
[target]
position = [0, 5000]
still = true
[sensor]
sigma = 1
bias = 3
[[observer]]
name = "North Head"
position = [4000, 0]
start = 4
step = 25
sigma = 2
bias = 3
[[observer]]
position = [-3000, 1000]
legs = [{ course = 0, speed = 5 }]
sigma = 0.5
bias = 3
gaps = [{ start = 0, end = 75 }]
`

func parseStations(t *testing.T) Scenario {
	t.Helper()
	s, err := Parse([]byte(stations))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestANamesAccentMayBeACharacterOfItsOwn(t *testing.T) {
	if _, err := Parse([]byte(strings.Replace(stations, "North Head", "Cap Fre\u0301hel", 1))); err != nil {
		t.Error(err)
	}
}

func TestEachObserverKeepsItsOwnClock(t *testing.T) {
	run := parseStations(t).Simulate(1, 1)
	times, previous := map[string][]float64{}, 0.0
	for i, o := range run.Observations {
		name := run.Names[o.Sensor]
		times[name] = append(times[name], o.Time)
		place := []r2.Vec{{}, {X: 4000}, {X: -3000, Y: 1000 + 5*o.Time}}[o.Sensor]
		if o.Time < previous || o.Ownship.Position != place || run.Truth[i] != (filter.Cartesian{Position: r2.Vec{Y: 5000}}) {
			t.Errorf("row %d is %+v, of a target at %v", i, o, run.Truth[i])
		}
		previous = o.Time
	}
	want := map[string][]float64{
		"ownship": {0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100}, "North Head": {4, 29, 54, 79}, "observer2": {80, 90, 100},
	}
	if diff := cmp.Diff(want, times); diff != "" {
		t.Errorf("times (-want +got):\n%s", diff)
	}
	if s := run.Settings; !s.Still || math.Abs(units.Degrees(s.BiasError)-3) > 1e-12 {
		t.Errorf("the estimators are told %+v", s)
	}
}

func TestBiasIsSteadyAndEachSensorsOwn(t *testing.T) {
	s := parseStations(t)
	var first, again, other []float64
	for number := range 4000 {
		run := s.Simulate(1, number)
		miss := func(i int) float64 {
			sight := r2.Sub(run.Truth[i].Position, run.Observations[i].Ownship.Position)
			return units.Degrees(filter.WrapAngle(run.Observations[i].Bearing - math.Atan2(sight.X, sight.Y)))
		}
		first, other, again = append(first, miss(0)), append(other, miss(1)), append(again, miss(2))
	}
	for name, c := range map[string]struct{ got, want float64 }{
		"the ownship's variance":  {stat.Variance(first, nil), 9 + 1},
		"the other's variance":    {stat.Variance(other, nil), 9 + 4},
		"one sensor's covariance": {stat.Covariance(first, again, nil), 9},
		"two sensors' covariance": {stat.Covariance(first, other, nil), 0},
	} {
		if math.Abs(c.got-c.want) > 0.8 {
			t.Errorf("%s is %.2f, want %g", name, c.got, c.want)
		}
	}
}

func TestObserverRefusals(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{"North Head", "=1+1", "observer[1].name must start with a letter"},
		{"North Head", "Ownship", "is taken"},
		{`"North Head"`, "7", "must be text"},
		{"[4000, 0]", "[0, 5000]", "at least 1 m from the target's"},
		{"sigma = 2", "", "observer[1].sigma is missing"},
		{"duration = 100", "duration = 1.5e7", "above the limit"},
		{"still = true", `still = "yes"`, "must be true or false"},
		{"still = true", "still = true\nq = 1", "cannot both be given"},
		{"still = true", "still = false", "target.legs must hold at least one leg"},
	} {
		_, err := Parse([]byte(strings.Replace(stations, c.old, c.replacement, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: got %v, want %q", c.replacement, err, c.want)
		}
	}
}
