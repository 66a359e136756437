package advice

import (
	"fmt"
	"io"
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
		fmt.Fprintf(&b, "%s\n\n", strings.Join(a.verdict(), "\n"))
		const layout = "%4v  %6v  %-9v  %11v  %8v  %8v  %7v  %10v%v\n"
		fmt.Fprintf(&b, layout, "rank", "course", "turn", "range error", "skewness", "kurtosis", "score", "closest", "")
		for rank, c := range a.Candidates {
			if top > 0 && rank >= top && !c.Hold {
				continue
			}
			var warning string
			if c.TooClose {
				warning = "  too close"
			}
			fmt.Fprintf(&b, layout, rank+1, course(c), turn(c), percent(c.RangeError), figure(c.Metrics.Skewness),
				figure(c.Metrics.Kurtosis), percent(c.Score), fmt.Sprintf("%.0f m", c.ClosestApproach), warning)
		}
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// verdict says in words what to do, and what it rests on.
func (a *Advice) verdict() []string {
	best, e := a.Candidates[0], &a.Track.Last.Estimate
	order := fmt.Sprintf("Steer %s", course(best))
	if best.Hold {
		order = fmt.Sprintf("Hold %s", course(best))
	}
	low, high := e.RangeInterval()
	lines := []string{
		fmt.Sprintf("%s at %.1f m/s (%.1f kn) for %s, with a bearing every %s.",
			order, best.Speed, best.Speed/units.Knot, duration(a.Options.Horizon), duration(a.Options.Interval)),
		fmt.Sprintf("The range is now %.0f m (95 %%: %.0f to %.0f m), an error of %s; that leg promises %s.",
			e.Range(), low, high, percent(math.Sqrt(e.State.Cov[3][3])), percent(best.RangeError)),
	}
	if best.TooClose {
		lines = append(lines, fmt.Sprintf("No course is sure to keep %.0f m clear, so those that keep furthest off come first.", a.Options.Clearance))
	}
	if e.Status == filter.Untrusted || e.Status == filter.TargetManoeuvre {
		lines = append(lines, fmt.Sprintf("The status is %s, so the figures may be too hopeful.", e.Status))
	}
	return lines
}

func course(c plan.Candidate) string { return fmt.Sprintf("%05.1f°", compass(c.Course, 10)) }

// compass returns degrees from 0 to below 360, to the nearest 1/parts.
func compass(angle, parts float64) float64 {
	return math.Mod(math.Round(units.Compass(angle)*parts), 360*parts) / parts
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
