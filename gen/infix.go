package gen

import (
	"math/big"
	"strconv"
	"strings"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// needsParentheses reports whether operand i of c must be enclosed. Go, C and
// Python agree on this. The tree's order is always kept, since it decides the rounding.
func needsParentheses(c *sym.Code, i int) bool {
	operand := c.Args[i]
	switch {
	case c.Kind == sym.CodeCall:
		return false
	case operand.Kind == sym.CodeNegation:
		return i > 0 || c.Kind == sym.CodeNegation // C would read -- as one operator.
	case operand.Kind != sym.CodeBinary:
		return false
	case c.Kind == sym.CodeNegation:
		return isAdditive(operand) // The sign of a product may go with its first factor.
	case isAdditive(c) == isAdditive(operand):
		return i > 0
	}
	return isAdditive(operand)
}

func isAdditive(c *sym.Code) bool { return c.Name == "+" || c.Name == "-" }

// literal rounds a constant, for the first time, to the nearest float64. The
// result is never an integer literal, which could overflow or truncate a division.
func literal(r *big.Rat) string {
	x, _ := r.Float64()
	s := strconv.FormatFloat(x, 'g', -1, 64)
	if !strings.ContainsAny(s, ".e") {
		s += ".0"
	}
	return s
}

// infix returns c in C or Python.
func infix(c *sym.Code) string {
	operand := func(i int) string {
		if needsParentheses(c, i) {
			return "(" + infix(c.Args[i]) + ")"
		}
		return infix(c.Args[i])
	}
	switch c.Kind {
	case sym.CodeConstant:
		return literal(c.Constant)
	case sym.CodeNegation:
		return "-" + operand(0)
	case sym.CodeCall:
		return c.Name + "(" + operand(0) + ")"
	case sym.CodeBinary:
		if isAdditive(c) {
			return operand(0) + " " + c.Name + " " + operand(1)
		}
		return operand(0) + c.Name + operand(1)
	}
	return c.Name
}
