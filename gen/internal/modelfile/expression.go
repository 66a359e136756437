package modelfile

// The grammar of an expression:
//
//	sum     = product {("+" | "-") product}
//	product = signed {("*" | "/") signed}
//	signed  = ("+" | "-") signed | primary ["^" signed]
//	primary = numeral | name | name "(" sum ")" | "(" sum ")"

import sym "github.com/logpolar-go/logpolar/symbolic"

func (p *parser) sum() (value, error) { return p.operations(p.product, "+", "-") }

func (p *parser) product() (value, error) { return p.operations(p.signed, "*", "/") }

// operations reads operands with either of two operators between them.
func (p *parser) operations(operand func() (value, error), either, or string) (value, error) {
	start := p.peek().start
	left, err := operand()
	for err == nil && (p.peek().text == either || p.peek().text == or) {
		left, err = p.operation(start, left, operand)
	}
	return left, err
}

// operation reads an operator and its right operand.
func (p *parser) operation(start int, left value, operand func() (value, error)) (value, error) {
	operator := p.take().text
	right, err := operand()
	if err != nil {
		return value{}, err
	}
	result, fault := combine(left, operator, right)
	return result, p.blame(start, fault)
}

// blame reports a fault, if there is one, in all that was read from start.
func (p *parser) blame(start int, fault error) error {
	if fault == nil {
		return nil
	}
	return p.errorAt(start, "%s: %v", p.quote(start, p.end), fault)
}

func (p *parser) signed() (value, error) {
	start := p.peek().start
	if p.depth++; p.depth > maxNesting {
		return value{}, p.errorAt(start, "the nesting is deeper than the limit of %d", maxNesting)
	}
	defer func() { p.depth-- }()
	if t := p.peek(); t.text == "+" || t.text == "-" {
		return p.operation(start, value{expr: sym.Int(0)}, p.signed)
	}
	base, err := p.primary()
	switch next := p.peek(); {
	case err != nil:
		return value{}, err
	case next.text == "^":
		return p.operation(start, base, p.signed)
	case next.kind == word, next.kind == numeral, next.text == "(":
		return value{}, p.errorAt(next.start, `an operator is missing before "%s": a product is written with *`, p.quote(next.start, next.end))
	}
	return base, nil
}

func (p *parser) primary() (value, error) {
	switch t := p.take(); {
	case t.kind == numeral:
		v, fault := number(t.text)
		return v, p.blame(t.start, fault)
	case t.kind == word && p.peek().text == "(":
		return p.call(t)
	case t.kind == word:
		return p.lookUp(t)
	case t.text == "(":
		return p.bracket(t)
	default:
		return value{}, p.unexpected(t, "a name, a number or a bracket")
	}
}

// bracket reads what follows an opening bracket. It stays in one piece, so that (x - y) is subtracted first.
func (p *parser) bracket(opening token) (value, error) {
	v, err := p.sum()
	switch {
	case err != nil:
		return value{}, err
	case p.peek().kind == end:
		return value{}, p.errorAt(opening.start, "this bracket is not closed on its line")
	case !p.accept(")"):
		return value{}, p.unexpected(p.peek(), `an operator or ")"`)
	}
	v.expr = sym.Group(v.expr)
	return v, nil
}

func (p *parser) call(name token) (value, error) {
	if _, ok := functions()[name.text]; !ok {
		if _, isName := p.names[name.text]; isName || name.text == "pi" {
			return value{}, p.errorAt(name.start, "%s is not a function: a product is written with *", name.text)
		}
		p.take()
		for open := 1; open > 0 && p.peek().kind != end; {
			open += map[string]int{"(": 1, ")": -1}[p.take().text]
		}
		return value{}, p.blame(name.start, unknownFunction(name.text))
	}
	arg, err := p.bracket(p.take())
	if err != nil {
		return value{}, err
	}
	result, fault := apply(name.text, arg)
	return result, p.blame(name.start, fault)
}
