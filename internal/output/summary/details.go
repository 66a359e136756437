package summary

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// Events tells what else the user should know of the track.
func (c Contact) Events() (lines []string) {
	add := func(format string, args ...any) { lines = append(lines, fmt.Sprintf(format, args...)) }
	if c.Status != filter.OK && c.Statuses[filter.OK] > 0 {
		add("It was last ok at %s, at %s.", c.clock(c.LastOK.Clock), c.place(&c.LastOK))
	}
	if _, several := c.Since[filter.ReasonSeveralTargets]; !several && c.Scatter.Excessive() && !c.Options.Settings.EstimateBearingNoise && c.OwnNoise == 0 {
		add("The bearings scatter more than -sigma allows, which can pass for a manoeuvre: raise it, or leave it out for auto to estimate.")
	}
	if at, ok := c.Since[filter.ReasonTargetManoeuvre]; ok {
		add("A manoeuvre by the target was first reported at %s.", c.clock(at))
	}
	if at, ok := c.Since[filter.ReasonNonGaussian]; ok {
		add("From %s a turn was too much for this filter%s.", c.clock(at), c.excess())
	}
	switch c.Last.Side {
	case tma.Unresolved:
		add("The mirror bearing is unresolved: the target may instead be on %s.", units.Direction(c.Last.Ghost))
	case tma.Resolved:
		if c.Options.Smooth {
			add("The mirror bearing was resolved.")
		} else {
			add("The mirror bearing was resolved at %s.", c.clock(c.ResolvedAt))
		}
	}
	return append(lines, c.ifStill()...)
}

// A Metric is one of the four measures of non-Gaussianity.
type Metric struct {
	Name string
	Of   func(filter.Metrics) float64
}

// Metrics lists them, those with no unit first.
func Metrics() []Metric {
	return []Metric{
		{"skewness", func(m filter.Metrics) float64 { return m.Skewness }},
		{"kurtosis", func(m filter.Metrics) float64 { return m.Kurtosis }},
		{"M3", func(m filter.Metrics) float64 { return m.M3 }},
		{"M4", func(m filter.Metrics) float64 { return m.M4 }},
	}
}

// Exceeded reports whether this metric alone is above its threshold.
func (m Metric) Exceeded(value, thresholds filter.Metrics) bool {
	return filter.Metrics{M3: m.Of(value)}.Exceeds(filter.Metrics{M3: m.Of(thresholds)})
}

// excess names the metrics that passed their thresholds.
func (c Contact) excess() (text string) {
	limits := c.Options.Settings.Thresholds
	for _, m := range Metrics() {
		if m.Exceeded(c.WorstTurn, limits) {
			text += fmt.Sprintf("; %s reached %.3g, above its threshold of %.3g", m.Name, m.Of(c.WorstTurn), m.Of(limits))
		}
	}
	return text
}

// Scores sets the estimates against the truth, if the log has it.
func (c Contact) Scores() []string {
	s, r := &c.Score, &c.Score.Last
	if !r.HasTruth {
		return nil
	}
	name, side := "Truth", "outside"
	if c.Contact.Truth != "" {
		name += " (" + c.Contact.Truth + ")"
	}
	if r.Clock != c.Last.Clock {
		name += " at " + c.clock(r.Clock)
	}
	if r.IntervalHolds() {
		side = "inside"
	}
	truth := "true range " + c.Units.Length(r.TrueRange())
	if v := r.Truth.Velocity; !math.IsNaN(v.X) {
		truth += ", " + c.motion(geo.Direction(v)+r.Frame.At(r.Truth.Position).North, r2.Norm(v))
	}
	lines := []string{
		fmt.Sprintf("%s: %s.", name, truth),
		fmt.Sprintf("Range error %+.1f %%, with the truth %s the interval; position error %s.", 100*(r.Range()/r.TrueRange()-1), side, c.Units.Length(r.Miss())),
	}
	if s.OK > 0 {
		lines = append(lines, fmt.Sprintf("The interval held the truth in %d of %s; their RMS position error is %s.",
			s.InInterval, logfile.Count(s.OK, "ok row"), c.Units.Length(math.Sqrt(s.Squares/float64(s.OK)))))
	}
	return lines
}

// Noises states the filter, and the noises that it was told or estimated.
func (c Contact) Noises() string {
	s, e := &c.Options.Settings, &c.Last
	noise, wander := fmt.Sprintf("%.3g°", units.Degrees(s.BearingNoise)), fmt.Sprintf("%.3g m²/s³", s.ProcessNoise)
	if s.EstimateBearingNoise {
		noise = fmt.Sprintf("%.3g° (estimated)", units.Degrees(c.Noise))
	}
	if s.EstimateProcessNoise {
		wander = fmt.Sprintf("%.3g m²/s³ (estimated)", e.ProcessNoise)
	}
	switch c.OwnNoise {
	case 0:
	case c.Rows:
		noise = "as each row gives it"
	default:
		noise += ", or the accuracy given in " + logfile.Count(c.OwnNoise, "row")
	}
	name := c.Options.Estimator
	if c.Options.Smooth {
		name += ", smoothed"
	}
	if s.BiasError > 0 {
		noise += fmt.Sprintf("; bias error %.3g°", units.Degrees(s.BiasError))
	}
	if s.Still {
		return fmt.Sprintf("Filter %s, with the target still; bearing noise sigma %s.", name, noise)
	}
	return fmt.Sprintf("Filter %s; bearing noise sigma %s; process noise q %s.", name, noise, wander)
}

// FirstGuess states what the filter assumed before it had a bearing, if anything.
func (c Contact) FirstGuess() []string {
	s := &c.Options.Settings
	guess, speed := units.Length(s.Range).String(), units.Speed(s.MaxSpeed).String()
	if c.Units != units.Metric {
		guess, speed = c.Units.Length(s.Range), c.Units.Speed(s.MaxSpeed)
	}
	guess = fmt.Sprintf("First guess: range %s, range error %g", guess, s.RangeError)
	switch {
	case !s.Still:
		return []string{guess + ", vmax " + speed + "."}
	case s.NoFirstGuess:
		return nil
	}
	return []string{guess + "."}
}
