package results

import "strings"

type csv struct{ columns []column }

func (c *csv) begin(b []byte) []byte {
	b = append(b, "time"...)
	for _, col := range c.columns {
		b = append(append(b, ','), col.name...)
	}
	return append(b, '\n')
}

func (c *csv) row(b []byte, r *record) []byte {
	b = r.clock.Append(b, r.Clock)
	for i := range c.columns {
		b = append(b, ',')
		switch col := &c.columns[i]; {
		case col.number != nil:
			b = col.number(b, r)
		case col.foreign:
			b = AppendCell(b, col.text(r))
		default:
			b = append(b, col.text(r)...)
		}
	}
	return append(b, '\n')
}

func (*csv) end(b []byte) []byte { return b }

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
