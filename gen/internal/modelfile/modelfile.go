// Package modelfile reads model files: equations in Gaussian inputs whose
// moments have a closed form. It refuses all others, and says why.
package modelfile

import (
	"fmt"
	"strings"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// MaxBytes is the size of the largest file.
const MaxBytes = 256 << 10

// The other limits of the format.
const (
	version     = "1"
	maxLine     = 4000 // characters, before any comment
	maxName     = 40   // characters
	maxEach     = 64   // inputs, given values or outputs
	maxNesting  = 64   // brackets, signs and powers inside one another
	maxChain    = 200  // names, each defined in terms of the one before
	maxPower    = 32   // and the most random factors in one product
	maxBits     = 4096 // of an exact number's numerator or denominator
	maxQuoted   = 60   // characters of the part at fault
	maxEquation = 2000 // outputs and lets together
)

// A Model is the content of a file. In its expressions the symbol mu[k] stands
// for input k, and given[k] for a given value. The file's names never appear
// there, so none can clash with a name in generated code.
type Model struct {
	Inputs  []string
	Blocks  []int // for each input, its gaussian line; those of different lines are independent
	Given   []string
	Outputs []string
	Values  []*sym.Expr // of the outputs
}

// Parse reads a file. Its errors start with FILE:LINE:COLUMN.
func Parse(file string, data []byte) (*Model, error) {
	p := parser{file: file, line: 1, names: map[string]definition{}}
	if len(data) > MaxBytes {
		return nil, p.errorAt(0, "the file is larger than the limit of %d kB", MaxBytes>>10)
	}
	for i, line := range lines(data) {
		p.line = i + 1
		if err := p.statement(line); err != nil {
			return nil, err
		}
	}
	p.line = 1
	switch {
	case len(p.Inputs) == 0:
		return nil, p.errorAt(0, `the model has no random input: declare them in a line such as "gaussian r, bearing"`)
	case len(p.Outputs) == 0:
		return nil, p.errorAt(0, `the model has no output: add an equation without "let", such as "east = r*sin(bearing)"`)
	}
	return &p.Model, nil
}

type parser struct {
	Model
	file       string
	names      map[string]definition
	statements int
	equations  int

	line   int
	text   []rune  // of the line
	tokens []token // what is left of it; the last is always its end
	end    int     // of the latest token that was taken
	depth  int
	chain  int // the longest behind any name that it has used
}

type definition struct {
	value
	line, chain int
}

func (p *parser) errorAt(offset int, format string, args ...any) error {
	return fmt.Errorf("%s:%d:%d: %s", p.file, p.line, offset+1, fmt.Sprintf(format, args...))
}

// statement reads one line. No word is reserved: "given = 1" defines an output of that name.
func (p *parser) statement(line string) error {
	if err := p.scan(line); err != nil || p.peek().kind == end {
		return err
	}
	p.statements++
	first := p.peek()
	if first.kind == word && p.tokens[1].text == "=" {
		return p.equation(true)
	}
	switch p.take(); first.text {
	case "version":
		return p.version(first)
	case "gaussian", "given":
		return p.declaration(first.text)
	case "let":
		return p.equation(false)
	}
	return p.errorAt(first.start, `%s: a line is "gaussian NAMES", "given NAMES", "let NAME = ..." or "NAME = ..."`, p.quote(first.start, len(p.text)))
}

func (p *parser) version(keyword token) error {
	switch n := p.take(); {
	case p.statements > 1:
		return p.errorAt(keyword.start, "the version must come first")
	case n.kind != numeral:
		return p.unexpected(n, "the number of the version")
	case n.text != version:
		return p.errorAt(n.start, "the file is of version %s, and this momentgen reads only version %s", p.quote(n.start, n.end), version)
	}
	return p.finish("the end of the line")
}

func (p *parser) declaration(keyword string) error {
	for more := true; more; more = p.accept(",") {
		name, err := p.newName()
		if err != nil {
			return err
		}
		list, array, v := &p.Given, "given", value{class: given}
		if keyword == "gaussian" {
			list, array, v = &p.Inputs, "mu", value{class: affine, degree: 1}
			p.Blocks = append(p.Blocks, p.line)
		}
		if len(*list) == maxEach {
			return p.errorAt(name.start, "%s is past the limit of %d %s names", name.text, maxEach, keyword)
		}
		v.expr = sym.Symbol(fmt.Sprintf("%s[%d]", array, len(*list)))
		*list, p.names[name.text] = append(*list, name.text), definition{value: v, line: p.line}
	}
	if next := p.peek(); next.text == "=" {
		return p.errorAt(next.start, `a %s name takes its value when the generated code is called: "let" defines a constant`, keyword)
	}
	return p.finish("a comma or the end of the line")
}

func (p *parser) equation(isOutput bool) error {
	name, err := p.newName()
	switch p.equations++; {
	case err != nil:
		return err
	case p.equations > maxEquation:
		return p.errorAt(name.start, "%s is past the limit of %d equations", name.text, maxEquation)
	case isOutput && len(p.Outputs) == maxEach:
		return p.errorAt(name.start, `%s is past the limit of %d outputs: "let" names a part without making it one`, name.text, maxEach)
	case !p.accept("="):
		return p.unexpected(p.peek(), `"="`)
	}
	v, err := p.sum()
	if err != nil {
		return err
	}
	if _, ok := p.names[name.text]; ok { // Only pi is defined by being used.
		return p.errorAt(name.start, "%s is defined in terms of itself", name.text)
	}
	if isOutput {
		p.Outputs, p.Values = append(p.Outputs, name.text), append(p.Values, v.expr)
	}
	v.expr = sym.Group(v.expr)
	p.names[name.text] = definition{v, p.line, p.chain + 1}
	return p.finish("an operator or the end of the line")
}

func (p *parser) newName() (token, error) {
	name := p.take()
	if name.kind != word {
		return name, p.unexpected(name, "a name")
	}
	if old, ok := p.names[name.text]; ok {
		return name, p.errorAt(name.start, "%s is repeated: it has had a meaning since line %d, so choose another name, such as %[1]s_next for a new value",
			name.text, old.line)
	}
	return name, nil
}

// lookUp returns what a name stands for.
func (p *parser) lookUp(name token) (value, error) {
	if _, ok := p.names[name.text]; !ok && (name.text == "pi" || name.text == "π") {
		p.names[name.text] = definition{value: pi(), line: p.line}
	}
	if d, ok := p.names[name.text]; ok {
		if p.chain = max(p.chain, d.chain); p.chain >= maxChain {
			return value{}, p.errorAt(name.start, "%s ends a chain of definitions that is at the limit of %d", name.text, maxChain)
		}
		return d.value, nil
	}
	advice := `declare it with "gaussian" or "given", or define it, on an earlier line`
	if name.text == "e" {
		advice = "write a power of e as exp(...)"
	} else if _, ok := functions()[name.text]; ok {
		advice = "a function's argument goes in brackets"
	}
	for _, list := range [][]string{p.Inputs, p.Given, p.Outputs, {"pi"}} {
		for _, known := range list {
			if strings.EqualFold(known, name.text) {
				advice = "capitals count, so it is not " + known
			}
		}
	}
	return value{}, p.errorAt(name.start, "unknown name %s: %s", name.text, advice)
}
