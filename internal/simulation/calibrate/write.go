package calibrate

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
)

// WriteThresholds writes the file that "track run -thresholds" reads.
func (r *Result) WriteThresholds(w io.Writer) error {
	origin := fmt.Sprintf("From track calibrate: scenario %q, seed %d, %d runs, for a range error of %s.",
		r.Scenario, r.Seed, r.Runs, percent(r.Wanted))
	_, err := w.Write(formatThresholds(r.thresholds, origin))
	return err
}

// WriteTable writes the result for people.
func (r *Result) WriteTable(w io.Writer) error {
	var b strings.Builder
	fmt.Fprintf(&b, "Scenario %s, seed %d. Runs 1 to %d are fitted, and %d to %d held out.\n", r.Scenario, r.Seed, r.Runs, r.Runs+1, 2*r.Runs)
	fmt.Fprintf(&b, "A case is bad if the CFE-UKF's mean range error is above %s.\n\n", percent(r.Wanted))

	table := tabwriter.NewWriter(&b, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprint(table, "δr\tmean error\tmedian\tbad\tm3\tm4\tskewness\tkurtosis\t\n")
	for _, l := range r.Sweep {
		fmt.Fprintf(table, "%g\t%s\t%s\t%s\t%.3g\t%.3g\t%.3g\t%.3g\t\n",
			l.RangeError, errorText(l.MeanError), errorText(l.MedianError), percent(l.Bad), l.M3, l.M4, l.Skewness, l.Kurtosis)
	}
	fmt.Fprint(table, "\nheld out\tthreshold\tmisses\tfalse alarms\t\n")
	for _, rule := range r.Rules {
		fmt.Fprintf(table, "%s\t%g\t%s\n", rule.Metric, rule.Threshold, rule.HeldOut.cells())
	}
	fmt.Fprintf(table, "together\t\t%s\n", r.Together.cells())
	if err := table.Flush(); err != nil {
		return err
	}
	fmt.Fprintf(&b, "\n%s\n", r.verdict())
	_, err := io.WriteString(w, b.String())
	return err
}

func (r Rates) cells() string {
	cell := func(part, whole int) string {
		if whole == 0 {
			return "no cases"
		}
		return fmt.Sprintf("%s of %d", percent(float64(part)/float64(whole)), whole)
	}
	return cell(r.Misses, r.Bad) + "\t" + cell(r.FalseAlarms, r.Good) + "\t"
}

func (r *Result) verdict() string {
	if r.SafeRangeError == 0 {
		return fmt.Sprintf("No δr is safe: even %g, the least tried, gives a mean range error of %s.", rangeErrors[0], errorText(r.Sweep[0].MeanError))
	}
	text := fmt.Sprintf("The largest safe δr is %g", r.SafeRangeError)
	if r.SafeRangeError == slices.Max(rangeErrors) {
		text += ", the largest tried"
	}
	text += ". There the held-out runs' mean range error is " + percent(r.SafeError)
	if r.SafeError > r.Wanted {
		text += ", above the wanted one: leave a margin, or fit more runs"
	}
	return text + "."
}

// errorText writes an error that lostError may have capped.
func errorText(share float64) string {
	if share >= lostError {
		return "over " + percent(lostError)
	}
	return percent(share)
}

func percent(share float64) string { return fmt.Sprintf("%.3g %%", 100*share) }
