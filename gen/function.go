package gen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// A function is what the printers print. Its symbols are the elements of its inputs, such as sigma[3][0].
type function struct {
	words   []string // its name, which each language joins in its own way
	kind    Kind     // of a single moment
	order   []int    // of a single moment: one exponent for each output
	doc     string   // follows the name, as in "returns the mean."
	inputs  []array
	results []array // none for a single moment
	cells   []cell

	// vanishesWith, if not nil, is zero only where every result is, and the formulas would divide by it.
	vanishesWith *sym.Expr

	// loss, if not nil, measures cancellation. It reaches 1 where the results would lose too many
	// digits, and need the same formulas with twice as many, or else those in vague.
	loss  *sym.Expr
	vague []section

	// precise says that a single moment needs 80 digits: in its vague formula, or else in its only one.
	precise bool
}

// needsWide reports whether f may have to be repeated with more digits.
func (f function) needsWide() bool { return f.loss != nil && f.vague == nil }

// rewrite returns a copy of c in which each node has been through change.
func rewrite(c *sym.Code, change func(*sym.Code)) *sym.Code {
	node := *c
	node.Args = nil
	for _, arg := range c.Args {
		node.Args = append(node.Args, rewrite(arg, change))
	}
	change(&node)
	return &node
}

// An array is an input or a result. Without a shape it is one number.
type array struct {
	name  string
	shape []int
}

// A cell is one number among the results.
type cell struct {
	array string
	index []int
	value *sym.Expr
}

// compile returns the program for the cells, and after them for any loss.
func (f function) compile() sym.Program {
	values := make([]*sym.Expr, len(f.cells))
	for i, c := range f.cells {
		values[i] = c.value
	}
	if f.loss != nil {
		values = append(values, f.loss)
	}
	return sym.Compile(values...)
}

func names(arrays []array) []string {
	all := make([]string, len(arrays))
	for i, a := range arrays {
		all[i] = a.name
	}
	return all
}

// target returns where the cell goes, in C or Python.
func (c cell) target() string { return naming.Element(c.array, c.index...) }

// guard returns the code for vanishesWith, which must be short enough for one step.
func (f function) guard() *sym.Code { return sym.Compile(f.vanishesWith).Steps[0].Value }

// snakeName is the name in C and Python, such as moment_0300 or moment_0_10_0_0.
func (f function) snakeName() string { return strings.Join(f.words, "_") }

// camelName is the name in Go, such as Moment0300 or Moment0_10_0_0.
func (f function) camelName() string {
	var b strings.Builder
	for _, word := range f.words {
		b.WriteString(capitalise(word))
	}
	return b.String()
}

func capitalise(word string) string { return strings.ToUpper(word[:1]) + word[1:] }

// comment returns the lines of the function's documentation under the given name.
func (f function) comment(name string, p sym.Program) []string {
	cost := fmt.Sprintf("Operations: %d (%d arithmetic, %d calls).", p.Operations, p.Operations-p.Calls, p.Calls)
	return append(wrap(name+" "+f.doc), "", cost)
}

// wrap breaks text into lines for a comment. It keeps the line breaks that are there.
func wrap(text string) []string {
	const columns = 76
	var lines []string
	for paragraph := range strings.SplitSeq(text, "\n") {
		line := ""
		for word := range strings.FieldsSeq(paragraph) {
			if line != "" && len(line)+len(word) >= columns {
				lines, line = append(lines, line), ""
			}
			line = strings.TrimPrefix(line+" "+word, " ")
		}
		lines = append(lines, line)
	}
	return lines
}

// single returns the function for one moment. The tail ends the sentence that describes it.
func single(s subject, kind Kind, q []int, value *sym.Expr, tail string) function {
	return function{
		words:  []string{kind.stem(), orderName(q)},
		kind:   kind,
		order:  q,
		doc:    "returns the " + kind.noun() + " " + describe(kind, q, s.outputs()) + tail,
		inputs: s.inputs(),
		cells:  []cell{{value: value}},
	}
}

// orderName writes an order as it is in a function's name: 0300, or 0_10_0_0.
func orderName(q []int) string { return strings.TrimPrefix(naming.Subscripted("", q...), "_") }

// describe says which moment q is, as in "E[x0 x1^2]" or "of (x0, x1, x1)".
func describe(kind Kind, q []int, outputs []string) string {
	var factors []string
	if kind == Cumulant {
		for k, n := range q {
			factors = append(factors, slices.Repeat(outputs[k:k+1], n)...)
		}
		return "of (" + strings.Join(factors, ", ") + ")"
	}
	for k, n := range q {
		factor := outputs[k]
		if kind == Central {
			factor = fmt.Sprintf("(%s - E[%[1]s])", factor)
		}
		if n > 1 {
			factor += fmt.Sprintf("^%d", n)
		}
		if n > 0 {
			factors = append(factors, factor)
		}
	}
	return "E[" + strings.Join(factors, " ") + "]"
}
