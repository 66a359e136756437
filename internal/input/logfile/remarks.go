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

// footer matches what reports put below a table: a rule, or a count of its rows.
var footer = regexp.MustCompile(`^([-=_*+ ]+|[(\[]?\d+ (rows|records|lines)\b.*)$`)

// isRemark reports whether a row that could not be read was never meant as data.
func isRemark(cells []string) bool {
	first := cells[slices.IndexFunc(cells, lex.IsFilled)]
	switch strings.ToLower(strings.TrimSuffix(first, ":")) {
	case "total", "totals", "sum", "count", "mean", "average":
		return true
	}
	alone := lex.CountCells(cells, lex.IsFilled) == 1 && first == cells[0]
	return footer.MatchString(strings.Join(cells, " ")) ||
		alone && strings.IndexFunc(first, unicode.IsLetter) == 0 && !strings.ContainsAny(first, lex.Delimiters[:4])
}
