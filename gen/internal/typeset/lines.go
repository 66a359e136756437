package typeset

import (
	"math"
	"slices"
	"strings"
)

// A Formula is LaTeX in pieces, between any two of which a line may break.
// It uses no \left or \right, which could not span lines.
type Formula []piece

type piece struct {
	text     string
	depth    int  // the parentheses that are open where it starts
	isFactor bool // it multiplies what comes before, so a line that starts here needs ×
}

func literal(text string) Formula { return Formula{{text: text}} }

// isSymbol reports whether the piece is one letter, with at most a subscript.
func (p piece) isSymbol() bool {
	letter, subscript, _ := strings.Cut(p.text, "_")
	_, rest := argument(subscript)
	if name, ok := strings.CutPrefix(letter, `\Delta `); ok {
		letter = name
	}
	_, more := argument(letter)
	return rest == "" && more == "" && !strings.ContainsAny(letter, "0123456789")
}

// isWord reports whether the piece is a name of several letters, which needs a space beside it.
func (p piece) isWord() bool {
	text := strings.TrimLeft(strings.TrimPrefix(p.text, `\,`), "(")
	return strings.HasPrefix(text, `\mathit`) || strings.HasPrefix(text, `\mathtt`)
}

func (f Formula) String() string {
	var b strings.Builder
	for i, p := range f {
		if i > 0 {
			b.WriteByte(' ')
		}
		b.WriteString(p.text)
	}
	return b.String()
}

func (f Formula) width() float64 { return measure(f.String()) }

func (f Formula) enclosed(before, after string) Formula {
	f = slices.Clone(f)
	f[0].text = before + f[0].text
	f[len(f)-1].text += after
	return f
}

func (f Formula) followedBy(text string) Formula { return f.enclosed("", text) }

// parenthesised makes the parentheses larger than any inside them.
func (f Formula) parenthesised() Formula {
	opening, closing := "(", ")"
	for _, p := range f {
		switch {
		case p.depth > 1:
			opening, closing = `\Bigl(`, `\Bigr)`
		case p.depth > 0 && opening == "(":
			opening, closing = `\bigl(`, `\bigr)`
		}
	}
	f = f.enclosed(opening, closing)
	for i := 1; i < len(f); i++ {
		f[i].depth++
	}
	return f
}

// unparenthesised returns what is inside a parenthesised formula.
func (f Formula) unparenthesised() string {
	s := f.String()
	size := strings.Index(s, "(") + 1
	return s[size : len(s)-size]
}

// plus and times extend f in place.

func (f Formula) plus(negative bool, term Formula) Formula {
	at := len(f)
	f = append(f, term...)
	switch {
	case negative && at == 0:
		f[at].text = "-" + f[at].text
	case negative:
		f[at].text = "- " + f[at].text
	case at > 0:
		f[at].text = "+ " + f[at].text
	}
	return f
}

func (f Formula) times(factor Formula) Formula {
	at := len(f)
	f = append(f, factor...)
	f[at].isFactor = at > 0
	if at > 0 && (f[at].isWord() || f[at-1].isWord()) {
		f[at].text = `\,` + f[at].text
	}
	return f
}

func equation(left, right Formula) Formula { return slices.Concat(left, right.enclosed("= ", "")) }

// lineStart returns what goes before the piece at the start of a continuation line.
func (p piece) lineStart() string {
	start := `\quad `
	if p.depth > 0 {
		start = `\qquad `
	}
	if p.isFactor {
		start += `\times `
	}
	return start
}

// breakCost prefers breaks between the outermost terms. One more line costs 1.
func (p piece) breakCost() float64 {
	cost := 1 + 1.1*float64(min(p.depth, 4))
	if p.isFactor {
		cost += 2.5
	}
	return cost
}

// lines breaks f into lines no wider than width, at the least total cost.
func (f Formula) lines(width float64) []string {
	widths := make([]float64, len(f))
	for i, p := range f {
		widths[i] = measure(p.text)
	}
	// cost[i] is that of the best layout from piece i on, whose first line ends before next[i].
	cost, next := make([]float64, len(f)+1), make([]int, len(f))
	for i := len(f) - 1; i >= 0; i-- {
		used := 0.0
		if i > 0 {
			used = measure(f[i].lineStart())
		}
		cost[i] = math.Inf(1)
		for j := i + 1; j <= len(f); j++ {
			if used += widths[j-1]; used > width && j > i+1 {
				break
			}
			if c := f[i].breakCost() + cost[j]; c <= cost[i]+1e-9 { // A tie fills the earlier line.
				cost[i], next[i] = c, j
			}
		}
	}
	var lines []string
	for i := 0; i < len(f); i = next[i] {
		line := f[i:next[i]].String()
		if i > 0 {
			line = f[i].lineStart() + line
		}
		lines = append(lines, line)
	}
	return lines
}

// pack lays out a list of definitions, with short ones side by side.
func pack(formulas []Formula, width float64) []string {
	const gap = ` \quad `
	var rows []string
	room := 0.0
	for i, f := range formulas {
		if need := measure(gap) + f.width(); need <= room && f.family() == formulas[i-1].family() {
			rows[len(rows)-1] += gap + f.String()
			room -= need
			continue
		}
		rows, room = append(rows, f.lines(width)...), width-f.width()
	}
	return rows
}

// family returns the letter of a definition that has subscripts. Each such letter starts a new row.
func (f Formula) family() string {
	if letter, _, ok := strings.Cut(f[0].text, "_"); ok {
		return letter
	}
	return ""
}
