package scenario

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/util/tomlfile"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

func sensorKeys() []string { return []string{"sigma", "bias", "wild", "dropout", "gaps"} }

func readSensor(t tomlfile.Table, duration float64) Sensor {
	t.Require("sigma")
	sensor := Sensor{
		Noise:    degrees.read(t, "sigma", 1e-6*units.Degree, 45*units.Degree),
		Bias:     degrees.read(t, "bias", 0, 45*units.Degree),
		Outliers: plain.read(t, "wild", 0, 1),
		Dropout:  plain.read(t, "dropout", 0, 1),
	}
	for _, gap := range t.Tables("gaps", "start", "end") {
		gap.Require("start", "end")
		start := seconds.read(gap, "start", 0, duration)
		sensor.Gaps = append(sensor.Gaps, Span{start, seconds.read(gap, "end", start, duration)})
	}
	if len(sensor.Gaps) > maxGaps {
		t.Failf("gaps", "holds %d gaps, above the limit of %d", len(sensor.Gaps), maxGaps)
	}
	return sensor
}

// readObservers returns the observers beside the ownship, whose step is theirs
// unless they state one.
func readObservers(top tomlfile.Table, s Scenario) []Observer {
	var observers []Observer
	names, steps := []string{ownshipName}, s.Duration/s.Step
	for i, t := range top.Tables("observer", append([]string{"name", "position", "legs", "start", "step"}, sensorKeys()...)...) {
		t.Require("position")
		o := Observer{
			Name:   t.Text("name", defaultName(i)),
			Start:  seconds.read(t, "start", 0, s.Duration),
			Step:   cmp.Or(seconds.read(t, "step", minStep, maxTime), s.Step),
			Route:  readRoute(t, s.Duration, true),
			Sensor: readSensor(t, s.Duration),
		}
		switch steps += (s.Duration - o.Start) / o.Step; {
		case !isPlainName(o.Name):
			t.Failf("name", "must start with a letter, and have at most %d letters, digits, spaces, - and _", maxName)
		case slices.Contains(names, strings.ToLower(o.Name)):
			t.Failf("name", "is %q, which is taken", o.Name)
		case r2.Norm(r2.Sub(o.Position, s.Target.Position)) < 1:
			t.Failf("position", "must be at least 1 m from the target's")
		case steps > maxSteps:
			t.Failf("step", "brings the steps of all observers to %.0f, above the limit of %d", steps, maxSteps)
		}
		observers, names = append(observers, o), append(names, strings.ToLower(o.Name))
	}
	if len(observers) >= filter.MaxSensors {
		top.Failf("observer", "stands %d times, above the limit of %d", len(observers), filter.MaxSensors-1)
	}
	return observers
}

// defaultName names the i-th observer beside the ownship.
func defaultName(i int) string { return "observer" + strconv.Itoa(i+1) }

const maxName = 40

// isPlainName reports whether a name can stand unquoted in a log, and be text
// to a spreadsheet.
func isPlainName(name string) bool {
	runes := []rune(name)
	odd := func(r rune) bool {
		return !unicode.In(r, unicode.Letter, unicode.Mark, unicode.Digit) && !strings.ContainsRune(" -_", r)
	}
	return len(runes) > 0 && len(runes) <= maxName && unicode.IsLetter(runes[0]) && !slices.ContainsFunc(runes, odd)
}
