package symbolic

import (
	"slices"
	"strconv"
)

// A Program computes some expressions in straight-line code.
type Program struct {
	Steps      []Step
	Operations int // arithmetic operations and calls
	Calls      int // calls alone
}

// A Step computes one value. It either sets a new variable, which later steps
// use, or delivers one of the results.
type Step struct {
	Variable string // empty for a result
	Result   int    // the index of the expression given to Compile
	Value    *Code
}

// maxStepOperations keeps each step short enough for one line.
const maxStepOperations = 10

// Compile returns a program for all the results together. It computes each
// repeated subexpression, partial product and power once, and derives related
// exponentials, sines and cosines from as few calls as it can.
//
// The steps are ordered to spare registers. Calls come first, since a call
// loses every register; after them, values are computed as the results need them.
//
// Variables take the names of named expressions where they can, and are
// otherwise t0, t1 and so on. None has the name of a symbol.
func Compile(results ...*Expr) Program {
	g := newGraph(results)
	values := make([]*node, len(results))
	for i, e := range results {
		values[i] = g.positive(g.lower(e))
	}

	s := scheduler{taken: map[string]bool{}}
	for _, v := range values {
		s.use(v)
	}
	for _, n := range s.calls {
		if n.name != "sqrt" { // That is one instruction.
			s.bind(n)
		}
	}
	for i, v := range values {
		code, _ := s.code(v)
		s.Steps = append(s.Steps, Step{Result: i, Value: code})
	}
	return s.Program
}

// A scheduler puts the nodes of a graph in order, and decides which get variables.
type scheduler struct {
	Program
	calls       []*node
	taken       map[string]bool
	temporaries int
}

// use counts one more use of n.
func (s *scheduler) use(n *node) {
	if n.uses++; n.uses > 1 {
		return
	}
	for _, arg := range n.operands() {
		s.use(arg)
	}
	switch n.kind {
	case CodeSymbol:
		s.taken[n.name] = true
	case CodeCall:
		s.Calls++
		s.Operations++
		// A sine and a cosine of one angle go side by side, for languages that make them together.
		at := slices.IndexFunc(s.calls, func(other *node) bool { return other.args == n.args })
		if at < 0 {
			at = len(s.calls) - 1
		}
		s.calls = slices.Insert(s.calls, at+1, n)
	case CodeBinary, CodeNegation:
		if !n.isPlain() {
			s.Operations++
		}
	}
}

// code returns the code for n and the number of operations written out in it,
// after adding the steps that it relies on.
func (s *scheduler) code(n *node) (*Code, int) {
	if n.variable == nil && !n.isPlain() && (n.uses > 1 || n.label != "") {
		s.bind(n)
	}
	if n.variable != nil {
		return n.variable, 0
	}
	return s.spell(n)
}

// spell writes out the operation of n itself.
func (s *scheduler) spell(n *node) (*Code, int) {
	code := &Code{Kind: n.kind, Name: n.name, Constant: n.constant}
	if n.args[0] == nil {
		return code, 0
	}
	total := 1
	for _, arg := range n.operands() {
		operand, size := s.code(arg)
		if total+size > maxStepOperations {
			operand, size = s.assign(arg, operand), 0
		}
		code.Args, total = append(code.Args, operand), total+size
	}
	return code, total
}

func (s *scheduler) bind(n *node) {
	if n.variable == nil {
		code, _ := s.spell(n)
		s.assign(n, code)
	}
}

func (s *scheduler) assign(n *node, value *Code) *Code {
	if n.variable != nil || n.isPlain() {
		return value
	}
	name := n.label
	for name == "" || s.taken[name] {
		name = "t" + strconv.Itoa(s.temporaries)
		s.temporaries++
	}
	s.taken[name] = true
	s.Steps = append(s.Steps, Step{Variable: name, Value: value})
	n.variable = &Code{Kind: CodeVariable, Name: name}
	return n.variable
}
