package study

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"
)

// WriteTable writes the summaries for people, with a column for each estimator.
// It leaves out a figure that none of them has.
func (r *Result) WriteTable(w io.Writer) error {
	summaries := r.summaries()
	var b strings.Builder
	fmt.Fprintf(&b, "Scenario %s, seed %d, runs %d to %d.\n", r.Scenario, r.Seed, r.FirstRun, r.FirstRun+r.Runs-1)
	for _, note := range r.Notes {
		fmt.Fprintln(&b, note)
	}
	line := func(label string, cell func(*Summary) string) {
		const labelWidth = 31
		b.WriteString(label + strings.Repeat(" ", labelWidth-utf8.RuneCountInString(label)))
		for i := range summaries {
			fmt.Fprintf(&b, " %10s", cell(&summaries[i]))
		}
		b.WriteByte('\n')
	}
	group := ""
	for _, m := range measures() {
		if !m.anyOf(summaries) {
			continue
		}
		if m.group != group {
			group = m.group
			b.WriteByte('\n')
			line(group, func(s *Summary) string { return s.Name })
		}
		line("  "+m.label, func(s *Summary) string {
			if m.of(s).Missing() {
				return "-"
			}
			return m.show(m.of(s))
		})
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func (m measure) anyOf(summaries []Summary) bool {
	for i := range summaries {
		if !m.of(&summaries[i]).Missing() {
			return true
		}
	}
	return false
}

// WriteJSON writes the whole result.
func (r *Result) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(r)
}

// WriteCSV writes a row for each estimator, and one for the bound.
func (r *Result) WriteCSV(w io.Writer) error {
	all := measures()
	header := []string{"filter", "runs"}
	for _, m := range all {
		header = append(header, m.column)
	}
	rows := [][]string{header}
	for _, s := range r.summaries() {
		row := []string{s.Name, strconv.Itoa(r.Runs)}
		for _, m := range all {
			row = append(row, cells(m.of(&s))...)
		}
		rows = append(rows, row)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// WriteTimesCSV writes a row for each estimator, and the bound, at each time.
func (r *Result) WriteTimesCSV(w io.Writer) error {
	clock := "time_s"
	if r.Family {
		clock = "share_of_run"
	}
	rows := [][]string{{"filter", clock, "position_rms_m", "range_rms_m", "relative_position_rms", "relative_range_rms", "coverage", "nees"}}
	for _, s := range r.summaries() {
		for j, p := range s.OverTime {
			figures := cells(Figure(r.Times[j]), p.Position, p.Range, p.RelativePosition, p.RelativeRange, p.Coverage, p.NEES)
			rows = append(rows, append([]string{s.Name}, figures...))
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// WriteRunsCSV writes a row for each estimator in each run, in order of runs,
// so that the parts of a split study join end to end.
func (r *Result) WriteRunsCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	row := []string{"run", "filter", "true_range_m", "position_error_m", "range_error_m", "position_bound_m", "nees", "mre", "covered", "lost", "status"}
	if err := out.Write(row); err != nil {
		return err
	}
	for i := range r.Runs {
		for _, s := range r.Estimators {
			o := s.Outcomes[i]
			row = append(row[:0], strconv.Itoa(o.Run), s.Name)
			row = append(row, cells(o.TrueRange, o.PositionError, o.RangeError, o.Bound, o.NEES, o.MeanRangeError)...)
			if err := out.Write(append(row, strconv.FormatBool(o.Covered), strconv.FormatBool(o.Lost), o.Status)); err != nil {
				return err
			}
		}
	}
	out.Flush()
	return out.Error()
}

// cells writes figures in full. A missing one is empty.
func cells(figures ...Figure) []string {
	texts := make([]string, len(figures))
	for i, f := range figures {
		if !f.Missing() {
			texts[i] = strconv.FormatFloat(float64(f), 'g', -1, 64)
		}
	}
	return texts
}
