package summary

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/fix"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/tracking/survey"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// Assumptions states the noise that was given or estimated, and any first guess.
func (f Fixes) Assumptions() (lines []string) {
	o := f.Options
	var scatters, biases []float64
	stated, unknown := true, true
	for _, g := range f.Groups {
		if g.Located {
			scatters, biases = append(scatters, g.BearingNoise), append(biases, g.BiasError)
			stated = stated && !slices.ContainsFunc(g.Bearings, func(b fix.Bearing) bool { return b.Noise == 0 })
			unknown = unknown && g.Status != filter.OK && len(g.Bearings) < 7
		}
	}
	if len(scatters) == 0 {
		return nil
	}
	scatter, shared := survey.Median(scatters), survey.Median(biases)
	line := "Bearing noise sigma " + degrees(scatter)
	switch {
	case stated:
		line = "Bearing noise as each row gives it"
	case o.BearingNoise > 0:
	case unknown:
		line += " (a guess: so few bearings cross more neatly than their errors warrant)"
	default:
		line += " (estimated)"
	}
	switch {
	case o.BiasError > 0:
		line += "; shared error " + degrees(shared)
	case shared > scatter/4:
		line += "; shared error " + degrees(shared) + " (estimated), which repeated bearings do not average away"
	}
	lines = []string{line + "."}
	if o.BearingNoise > 0 && o.BiasError == 0 && slices.ContainsFunc(f.Groups, func(g *survey.Group) bool { return g.Status == filter.OK && g.Repeats() }) {
		lines = append(lines, "Many bearings are repeats from one place, and -sigma alone takes their errors as independent. "+
			"If they share one, the radius is far too small: add -bias-error, or leave -sigma out.")
	}
	if o.Range > 0 {
		lines = append(lines, fmt.Sprintf("First guess: range %s, range error %g.", f.Units.Length(o.Range), o.RangeError))
	}
	return lines
}

// Scores sets the fixes and their bearings against any true places.
func (f Fixes) Scores() (lines []string) {
	add := func(format string, args ...any) { lines = append(lines, fmt.Sprintf(format, args...)) }
	switch s := f.Score(); {
	case s.Fixes == 0:
	case len(f.Groups) == 1:
		add("Truth: %s away, %s the radius.", f.Units.Length(s.MedianMiss), [...]string{"outside", "inside"}[s.Held])
	case s.OK == 0 || s.OK == s.Fixes:
		add("Truth: the median error is %s, and the radius holds the truth for %d of %d.", f.Units.Length(s.MedianMiss), s.Held, s.Fixes)
	default:
		add("Truth: the median error is %s, and the radius holds the truth for %d of %d (%d of the %d that are ok).",
			f.Units.Length(s.MedianMiss), s.Held, s.Fixes, s.OKHeld, s.OK)
	}

	c := f.Calibrate()
	if c.Bearings == 0 {
		return lines
	}
	noise, flags := "a noise of "+degrees(c.Scatter), "-sigma "+strings.TrimSuffix(degrees(c.Scatter), "°")
	if c.Shared > 0 {
		noise += " about a shared error of " + degrees(c.Shared)
		flags += " -bias-error " + strings.TrimSuffix(degrees(c.Shared), "°")
	}
	if c.Outliers > 0 {
		noise += ", apart from " + logfile.Count(c.Outliers, "outlier")
	}
	add("Against the true places, %s a bias of %+.1f° ± %.1f° and %s.", show(c.Bearings), units.Degrees(c.Bias), units.Degrees(c.BiasSpread), noise)
	const enough, significant = 10, 3
	if c.Bearings < enough {
		add("That is too few to set -sigma by: it takes %d or more.", enough)
		return lines
	}
	add("For other bearings taken like these, use %s.", flags)
	if math.Abs(c.Bias) > significant*c.BiasSpread && math.Abs(c.Bias) > c.Scatter/4 && c.BiasSpread > 0 {
		add("The bias is no chance. If it is the compass's, or the bearings are magnetic, add %+.1f° to -declination and measure again.", -units.Degrees(c.Bias))
	}
	return lines
}

func show(bearings int) string {
	if bearings == 1 {
		return "1 bearing shows"
	}
	return fmt.Sprint(bearings, " bearings show")
}

// degrees writes a standard deviation to two figures, which is all that it is known to.
func degrees(radians float64) string {
	d := max(units.Degrees(radians), 0.001)
	return strings.TrimSuffix(fmt.Sprintf("%.*f", max(0, 1-int(math.Floor(math.Log10(d)))), d), ".0") + "°"
}
