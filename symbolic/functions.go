package symbolic

import (
	"math"
	"math/big"
)

// Pi returns π: the nearest float64, under the name "pi".
func Pi() *Expr {
	return seal(Expr{op: OpNamed, name: "pi", args: []*Expr{number(new(big.Rat).SetFloat64(math.Pi))}})
}

// Exp returns the exponential of e.
func Exp(e *Expr) *Expr { return call("exp", e) }

// Expm1 returns exp(e) − 1, as a function that stays accurate for small e.
func Expm1(e *Expr) *Expr { return call("expm1", e) }

// Sin returns the sine of e.
func Sin(e *Expr) *Expr { return call("sin", e) }

// Cos returns the cosine of e.
func Cos(e *Expr) *Expr { return call("cos", e) }

// Sqrt returns the square root of e.
func Sqrt(e *Expr) *Expr { return call("sqrt", e) }

// function returns the function of that name, which is also its name in C and Python.
func function(name string) func(float64) float64 {
	switch name {
	case "exp":
		return math.Exp
	case "expm1":
		return math.Expm1
	case "sin":
		return math.Sin
	case "cos":
		return math.Cos
	}
	return math.Sqrt
}

func call(name string, arg *Expr) *Expr {
	switch {
	case arg.IsZero():
		return Int(int64(function(name)(0)))
	case name == "sin" && arg.terms()[0].isNegative():
		return Neg(Sin(Neg(arg)))
	case name == "cos" && arg.terms()[0].isNegative():
		return Cos(Neg(arg))
	}
	return seal(Expr{op: OpCall, name: name, args: []*Expr{arg}})
}
