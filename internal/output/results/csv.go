package results

import "strings"

func csv[R any](columns []column[R]) encoder[R] {
	names := make([]string, len(columns))
	for i, col := range columns {
		names[i] = col.name
	}
	return encoder[R]{head: strings.Join(names, ",") + "\n", row: func(b []byte, r *R) []byte {
		for i := range columns {
			switch col := &columns[i]; {
			case col.number != nil:
				b = col.number(b, r)
			case col.foreign:
				b = AppendCell(b, col.text(r))
			default:
				b = append(b, col.text(r)...)
			}
			b = append(b, ',')
		}
		return append(b[:len(b)-1], '\n')
	}}
}

// AppendCell writes text so that a spreadsheet shows it and does not run it.
// Some split at semicolons whatever the quotes say, so what follows one is
// guarded like the start of a cell.
func AppendCell(b []byte, text string) []byte {
	const formula = "=+-@"
	if !strings.ContainsAny(text, formula+`",;`) {
		return append(b, text...)
	}
	b = append(b, '"')
	start := true
	for i := range len(text) {
		c := text[i]
		if start && strings.IndexByte(formula, c) >= 0 {
			b = append(b, '\'')
		}
		if b = append(b, c); c == '"' {
			b = append(b, '"')
		}
		start = c == ';' || start && (c == ' ' || c == '"')
	}
	return append(b, '"')
}
