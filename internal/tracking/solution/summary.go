package solution

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A tally is what a track's rows add up to.
type tally struct {
	rows     int
	first    logfile.Time
	statuses [filter.TargetManoeuvre + 1]int
	ownNoise int // rows that state their own accuracy

	scatter     scatter
	resolved    bool
	resolvedAt  logfile.Time
	manoeuvreAt logfile.Time   // the first row with that status
	greatest    filter.Metrics // each at its own worst turn

	scored        Row // the last with a truth
	trusted, held int // rows that are ok and have a truth; those with it in the interval
	squares       float64
}

func (t *tally) count(r *Row) {
	e := &r.Estimate
	if t.rows++; t.rows == 1 {
		t.first = r.Clock
	}
	if t.statuses[e.Status]++; e.Status == filter.TargetManoeuvre && t.statuses[e.Status] == 1 {
		t.manoeuvreAt = r.Clock
	}
	if t.scatter.add(e); r.Side == tma.Resolved && !t.resolved {
		t.resolved, t.resolvedAt = true, r.Clock
	}
	if m, most := &e.Metrics, &t.greatest; e.Turned {
		most.M3, most.M4 = max(most.M3, m.M3), max(most.M4, m.M4)
		most.Skewness, most.Kurtosis = max(most.Skewness, m.Skewness), max(most.Kurtosis, m.Kurtosis)
	}
	if !r.HasTruth || r.trueRange() == 0 {
		return
	}
	if t.scored = *r; e.Status == filter.OK {
		t.trusted++
		t.squares += r2.Norm2(r2.Sub(e.Target().Position, r.Truth.Position))
		if r.holdsTruth() {
			t.held++
		}
	}
}

func (r *Row) trueRange() float64 { return r2.Norm(r2.Sub(r.Truth.Position, r.Frame.Position)) }

func (r *Row) holdsTruth() bool {
	low, high := r.Estimate.RangeInterval()
	return low <= r.trueRange() && r.trueRange() <= high
}

// Title names the contact and says how much of it there is.
func (t *Track) Title() string {
	title := fmt.Sprintf("%s from %s to %s", logfile.Count(t.rows, "bearing"), t.log.Clock.Format(t.first), t.log.Clock.Format(t.Last.Clock))
	if t.Contact.Name == "" {
		return title
	}
	return fmt.Sprintf("Contact %s: %s", t.Contact.Name, title)
}

// Answer gives the final estimate, and whether to believe it.
func (t *Track) Answer() []string {
	e := &t.Last.Estimate
	low, high := e.RangeInterval()
	at, velocity := t.Last.TargetFrame(), e.Target().Velocity
	meaning := [...]string{
		filter.Unobservable:    "no manoeuvre of the ownship has revealed the range, which still rests on the first guess",
		filter.OK:              "the interval can be believed",
		filter.Untrusted:       "the interval cannot be believed",
		filter.Outlier:         "the last bearing was not used",
		filter.TargetManoeuvre: "the bearings suggest that the target has changed course or speed",
	}
	var counts []string
	for status, n := range t.statuses {
		if n > 0 {
			counts = append(counts, fmt.Sprintf("%d %s", n, filter.Status(status)))
		}
	}
	return []string{
		fmt.Sprintf("Final range %.0f m (95 %%: %.0f to %.0f m) on bearing %05.1f°; %s.",
			e.Range(), low, high, units.Compass(e.Bearing()+t.Last.Frame.North), motion(velocity, at)),
		fmt.Sprintf("Status %s: %s. Rows: %s.", e.Status, meaning[e.Status], strings.Join(counts, ", ")),
	}
}

func motion(velocity r2.Vec, at geo.Frame) string {
	speed := r2.Norm(velocity)
	return fmt.Sprintf("course %05.1f°, speed %.1f m/s (%.1f kn)", units.Compass(geo.Direction(velocity)+at.North), speed, speed/units.Knot)
}

// Turns gives the greatest metrics at the ownship's turns, if it made any.
func (t *Track) Turns() []string {
	m := t.greatest
	if m.Skewness == 0 {
		return nil
	}
	return []string{fmt.Sprintf("At the ownship's turns, the metrics reached M3 %.2g, M4 %.2g, skewness %.3g and kurtosis %.3g.", m.M3, m.M4, m.Skewness, m.Kurtosis)}
}

// Events tells of suspect bearings, the target's manoeuvres and the mirror bearing.
func (t *Track) Events() (lines []string) {
	if t.leaps.blended() {
		lines = append(lines, "The bearings leap from row to row, as if of several targets: if a column tells them apart, name it with -columns contact=TITLE.")
	} else if t.scatter.excessive() && !t.options.Settings.EstimateBearingNoise && t.ownNoise == 0 {
		lines = append(lines, "The bearings scatter more than -sigma allows, which can pass for a manoeuvre: raise it, or leave it out for auto to estimate.")
	}
	if r := &t.Last; r.Reason == filter.ReasonPositionError {
		lines = append(lines, "The ownship's manoeuvres are too small beside the errors in its positions to give a range: log the positions more finely.")
	}
	if t.statuses[filter.TargetManoeuvre] > 0 {
		lines = append(lines, fmt.Sprintf("A manoeuvre by the target was first reported at %s.", t.log.Clock.Format(t.manoeuvreAt)))
	}
	switch t.Last.Side {
	case tma.Unresolved:
		lines = append(lines, fmt.Sprintf("The mirror bearing is unresolved: the target may instead be on %05.1f°. A turn of the ownship would tell.",
			units.Compass(t.Last.Ghost)))
	case tma.Resolved:
		lines = append(lines, fmt.Sprintf("The mirror bearing was resolved at %s.", t.log.Clock.Format(t.resolvedAt)))
	}
	return lines
}

// Score sets the estimates against the truth, if the log has it.
func (t *Track) Score() []string {
	r := &t.scored
	if !r.HasTruth {
		return nil
	}
	name, when, side := "Truth", "", "outside"
	if t.Contact.Truth != "" {
		name += " (" + t.Contact.Truth + ")"
	}
	if r.Clock != t.Last.Clock {
		when = " at " + t.log.Clock.Format(r.Clock)
	}
	if r.holdsTruth() {
		side = "inside"
	}
	truth := fmt.Sprintf("true range %.0f m", r.trueRange())
	if at := (geo.Frame{}); !math.IsNaN(r.Truth.Velocity.X) {
		if t.log.Geographic {
			at = r.Frame.At(r.Truth.Position)
		}
		truth += ", " + motion(r.Truth.Velocity, at)
	}
	lines := []string{
		fmt.Sprintf("%s%s: %s.", name, when, truth),
		fmt.Sprintf("Range error %+.1f %%, with the truth %s the interval; position error %.0f m.",
			100*(r.Estimate.Range()/r.trueRange()-1), side, r2.Norm(r2.Sub(r.Estimate.Target().Position, r.Truth.Position))),
	}
	if t.trusted > 0 {
		lines = append(lines, fmt.Sprintf("The interval held the truth in %d of %s; their RMS position error is %.0f m.",
			t.held, logfile.Count(t.trusted, "ok row"), math.Sqrt(t.squares/float64(t.trusted))))
	}
	return lines
}

// Assumptions states what the tracker was told, and what it estimated.
func (t *Track) Assumptions() []string {
	s, e := &t.options.Settings, &t.Last.Estimate
	noise, wander := fmt.Sprintf("%.3g°", units.Degrees(s.BearingNoise)), fmt.Sprintf("%.3g m²/s³", s.ProcessNoise)
	if s.EstimateBearingNoise {
		noise = fmt.Sprintf("%.3g° (estimated)", units.Degrees(e.BearingNoise))
	}
	if s.EstimateProcessNoise {
		wander = fmt.Sprintf("%.3g m²/s³ (estimated)", e.ProcessNoise)
	}
	switch t.ownNoise {
	case 0:
	case t.rows:
		noise = "as each row gives it"
	default:
		noise += fmt.Sprintf(", or the accuracy given in %s", logfile.Count(t.ownNoise, "row"))
	}
	name := t.options.Estimator
	if t.options.Smooth {
		name += ", smoothed"
	}
	return []string{
		fmt.Sprintf("Filter %s; bearing noise sigma %s; process noise q %s.", name, noise, wander),
		fmt.Sprintf("First guess: range %s, range error %g, vmax %s.", units.Length(s.Range), s.RangeError, units.Speed(s.MaxSpeed)),
	}
}
