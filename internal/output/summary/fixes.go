package summary

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/fix"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/tracking/solution"
	"github.com/logpolar-go/logpolar/internal/tracking/survey"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// Fixes is the account of a survey.
type Fixes struct {
	*survey.Survey
	Units units.System
}

// Write writes the account, and then the notes on the log.
func (f Fixes) Write(w io.Writer, notes []string) error {
	lines := slices.Concat([]string{f.Answer()}, f.Details(), f.Verdicts(), f.Assumptions(), f.Scores())
	_, err := io.WriteString(w, strings.Join(append([]string{strings.Join(lines, "\n  ")}, notes...), "\n")+"\n")
	return err
}

// Answer gives what the user would report: a lone fix, or how many there are.
func (f Fixes) Answer() string {
	if g := f.Groups[0]; len(f.Groups) == 1 {
		return fmt.Sprintf("%s: %s.", cmp.Or(g.Name, "Target"), f.Place(g))
	}
	var statuses solution.Statuses
	var radii []float64
	for _, g := range f.Groups {
		if statuses[g.Status]++; g.Located {
			radii = append(radii, g.Radius)
		}
	}
	answer := fmt.Sprintf("%d fixes: %d ok", len(f.Groups), statuses[filter.OK])
	if statuses[filter.OK] = 0; statuses != (solution.Statuses{}) {
		answer += ", " + statuses.String()
	}
	answer += "."
	if len(radii) > 0 {
		answer += fmt.Sprintf(" The median 95 %% radius is %s.", f.Units.Length(survey.Median(radii)))
	}
	return answer
}

// Place says where a group's target is, and how surely.
func (f Fixes) Place(g *survey.Group) string {
	if !g.Located {
		return "no fix"
	}
	place := fmt.Sprintf("%s, within %s (95 %%)", PlaceOf(g.Frame(), f.Units), f.Units.Length(g.Radius))
	if g.Reason == fix.ReasonMirror && g.Abeam.High > 0 {
		return f.abeam(g) + ", on either side; one of the two places is " + PlaceOf(g.Frame(), f.Units)
	}
	if g.Status != filter.OK {
		return "perhaps " + place
	}
	return place
}

func (f Fixes) abeam(g *survey.Group) string {
	return fmt.Sprintf("%s off the observer's line (95 %%: %s)", f.Units.Length(g.Abeam.Median), f.Units.Interval(g.Abeam.Low, g.Abeam.High))
}

// Details counts the bearings, and says more of a lone fix.
func (f Fixes) Details() (lines []string) {
	if g := f.Groups[0]; len(f.Groups) == 1 && g.Abeam.High > 0 && g.Reason != fix.ReasonMirror && len(g.Bearings) > 2 {
		lines = append(lines, "It is "+f.abeam(g)+".")
	}
	var bearings int
	var times []logfile.Time
	var outliers []logfile.Where
	for _, g := range f.Groups {
		if bearings += len(g.Bearings); g.Timed {
			times = append(times, g.First, g.Last)
		}
		for _, i := range g.Outliers {
			outliers = append(outliers, g.Sources[i].Where)
		}
	}
	line := logfile.Count(bearings, "bearing")
	if len(times) > 0 {
		line += fmt.Sprintf(" from %s to %s", f.Log.Clock.Format(slices.Min(times)), f.Log.Clock.Format(slices.Max(times)))
	}
	switch len(outliers) {
	case 0:
	case 1:
		line += fmt.Sprintf("; 1 is an outlier (%s)", outliers[0])
	default:
		line += fmt.Sprintf("; %d are outliers (first at %s)", len(outliers), outliers[0])
	}
	lines = append(lines, line+".")
	const day = 86400
	if i := slices.IndexFunc(f.Groups, func(g *survey.Group) bool { return (g.Last - g.First).Seconds() > day }); i >= 0 {
		g := f.Groups[i]
		lines = append(lines, fmt.Sprintf("The bearings of %s span %.1f days: if targets move from day to day, add the date to -group.",
			cmp.Or(g.Name, "the target"), (g.Last-g.First).Seconds()/day))
	}
	return lines
}

// Verdicts gives the cause and the next step for each reason, the commonest first.
func (f Fixes) Verdicts() (lines []string) {
	if g := f.Groups[0]; len(f.Groups) == 1 {
		return ExplainFix(g.Reason).verdict(g.Status, g.Reason, "radius")
	}
	var kinds [][]*survey.Group
	for _, g := range f.Groups {
		if i := slices.IndexFunc(kinds, func(k []*survey.Group) bool { return k[0].Reason == g.Reason }); i >= 0 {
			kinds[i] = append(kinds[i], g)
		} else if g.Status != filter.OK {
			kinds = append(kinds, []*survey.Group{g})
		}
	}
	slices.SortStableFunc(kinds, func(a, b []*survey.Group) int { return len(b) - len(a) })
	for _, kind := range kinds {
		g, e := kind[0], ExplainFix(kind[0].Reason)
		which := fmt.Sprintf("%q", g.Name)
		if len(kind) > 1 {
			which = "first " + which
		}
		lines = append(lines, fmt.Sprintf("%d %s (%s; %s): %s. Next: %s.", len(kind), g.Status, g.Reason, which, e.Cause, e.Next))
	}
	return lines
}

// fixExplanations replace those that speak of a ship and a track.
var fixExplanations = map[filter.Reason]Explanation{
	"":                        {Cause: "the lines cross well enough to bound the range, and agree within their noise"},
	filter.ReasonWeakGeometry: {"the lines cross too finely, for their noise, to bound the range", "take bearings from further round, until they differ by four times the noise or more"},
	filter.ReasonMisfit:       {"the bearings disagree by more than their noise allows", "check them, leave out any -sigma to estimate their errors, or give -group if they are of several targets"},
	fix.ReasonMirror:          {"the target may be on either side", "take bearings on another course, or use abeam_m, which holds for both sides"},
}

// ExplainFix is [Explain] for a fix.
func ExplainFix(reason filter.Reason) Explanation {
	e := cmp.Or(fixExplanations[reason], Explain(reason))
	e.Next = strings.Replace(e.Next, askPlan, "track plan -still says where", 1)
	return e
}
