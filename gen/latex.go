package gen

import (
	"fmt"
	"slices"
	"strings"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// latexPrinter writes equations, followed by one list of the quantities that they name.
type latexPrinter struct{ Request }

// maxRows bounds one environment, which TeX must hold in its memory whole.
const maxRows = 200

// function does nothing, because what is worth a name depends on all the equations together.
func (latexPrinter) function(function) (string, error) { return "", nil }

func (p latexPrinter) files(moments, _ []printed) ([]File, error) {
	functions := make([]function, len(moments))
	for i, m := range moments {
		functions[i] = m.function
	}
	equations, definitions := p.rows(functions)

	body := "\\begingroup\\allowdisplaybreaks\n" + aligned(equations)
	if len(definitions) > 0 {
		body += "where\n" + aligned(definitions)
	}
	body += "\\endgroup\n"
	if p.Standalone {
		body = p.preamble() + body + "\\end{document}\n"
	} else {
		body = "% It needs the packages amsmath and amssymb.\n" + body
	}
	return []File{{p.Kind.stem() + "s.tex", []byte(p.banner("% ", "") + body)}}, nil
}

// display returns one equation and its definitions, to go inside any display.
func (p latexPrinter) display(f function) string {
	rows, definitions := p.rows([]function{f})
	if len(definitions) > 0 {
		rows = slices.Concat(rows, []string{`\text{where}`}, definitions)
	}
	return environment("aligned", rows)
}

func aligned(rows []string) string {
	var b strings.Builder
	for part := range slices.Chunk(rows, maxRows) {
		b.WriteString(environment("align*", part))
	}
	return b.String()
}

func environment(name string, rows []string) string {
	return "\\begin{" + name + "}\n& " + strings.Join(rows, " \\\\\n& ") + "\n\\end{" + name + "}\n"
}

// rows typesets the functions' equations, and the definitions that they need.
func (p latexPrinter) rows(functions []function) (equations, definitions []string) {
	values := make([]*sym.Expr, len(functions))
	for i, f := range functions {
		values[i] = p.subject().arrange(f.cells[0].value)
	}
	t := newTypesetter(p.subject(), values)

	var formulas []formula
	for i, f := range functions {
		formulas = append(formulas, equation(p.subject().leftSide(f.kind, f.order), t.expr(values[i])))
	}
	where := t.definitions()
	punctuate(formulas, len(where) == 0)
	punctuate(where, true)

	for _, f := range formulas {
		equations = append(equations, f.lines(p.Width)...)
	}
	return equations, pack(where, p.Width)
}

// punctuate ends each formula with a comma, or the last of a sentence with a full stop.
func punctuate(formulas []formula, endsSentence bool) {
	for i, f := range formulas {
		mark := ","
		if endsSentence && i == len(formulas)-1 {
			mark = "."
		}
		formulas[i] = f.followedBy(mark)
	}
}

// expectation says what the moment of order q is, given how the outputs and their means are written.
func expectation(kind Kind, q []int, output, mean func(k int) string) formula {
	var inside formula
	if kind == Cumulant {
		return listed(q, output).enclosed(`\kappa(`, ")")
	}
	for k, n := range q {
		factor := output(k)
		if kind == Central {
			factor += " - " + mean(k)
		}
		if n > 1 && strings.ContainsAny(factor, `^ `) || kind == Central && totalOf(q) > 1 {
			factor = "(" + factor + ")"
		}
		if n > 0 {
			inside = inside.times(literal(factor + superscript(n)))
		}
	}
	return inside.enclosed(`\mathbb{E}[`, "]")
}

// listed writes each output as many times as q says, with commas between.
func listed(q []int, output func(k int) string) (list formula) {
	for k, n := range q {
		for range n {
			if list != nil {
				list = list.followedBy(",")
			}
			list = append(list, literal(output(k))...)
		}
	}
	return list
}

// preamble sets a page whose columns have exactly the requested width.
func (p latexPrinter) preamble() string {
	const margin, gutter = 48, 12
	options, text := "fleqn", p.Width
	if p.Width <= DefaultWidth {
		options, text = "fleqn,twocolumn", 2*p.Width+gutter
	}
	return fmt.Sprintf(`\documentclass[%s]{article}
\usepackage[paperwidth=%.2fpt,paperheight=11in,margin=%dpt,columnsep=%dpt]{geometry}
\usepackage{amsmath,amssymb}
\setlength{\mathindent}{0pt}
\pagestyle{empty}
\raggedbottom
\begin{document}
\raggedright
%s
`, options, text+2*margin, margin, gutter, p.subject().introduction(p.Request))
}
