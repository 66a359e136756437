package symbolic

import (
	"math/big"
	"strconv"
	"strings"
)

// Code is a formula in the operations that every programming language has.
// Its operations are to be done in the order of the tree.
type Code struct {
	Kind     CodeKind
	Name     string   // of a variable, a function or an operator
	Constant *big.Rat // never negative
	Args     []*Code
}

// CodeKind tells what a [Code] does.
type CodeKind uint8

// The kinds of code.
const (
	CodeConstant CodeKind = iota
	CodeSymbol            // reads a symbol
	CodeVariable          // reads the variable of an earlier step
	CodeNegation          // −Args[0]
	CodeBinary            // Args[0] Name Args[1], where Name is +, -, * or /
	CodeCall              // Name(Args[0]), where Name is exp, expm1, sin, cos or sqrt
)

// String returns c as C and Python write it. Constants are rounded here, for the
// first time, to the nearest float64. None is written as an integer, which
// could overflow or truncate a division.
func (c *Code) String() string {
	operand := func(i int) string {
		if c.NeedsParentheses(i) {
			return "(" + c.Args[i].String() + ")"
		}
		return c.Args[i].String()
	}
	switch c.Kind {
	case CodeConstant:
		x, _ := c.Constant.Float64()
		s := strconv.FormatFloat(x, 'g', -1, 64)
		if !strings.ContainsAny(s, ".e") {
			s += ".0"
		}
		return s
	case CodeNegation:
		return "-" + operand(0)
	case CodeCall:
		return c.Name + "(" + operand(0) + ")"
	case CodeBinary:
		if c.isAdditive() {
			return operand(0) + " " + c.Name + " " + operand(1)
		}
		return operand(0) + c.Name + operand(1)
	}
	return c.Name
}

// NeedsParentheses reports whether Args[i] must be enclosed in Go, C or Python.
// The tree's order is always kept, since it decides the rounding.
func (c *Code) NeedsParentheses(i int) bool {
	operand := c.Args[i]
	switch {
	case c.Kind == CodeCall:
		return false
	case operand.Kind == CodeNegation:
		return i > 0 || c.Kind == CodeNegation // C would read -- as one operator.
	case operand.Kind != CodeBinary:
		return false
	case c.Kind == CodeNegation:
		return operand.isAdditive() // The sign of a product may go with its first factor.
	case c.isAdditive() == operand.isAdditive():
		return i > 0
	}
	return operand.isAdditive()
}

func (c *Code) isAdditive() bool { return c.Name == "+" || c.Name == "-" }
