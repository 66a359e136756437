package modelfile

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// A class tells how a value depends on the Gaussian inputs. Each includes those before it.
type class int

const (
	constant class = iota
	given          // not random, but unknown until run time
	affine
	nonlinear
)

// A value is an expression, with what is needed to keep it in the class that has closed forms.
type value struct {
	expr   *sym.Expr
	class  class
	degree int     // the most random factors in any of its products
	x      float64 // of a constant
}

func (v value) isRandom() bool { return v.class >= affine }

func pi() value { return value{expr: sym.Pi(), x: math.Pi} }

var errRange = errors.New("the number is beyond the range of float64")

// number reads a decimal exactly.
func number(text string) (value, error) {
	_, exponent, _ := strings.Cut(strings.ToLower(text), "e")
	if n, _ := strconv.Atoi(exponent); n < -maxLine || n > maxLine { // Such a power of ten would fill the memory.
		return value{}, errRange
	}
	r, _ := new(big.Rat).SetString(text) // The scanner has checked its form.
	return value{expr: sym.Number(r)}.checked()
}

// checked returns v, or says which limit it is past.
func (v value) checked() (value, error) {
	if v.expr.Op() == sym.OpNumber { // as x - x is
		x, _ := v.expr.Value().Float64()
		v = value{expr: v.expr, x: x}
	}
	terms := []*sym.Expr{v.expr}
	if v.expr.Op() == sym.OpSum {
		terms = v.expr.Args()
	}
	for _, term := range terms {
		r := term.Value()
		if x, _ := r.Float64(); math.IsInf(x, 0) || x == 0 && r.Sign() != 0 {
			return v, errRange
		}
		if max(r.Num().BitLen(), r.Denom().BitLen()) > maxBits {
			return v, fmt.Errorf("the exact number is longer than the limit of %d bits", maxBits)
		}
	}
	switch {
	case v.class == constant && (math.IsInf(v.x, 0) || math.IsNaN(v.x)):
		return v, errRange
	case v.degree > maxPower:
		return v, fmt.Errorf("its degree is %d, past the limit of %d", v.degree, maxPower)
	}
	return v, nil
}

// combine applies an operator.
func combine(a value, operator string, b value) (value, error) {
	v := value{class: max(a.class, b.class), degree: max(a.degree, b.degree)}
	switch operator {
	case "+":
		v.expr, v.x = sym.Add(a.expr, b.expr), a.x+b.x
	case "-":
		v.expr, v.x = sym.Sub(a.expr, b.expr), a.x-b.x
	case "*":
		v.expr, v.x, v.degree = sym.Mul(a.expr, b.expr), a.x*b.x, a.degree+b.degree
		if a.isRandom() && b.isRandom() {
			v.class = nonlinear
		}
	case "/":
		if err := b.checkDivisor(); err != nil {
			return v, err
		}
		v.expr, v.x = sym.Div(a.expr, b.expr), a.x/b.x
	default:
		return power(a, b)
	}
	return v.checked()
}

func (v value) checkDivisor() error {
	switch {
	case v.isRandom() && v.expr.Op() == sym.OpCall && v.expr.Name() == "exp":
		return errors.New("only what is not random may divide, as a ratio has no closed form in general: multiply by exp(-...) instead")
	case v.isRandom():
		return errors.New("it divides by something random, which has no closed form: a Gaussian can come as near to 0 as you like, " +
			"so its reciprocal has no mean. For a positive quantity, make its logarithm the input, and multiply by exp(-...)")
	case v.class == constant && v.x == 0:
		return errors.New("it divides by zero")
	}
	return nil
}

func power(base, exponent value) (value, error) {
	r := exponent.expr.Value()
	switch {
	case exponent.expr.Op() != sym.OpNumber || !r.IsInt():
		return value{}, errors.New("a power must be a whole number, as others have no closed form: " +
			"sqrt takes the root of what is not random, and exp(k*x) is a constant to a random power")
	case r.Num().CmpAbs(big.NewInt(maxPower)) > 0:
		return value{}, fmt.Errorf("the power is past the limit of %d", maxPower)
	}
	n := int(r.Num().Int64())
	if err := base.checkDivisor(); n < 0 && err != nil {
		return value{}, err
	}
	v := value{sym.Pow(base.expr, n), base.class, base.degree * n, math.Pow(base.x, float64(n))}
	if base.isRandom() && n > 1 {
		v.class = nonlinear
	}
	return v.checked()
}

type function struct {
	symbolic func(*sym.Expr) *sym.Expr
	numeric  func(float64) float64
}

func functions() map[string]function {
	return map[string]function{"sin": {sym.Sin, math.Sin}, "cos": {sym.Cos, math.Cos}, "exp": {sym.Exp, math.Exp}, "sqrt": {sym.Sqrt, math.Sqrt}}
}

func apply(name string, arg value) (value, error) {
	switch {
	case name == "sqrt" && arg.isRandom():
		return value{}, errors.New("the root of something random has no closed form: sqrt is for given values and numbers")
	case name == "sqrt" && arg.class == constant && arg.x < 0:
		return value{}, errors.New("it is the root of a negative number")
	case arg.class == nonlinear:
		return value{}, fmt.Errorf("the argument is not affine in the Gaussian inputs, so it is not Gaussian itself, and its %s has no closed form. "+
			"An argument is a sum of inputs, each times numbers or given values", name)
	}
	f := functions()[name]
	v := value{expr: f.symbolic(arg.expr), class: arg.class, x: f.numeric(arg.x)}
	if arg.isRandom() {
		v.class, v.degree = nonlinear, 1
	}
	return v.checked()
}

func unknownFunction(name string) error {
	const known = "The functions are sin, cos, exp, and sqrt of what is not random"
	if _, ok := functions()[strings.ToLower(name)]; ok {
		return fmt.Errorf("capitals count, so write %s", strings.ToLower(name))
	}
	switch name {
	case "sinh", "cosh":
		return fmt.Errorf("write %s with exp. %s", name, known)
	case "pow", "power":
		return errors.New("a power is written with ^")
	case "tan", "cot", "sec", "tanh", "asin", "acos", "atan", "atan2", "arcsin", "arccos", "arctan", "arctan2",
		"log", "ln", "log2", "log10", "abs", "sign", "min", "max", "hypot", "norm", "mod", "floor", "ceil", "round":
		return fmt.Errorf("%s is not a sum of products of powers, exponentials, sines and cosines, so its moments have no closed form here. "+
			`%s. If the argument is not random, pass the result as a "given" value`, name, known)
	}
	return fmt.Errorf("unknown function %s. %s", name, known)
}
