// Package typeset sets expressions as LaTeX equations: it names their repeated parts, and breaks their lines to fit a column.
package typeset

import (
	"strings"

	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// A Notation is how one map's quantities are written.
type Notation struct {
	Symbol  func(name string) string    // of an input, or of a named quantity
	Arrange func(e *sym.Expr) *sym.Expr // rewrites a right side for a reader
}

// Rows sets the equations left[i] = right[i], and the definitions that they need, in lines no wider than width points.
func Rows(n Notation, left []Formula, right []*sym.Expr, width float64) (equations, definitions []string) {
	values := make([]*sym.Expr, len(right))
	for i, e := range right {
		values[i] = n.Arrange(e)
	}
	t := newTypesetter(n, values)

	var formulas []Formula
	for i, e := range values {
		formulas = append(formulas, equation(left[i], t.expr(e)))
	}
	where := t.definitions()
	punctuate(formulas, len(where) == 0)
	punctuate(where, true)

	for _, f := range formulas {
		equations = append(equations, f.lines(width)...)
	}
	return equations, pack(where, width)
}

// Inline sets e for a sentence. It reports false if e is so long that its parts need names.
func Inline(n Notation, e *sym.Expr) (string, bool) {
	t := newTypesetter(n, []*sym.Expr{e})
	tex := t.expr(e).String()
	return tex, t.temporaries == 0
}

// punctuate ends each formula with a comma, or the last of a sentence with a full stop.
func punctuate(formulas []Formula, endsSentence bool) {
	for i, f := range formulas {
		mark := ","
		if endsSentence && i == len(formulas)-1 {
			mark = "."
		}
		formulas[i] = f.followedBy(mark)
	}
}

// Expectation writes the mean of the product of the factors, each to its power in q.
func Expectation(q []int, factor func(k int) string) Formula {
	var inside Formula
	for k, n := range q {
		text := factor(k)
		if n > 1 && strings.Contains(text, "^") || naming.TotalOf(q) > 1 && strings.Contains(text, " ") {
			text = "(" + text + ")"
		}
		if n > 0 {
			inside = inside.times(literal(text + superscript(n)))
		}
	}
	return inside.enclosed(`\mathbb{E}[`, "]")
}

// Applied writes a function whose arguments are each variable as many times as q says.
func Applied(function string, q []int, variable func(k int) string) Formula {
	var list Formula
	for k, n := range q {
		for range n {
			if list != nil {
				list = list.followedBy(",")
			}
			list = append(list, literal(variable(k))...)
		}
	}
	return list.enclosed(function+"(", ")")
}
