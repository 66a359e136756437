package gen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/gen/internal/typeset"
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
	left, right := make([]typeset.Formula, len(functions)), make([]*sym.Expr, len(functions))
	for i, f := range functions {
		left[i], right[i] = p.subject().leftSide(f.kind, f.order), f.cells[0].value
	}
	return typeset.Rows(p.subject().notation(), left, right, p.Width)
}

// leftSide says what the moment of order q is, given how the outputs and their means are written.
func leftSide(kind Kind, q []int, output, mean func(k int) string) typeset.Formula {
	switch kind {
	case Cumulant:
		return typeset.Applied(`\kappa`, q, output)
	case Central:
		return typeset.Expectation(q, func(k int) string { return output(k) + " - " + mean(k) })
	}
	return typeset.Expectation(q, output)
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
