package advice

import (
	"fmt"
	"io"
	"iter"
	"math"
	"strings"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/plan"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// WriteTable writes each contact's advice for a person to read. It shows the
// top candidates, or all if top is zero, and always the one that holds on.
func (all Rankings) WriteTable(w io.Writer, top int) error {
	var b strings.Builder
	for i, a := range all {
		if i > 0 {
			b.WriteByte('\n')
		}
		if name := a.Track.Contact.Name; name != "" {
			fmt.Fprintf(&b, "%s\n", name)
		}
		if a.Options.Still {
			a.writeHunt(&b, top)
		} else {
			a.writeTurns(&b, top)
		}
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func (a *Advice) writeTurns(b *strings.Builder, top int) {
	best, e := a.Candidates[0], &a.Track.Last.Estimate
	order := "Steer"
	if best.Hold {
		order = "Hold"
	}
	verdict := []string{
		fmt.Sprintf("%s %s at %s for %s, with a bearing every %s.", order, units.Direction(best.Course), a.Units.SpeedWithKnots(best.Speed), duration(a.Options.Horizon), duration(a.Options.Interval)),
		fmt.Sprintf("The range is now %s (95 %%: %s), an error of %s; that leg promises %s.",
			a.Units.Length(e.Range()), a.Units.Interval(e.RangeInterval()), percent(math.Sqrt(e.State.Cov[3][3])), percent(best.RangeError)),
	}
	if a.Track.Status == filter.Unobservable {
		verdict[1] = fmt.Sprintf("The range is not known yet. If it is near the first guess, that leg promises an error of %s.", percent(best.RangeError))
	}
	fmt.Fprintf(b, "%s\n\n", strings.Join(append(verdict, a.warnings()...), "\n"))

	const layout = "%4v  %6v  %-9v  %11v  %8v  %8v  %7v  %10v%v\n"
	fmt.Fprintf(b, layout, "rank", "course", "turn", "range error", "skewness", "kurtosis", "score", "closest", "")
	for rank, c := range a.shown(top) {
		fmt.Fprintf(b, layout, rank, units.Direction(c.Course), turn(c), percent(c.RangeError), figure(c.Metrics.Skewness),
			figure(c.Metrics.Kurtosis), percent(c.Score), a.Units.Length(c.ClosestApproach), tooClose(c))
	}
}

// shown yields the candidates that the table lists, with their ranks.
func (a *Advice) shown(top int) iter.Seq2[int, plan.Candidate] {
	return func(yield func(int, plan.Candidate) bool) {
		for i, c := range a.Candidates {
			if (top == 0 || i < top || c.Hold) && !yield(i+1, c) {
				return
			}
		}
	}
}

// warnings says what the advice cannot promise.
func (a *Advice) warnings() (lines []string) {
	if a.Candidates[0].TooClose {
		lines = append(lines, fmt.Sprintf("No course is sure to keep %s clear, so those that keep furthest off come first.", a.Units.Length(a.Options.Clearance)))
	}
	if status := a.Track.Last.Status; status == filter.Untrusted || status == filter.TargetManoeuvre {
		lines = append(lines, fmt.Sprintf("The status is %s, so the figures may be too hopeful.", status))
	}
	return lines
}

func tooClose(c plan.Candidate) string {
	if c.TooClose {
		return "  too close"
	}
	return ""
}

func turn(c plan.Candidate) string {
	degrees := math.Round(units.Degrees(c.Turn))
	switch {
	case c.Hold:
		return "hold"
	case degrees < 0:
		return fmt.Sprintf("%3.0f° port", -degrees)
	case degrees > 0:
		return fmt.Sprintf("%3.0f° stbd", degrees)
	}
	return "none"
}

func percent(share float64) string { return figure(100*share) + " %" }

// figure gives three significant digits, and spells out numbers under a million.
func figure(x float64) string {
	if size := math.Abs(x); size >= 999.5 && size < 1e6 {
		return fmt.Sprintf("%.0f", x)
	}
	return strings.TrimSuffix(fmt.Sprintf("%#.3g", x), ".")
}

func duration(seconds float64) string {
	if seconds >= 2*minute && math.Mod(seconds, minute) == 0 {
		return fmt.Sprintf("%.0f min", seconds/minute)
	}
	return fmt.Sprintf("%.6g s", seconds)
}
