package study

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
)

// WriteTable writes the summaries for people, with a column for each estimator.
// It leaves out a figure that none of them has.
func (r *Result) WriteTable(w io.Writer) error {
	summaries := r.summaries()
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "Scenario %s, seed %d, runs %d to %d.\n", r.Scenario, r.Seed, r.FirstRun, r.FirstRun+r.Runs-1)
	for _, note := range r.Notes {
		fmt.Fprintln(out, note)
	}
	line := func(label string, cell func(*Summary) string) {
		fmt.Fprintf(out, "%-31s", label)
		for i := range summaries {
			fmt.Fprintf(out, " %10s", cell(&summaries[i]))
		}
		fmt.Fprintln(out)
	}
	group := ""
	for _, m := range measures() {
		if !slices.ContainsFunc(summaries, func(s Summary) bool { return !m.figure(&s).Missing() }) {
			continue
		}
		if m.group != group {
			group = m.group
			fmt.Fprintln(out)
			line(group, func(s *Summary) string { return s.Name })
		}
		line("  "+m.label, func(s *Summary) string {
			if m.figure(s).Missing() {
				return "-"
			}
			return m.show(m.figure(s))
		})
	}
	return out.Flush()
}

// WriteCSV writes a row for each estimator, and one for the bound.
func (r *Result) WriteCSV(w io.Writer) error {
	text := "filter,runs"
	for _, m := range measures() {
		text += "," + m.column
	}
	for _, s := range r.summaries() {
		text += fmt.Sprintf("\n%s,%d", s.Name, r.Runs)
		for _, m := range measures() {
			text += cells(m.figure(&s))
		}
	}
	_, err := fmt.Fprintln(w, text)
	return err
}

// WriteTimesCSV writes a row for each estimator, and the bound, at each time.
func (r *Result) WriteTimesCSV(w io.Writer) error {
	clock := "time_s"
	if r.Family {
		clock = "share_of_run"
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "filter,%s,position_rms_m,range_rms_m,relative_position_rms,relative_range_rms,coverage,nees\n", clock)
	for _, s := range r.summaries() {
		for j, p := range s.OverTime {
			fmt.Fprintln(out, s.Name+cells(Figure(r.Times[j]), p.Position, p.Range, p.RelativePosition, p.RelativeRange, p.Coverage, p.NEES))
		}
	}
	return out.Flush()
}

// WriteRunsCSV writes a row for each estimator in each run, in order of runs,
// so that the parts of a split study join end to end.
func (r *Result) WriteRunsCSV(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "run,filter,true_range_m,position_error_m,range_error_m,position_bound_m,nees,mre,covered,lost,status")
	for i := range r.Runs {
		for _, s := range r.Estimators {
			o := s.Outcomes[i]
			figures := cells(o.TrueRange, o.PositionError, o.RangeError, o.Bound, o.NEES, o.MeanRangeError)
			fmt.Fprintf(out, "%d,%s%s,%t,%t,%s\n", o.Run, s.Name, figures, o.Covered, o.Lost, o.Status)
		}
	}
	return out.Flush()
}

// cells writes figures in full, each after a comma. A missing one is empty.
func cells(figures ...Figure) (text string) {
	for _, f := range figures {
		if text += ","; !f.Missing() {
			text += strconv.FormatFloat(float64(f), 'g', -1, 64)
		}
	}
	return text
}
