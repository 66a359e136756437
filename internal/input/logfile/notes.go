package logfile

import (
	"fmt"
	"slices"
)

// Notes gathers what the summary must say about a log: each assumption, and
// each row that was not used. The zero value is ready.
type Notes struct {
	remarks []string
	tallies []*tally
	byCause map[string]*tally
}

type tally struct {
	cause string
	first Where
	rows  int
}

// Addf adds a remark, unless it has been made already.
func (n *Notes) Addf(format string, args ...any) {
	if remark := fmt.Sprintf(format, args...); !slices.Contains(n.remarks, remark) {
		n.remarks = append(n.remarks, remark)
	}
}

// Skip counts a row that is not used.
func (n *Notes) Skip(where Where, cause string) { n.SkipMany(1, where, cause) }

// SkipMany counts some rows, of which where is the first.
func (n *Notes) SkipMany(rows int, where Where, cause string) {
	t := n.byCause[cause]
	if t == nil {
		if n.byCause == nil {
			n.byCause = map[string]*tally{}
		}
		t = &tally{cause: cause, first: where}
		n.byCause[cause], n.tallies = t, append(n.tallies, t)
	}
	t.rows += rows
}

// Lines returns the remarks and then the counts, one sentence each.
func (n *Notes) Lines() []string { return append(slices.Clone(n.remarks), n.Skipped()...) }

// Skipped returns the counts of unused rows, one sentence for each cause.
func (n *Notes) Skipped() []string {
	var lines []string
	for _, t := range n.tallies {
		at := t.first.String()
		if t.rows > 1 {
			at = "first at " + at
		}
		lines = append(lines, fmt.Sprintf("%s not used: %s (%s).", Count(t.rows, "row"), t.cause, at))
	}
	return lines
}

// Count returns "1 row" or "2 rows".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
