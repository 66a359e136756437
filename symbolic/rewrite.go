package symbolic

// Substitute returns e with every occurrence of old, which is usually a symbol
// or a named expression, replaced by with. It looks inside names and groups.
func Substitute(e, old, with *Expr) *Expr {
	return memoise(func(e *Expr, substitute func(*Expr) *Expr) *Expr {
		if e.Equal(old) {
			return with
		}
		return e.withArgs(mapArgs(e, substitute))
	})(e)
}

// withArgs returns the same operation on other operands.
func (e *Expr) withArgs(args []*Expr) *Expr {
	switch e.op {
	case OpNamed:
		return Named(e.name, args[0])
	case OpGroup:
		return Group(args[0])
	case OpCall:
		return call(e.name, args[0])
	case OpPower:
		return Pow(args[0], e.exponent)
	case OpProduct:
		return Mul(args...)
	case OpScaled:
		return scale(e.value, args[0])
	case OpSum:
		return Add(args...)
	}
	return e
}

// Derivative returns the derivative of e with respect to the symbol x.
func Derivative(e, x *Expr) *Expr {
	return memoise(func(e *Expr, derive func(*Expr) *Expr) *Expr {
		if e.Equal(x) {
			return Int(1)
		}
		var terms []*Expr
		for i, arg := range e.args {
			if inner := derive(arg); !inner.IsZero() {
				terms = append(terms, Mul(e.partial(i), inner))
			}
		}
		return Add(terms...)
	})(e)
}

// partial returns the derivative of e with respect to its operand i.
func (e *Expr) partial(i int) *Expr {
	arg := e.args[i]
	switch {
	case e.op == OpProduct:
		return Div(e, arg)
	case e.op == OpPower:
		return Mul(Int(int64(e.exponent)), Pow(arg, e.exponent-1))
	case e.op != OpCall:
		return number(e.Value())
	case e.name == "sin":
		return Cos(arg)
	case e.name == "cos":
		return Neg(Sin(arg))
	case e.name == "sqrt":
		return Div(Rat(1, 2), e)
	}
	return Exp(arg)
}
