package symbolic

import (
	"fmt"
	"math"
	"strings"
)

// Eval returns the value of e in float64 arithmetic, or an error if a symbol has no value.
func (e *Expr) Eval(symbols map[string]float64) (float64, error) {
	var err error
	value := memoise(func(e *Expr, eval func(*Expr) float64) float64 {
		args := mapArgs(e, eval)
		switch e.op {
		case OpSymbol:
			x, ok := symbols[e.name]
			if !ok && err == nil {
				err = fmt.Errorf("symbolic: no value for %s", e.name)
			}
			return x
		case OpCall:
			return function(e.name)(args[0])
		case OpPower:
			return math.Pow(args[0], float64(e.exponent))
		case OpSum:
			sum := 0.0
			for _, x := range args {
				sum += x
			}
			return sum
		}
		product := 1.0
		if e.value != nil {
			product, _ = e.value.Float64()
		}
		for _, x := range args {
			product *= x
		}
		return product
	})(e)
	if err != nil {
		return 0, err
	}
	return value, nil
}

// String returns e in the usual notation, with named parts by their names.
func (e *Expr) String() string {
	switch e.op {
	case OpNumber:
		return e.value.RatString()
	case OpGroup:
		return "(" + e.args[0].String() + ")"
	case OpCall:
		return e.name + "(" + e.args[0].String() + ")"
	case OpPower:
		return fmt.Sprintf("%s^%d", e.args[0].factorString(), e.exponent)
	case OpProduct:
		return strings.Join(mapArgs(e, (*Expr).factorString), "*")
	case OpScaled:
		if c := e.value.RatString(); c != "-1" {
			return c + "*" + e.args[0].String()
		}
		return "-" + e.args[0].String()
	case OpSum:
		return strings.ReplaceAll(strings.Join(mapArgs(e, (*Expr).String), " + "), " + -", " - ")
	}
	return e.name
}

func (e *Expr) factorString() string {
	if e.op == OpSum {
		return "(" + e.String() + ")"
	}
	return e.String()
}
