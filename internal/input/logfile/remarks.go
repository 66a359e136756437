package logfile

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/logpolar-go/logpolar/internal/input/logfile/column"
	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// cutComment reports whether a line is a comment, and returns what it says.
func cutComment(line string, delimiter byte) (string, bool) {
	line = strings.TrimLeft(line, " ")
	if line == "" || lex.IsDigit(line[0]) || strings.HasPrefix(line, "#N/A") {
		return line, false
	}
	if rest, ok := strings.CutPrefix(line, `"#`); ok { // as a spreadsheet saves one
		return `"` + rest, true
	}
	for _, mark := range []string{"#", "//", "%", "```", ";"} {
		if rest, ok := strings.CutPrefix(line, mark); ok && mark[0] != delimiter {
			return rest, true
		}
	}
	return line, false
}

// commentAfterText finds a comment where a # may also belong to a name, as in "Track #3".
var commentAfterText = regexp.MustCompile(`\s#\s+\pL\pL`)

// dropComment takes a comment off the end of the row.
func (t *table) dropComment() {
	for i := t.lastUsed.Index; i < len(t.cells); i++ {
		cell := t.cells[i]
		at := strings.IndexByte(cell, '#')
		switch used := i == t.lastUsed.Index; {
		case at < 0, lex.IsMissing(cell), !used && i < t.width-1, i >= t.width && at > 0:
			continue
		case used && t.lastUsed.Role.Dimension() == column.Text:
			found := commentAfterText.FindStringIndex(cell)
			if found == nil {
				continue
			}
			at = found[0]
		}
		t.cells = append(t.cells[:i], strings.TrimSpace(cell[:at]))
		return
	}
}

// rule matches what reports put below a table: a rule, or a count of its rows.
var rule = regexp.MustCompile(`^([-=_*+ ]+|[(\[]?\d+ (rows|records|lines|bearings|observations|entries|samples|points)\b.*)$`)

// A footer is the faulty rows since the last good one that begin with words, as
// "Std dev" does. They are no fault if the table ends with them.
type footer struct {
	rows  int
	first Where
	fault error
}

const maxFooter = 100 // rows

// isWords reports whether the latest row begins with a word where the
// first had a number, or has no time.
func (t *table) isWords() bool {
	i := slices.IndexFunc(t.cells, lex.IsFilled)
	return i >= 0 && !lex.LooksNumeric(t.cells[i]) && (t.numberFirst || !lex.LooksNumeric(t.cell(column.Time)))
}

// statistic matches the titles of the rows that sum up a table.
var statistic = regexp.MustCompile(`^(?i)(totals?|sum|count|mean|average|avg|median|(std|st|standard)[ ._]*(dev(iation)?)?\.?|sd|min(imum)?|max(imum)?):?$`)

// isRemark reports whether a row that could not be read was never meant as data.
func isRemark(cells []string) bool {
	first := cells[slices.IndexFunc(cells, lex.IsFilled)]
	alone := lex.CountCells(cells, lex.IsFilled) == 1 && first == cells[0]
	return statistic.MatchString(first) || rule.MatchString(strings.Join(cells, " ")) ||
		alone && strings.IndexFunc(first, unicode.IsLetter) == 0 && !strings.ContainsAny(first, lex.Delimiters[:4])
}
