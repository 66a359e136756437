package gen

import (
	"math/big"
	"strconv"
	"strings"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// A function that measures its loss of digits may need 32. Go, C and MATLAB repeat it,
// when the loss says so, in double-double arithmetic. Python has such numbers in its library,
// and always uses them.

// wide returns the function that repeats the one of the given name.
func (f function) wide(name string) function {
	f.words = append([]string{"wide"}, f.words...)
	f.doc = "repeats " + name + " with 32 digits, for a prior that leaves too few of 16."
	f.vanishesWith, f.loss = nil, nil
	return f
}

// wideCode spells c in double-double arithmetic. Its operations are widen, neg,
// add, sub, mul, div and the functions of package symbolic.
func wideCode[T any](c *sym.Code, word func(string) T, apply func(operation string, args ...T) T) T {
	args := make([]T, len(c.Args))
	for i, arg := range c.Args {
		args[i] = wideCode(arg, word, apply)
	}
	switch c.Kind {
	case sym.CodeVariable:
		return word(c.Name)
	case sym.CodeNegation:
		return apply("neg", args...)
	case sym.CodeCall:
		return apply(c.Name, args...)
	case sym.CodeBinary:
		return apply(map[string]string{"+": "add", "-": "sub", "*": "mul", "/": "div"}[c.Name], args...)
	}
	value := apply("widen", word(c.String()))
	if c.Kind == sym.CodeConstant {
		if hi, exact := c.Constant.Float64(); !exact {
			lo, _ := new(big.Rat).Sub(c.Constant, new(big.Rat).SetFloat64(hi)).Float64()
			return apply("add", value, apply("widen", word(strconv.FormatFloat(lo, 'e', -1, 64))))
		}
	}
	return value
}

// wideText is wideCode for C and MATLAB, as in wide_add(x, widen(1.0)).
func wideText(c *sym.Code) string {
	return wideCode(c, func(word string) string { return word }, func(operation string, args ...string) string {
		if operation != "widen" {
			operation = "wide_" + operation
		}
		return operation + "(" + strings.Join(args, ", ") + ")"
	})
}
