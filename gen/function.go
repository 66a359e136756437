package gen

import (
	"fmt"
	"slices"
	"strings"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// A function is what the printers print. Every one takes dv, mu and sigma.
type function struct {
	words   []string // its name, which each language joins in its own way
	order   Order    // of a single moment; zero for a kernel
	doc     string   // follows the name, as in "returns the mean."
	results []array  // none for a single moment
	cells   []cell

	// vanishesWith, if not nil, is zero only where every result is, and the formulas would divide by it.
	vanishesWith *sym.Expr

	// doubt, if not nil, reaches 1 where the results have lost too many digits.
	// Go code then computes them again, by the same formulas, with twice as many.
	doubt *sym.Expr
}

// An array is a result. Without a shape it is one number.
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

// compile returns the program for the cells, and after them any further results.
func (f function) compile(further ...*sym.Expr) sym.Program {
	values := make([]*sym.Expr, len(f.cells))
	for i, c := range f.cells {
		values[i] = c.value
	}
	return sym.Compile(append(values, further...)...)
}

// target returns where the cell goes, in C or Python.
func (c cell) target() string { return element(c.array, c.index...) }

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

// stem returns the word that starts the names of this kind of function.
func (k Kind) stem() string {
	if k == Raw {
		return "moment"
	}
	return string(k)
}

// noun returns what one of this kind is called.
func (k Kind) noun() string {
	if k == Cumulant {
		return "cumulant"
	}
	return string(k) + " moment"
}

// conventions explains the arguments, for the head of a file.
func (c Coords) conventions() string {
	fourth := "log-range"
	if c == MPC {
		fourth = "inverse range"
	}
	return "The state (x0, x1, x2, x3) is the bearing, bearing rate, scaled range rate and " + fourth + ". " +
		"Before the turn it is Gaussian, with mean mu and covariance sigma, of which only the lower triangle is read. " +
		"dv is the change in the ownship's velocity, east and north. Every result describes the state after the turn."
}

// single returns the function for one moment.
func (d *derivation) single(kind Kind, q Order) function {
	var factors []string
	for k, n := range q {
		factor := fmt.Sprintf("x%d", k)
		switch kind {
		case Cumulant:
			factors = append(factors, slices.Repeat([]string{factor}, n)...)
			continue
		case Central:
			factor = fmt.Sprintf("(%s - E[%[1]s])", factor)
		}
		if n > 1 {
			factor += fmt.Sprintf("^%d", n)
		}
		if n > 0 {
			factors = append(factors, factor)
		}
	}
	what := "E[" + strings.Join(factors, " ") + "]"
	if kind == Cumulant {
		what = "of (" + strings.Join(factors, ", ") + ")"
	}
	doc := "returns the " + kind.noun() + " " + what + " after the turn."
	if kicks := q[bearingRate] + q[rangeRate]; kind != Raw && d.coords == LPC && kicks > maxDeflated {
		doc += fmt.Sprintf(" It is accurate only while sigma[0][0] is below %.2g.", bearingVarianceLimit(kicks))
	}
	return function{
		words: []string{kind.stem(), subscripted("", q[:]...)},
		order: q,
		doc:   doc,
		cells: []cell{{value: d.formula(kind, q)}},
	}
}
