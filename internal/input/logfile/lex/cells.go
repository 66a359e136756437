package lex

import (
	"errors"
	"strings"
)

// Delimiters are tried in this order. A space stands for any run of blanks.
const Delimiters = "\t;,| "

// ErrOpenQuote is the fault of a row that ends within quotes.
var ErrOpenQuote = errors.New("a quotation mark is never closed")

// SplitCells appends a row's cells, trimmed and unquoted, to cells. Unlike
// encoding/csv it allows blanks around quotes, and a seconds mark in a cell.
func SplitCells(cells []string, row string, delimiter byte) ([]string, error) {
	if delimiter == ' ' {
		row = strings.ReplaceAll(strings.TrimSpace(row), "\t", " ")
	}
	for {
		for row != "" && row[0] == ' ' {
			row = row[1:]
		}
		if strings.HasPrefix(row, `="`) { // how an export keeps a spreadsheet from reformatting a cell
			row = row[1:]
		}
		var quoted string
		if row != "" && row[0] == '"' {
			var closed bool
			if quoted, row, closed = cutQuoted(row[1:]); !closed {
				return cells, ErrOpenQuote
			}
			// A spreadsheet that expects another delimiter saves each row as one cell.
			if len(cells) == 0 && row == "" && delimiter != ' ' && strings.Count(quoted, string(delimiter)) > 1 {
				row = quoted
				continue
			}
		} else if row != "" && row[0] == '\'' {
			quoted, row = cutSingleQuoted(row, delimiter)
		}
		end := 0
		for end < len(row) && row[end] != delimiter { // faster than IndexByte, for a cell
			end++
		}
		cell := row[:end]
		if quoted != "" {
			cell = quoted + cell
		}
		if n := len(cell); n > 0 && (!IsDigit(cell[0]) || !IsDigit(cell[n-1])) { // Most need no trimming.
			cell = strings.TrimSpace(cell)
		}
		if cells = append(cells, cell); end == len(row) {
			return cells, nil
		}
		row = row[end+1:]
	}
}

// cutQuoted reads up to a closing quotation mark. Two together stand for one.
func cutQuoted(s string) (content, rest string, closed bool) {
	for i := 0; i < len(s); i++ {
		if s[i] != '"' {
			continue
		}
		if i+1 == len(s) || s[i+1] != '"' {
			return strings.ReplaceAll(s[:i], `""`, `"`), s[i+1:], true
		}
		i++
	}
	return "", "", false
}

// cutSingleQuoted reads a cell in single quotes. Since they are also apostrophes
// and minute marks, only one that ends a cell closes it.
func cutSingleQuoted(s string, delimiter byte) (content, rest string) {
	const longest = 1024 // so that a row of apostrophes takes linear time
	for i := 1; i < min(len(s), longest); i++ {
		if s[i] != '\'' {
			continue
		}
		if after := strings.TrimLeft(s[i+1:], " "); after == "" || after[0] == delimiter || s[i+1] == delimiter {
			return strings.ReplaceAll(s[1:i], "''", "'"), s[i+1:]
		}
	}
	return "", s
}

// LooksNumeric reports whether a cell starts as a number, a date or a time does.
func LooksNumeric(cell string) bool {
	cell = strings.TrimLeft(cell, "+-.")
	return cell != "" && IsDigit(cell[0])
}

// CountCells counts the cells of a kind.
func CountCells(cells []string, is func(string) bool) (n int) {
	for _, cell := range cells {
		if is(cell) {
			n++
		}
	}
	return n
}

// IsFilled reports whether a cell holds anything.
func IsFilled(cell string) bool { return cell != "" }

// DataCells splits a line that looks like a row of data; otherwise it returns
// nil. Where decimal commas make a comma fit, an earlier delimiter fits too.
func DataCells(line string, candidates string) ([]string, byte) {
	for _, delimiter := range []byte(candidates) {
		cells, err := SplitCells(nil, line, delimiter)
		if numeric := CountCells(cells, LooksNumeric); err == nil && numeric >= 2 && (delimiter != ' ' || 2*numeric > len(cells)) {
			return cells, delimiter
		}
	}
	return nil, 0
}
