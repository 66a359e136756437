package symbolic

import (
	"math/big"
	"slices"
)

// Add returns the sum of the terms.
func Add(terms ...*Expr) *Expr {
	if len(terms) == 1 {
		return terms[0]
	}
	flat := make([]*Expr, 0, len(terms))
	for _, t := range terms {
		flat = append(flat, t.terms()...)
	}
	slices.SortFunc(flat, compareTerms)

	sum := flat[:0]
	for i := 0; i < len(flat); {
		term, like := flat[i], i+1
		for like < len(flat) && compareTerms(term, flat[like]) == 0 {
			like++
		}
		if like > i+1 {
			term = collect(flat[i:like])
		}
		if !term.IsZero() {
			sum = append(sum, term)
		}
		i = like
	}
	switch len(sum) {
	case 0:
		return Int(0)
	case 1:
		return sum[0]
	}
	return seal(Expr{op: OpSum, args: sum})
}

// collect adds terms that differ only in their coefficients.
func collect(like []*Expr) *Expr {
	total := new(big.Rat)
	for _, t := range like {
		total.Add(total, t.Value())
	}
	if like[0].op == OpNumber {
		return number(total)
	}
	return scale(total, like[0].unscaled())
}

// compareTerms orders the terms of a sum, ignoring their coefficients.
func compareTerms(a, b *Expr) int {
	if a.op == OpNumber && b.op == OpNumber {
		return 0
	}
	return compare(a.unscaled(), b.unscaled())
}

// Sub returns a − b.
func Sub(a, b *Expr) *Expr { return Add(a, Neg(b)) }

// Signs are the commonest coefficients. No expression changes its own, so all can share this one.
var minusOne = big.NewRat(-1, 1)

// Neg returns −e.
func Neg(e *Expr) *Expr { return scale(minusOne, e) }

// Mul returns the product of the factors. Only a number is distributed over a sum.
func Mul(factors ...*Expr) *Expr {
	var coefficient *big.Rat
	flat := make([]*Expr, 0, len(factors))
	for _, f := range factors {
		if f.IsZero() {
			return f
		}
		switch {
		case f.value == nil, isOne(f.value):
		case f.value == minusOne && coefficient == minusOne:
			coefficient = nil
		default:
			coefficient = times(coefficient, f.value)
		}
		flat = append(flat, f.factors()...)
	}
	slices.SortFunc(flat, func(a, b *Expr) int { return compare(a.base(), b.base()) })

	product := flat[:0]
	for i := 0; i < len(flat); {
		factor, n := flat[i], flat[i].degree()
		for i++; i < len(flat) && flat[i].base().Equal(factor.base()); i++ {
			n += flat[i].degree()
		}
		switch n {
		case 0:
		case factor.degree():
			product = append(product, factor)
		default:
			product = append(product, Pow(factor.base(), n))
		}
	}
	switch len(product) {
	case 0:
		return scale(coefficient, Int(1))
	case 1:
		return scale(coefficient, product[0])
	}
	return scale(coefficient, seal(Expr{op: OpProduct, args: product}))
}

// Div returns a / b.
func Div(a, b *Expr) *Expr { return Mul(a, Pow(b, -1)) }

// Pow returns eⁿ. Anything to the power 0 is 1.
func Pow(e *Expr, n int) *Expr {
	switch n {
	case 0:
		return Int(1)
	case 1:
		return e
	}
	switch e.op {
	case OpNumber:
		return number(ratPow(e.value, n))
	case OpScaled:
		return scale(ratPow(e.value, n), Pow(e.args[0], n))
	case OpPower:
		return Pow(e.args[0], e.exponent*n)
	case OpProduct:
		return Mul(mapArgs(e, func(f *Expr) *Expr { return Pow(f, n) })...)
	}
	return seal(Expr{op: OpPower, exponent: n, args: []*Expr{e}})
}

// scale returns c·e. A nil c is 1.
func scale(c *big.Rat, e *Expr) *Expr {
	switch {
	case c == nil || isOne(c):
		return e
	case c.Sign() == 0:
		return Int(0)
	case e.op == OpNumber:
		return number(times(c, e.value))
	case e.op == OpScaled && c == minusOne && e.value == minusOne:
		return e.args[0]
	case e.op == OpScaled:
		return scale(times(c, e.value), e.args[0])
	case e.op == OpSum:
		return seal(Expr{op: OpSum, args: mapArgs(e, func(t *Expr) *Expr { return scale(c, t) })})
	}
	return seal(Expr{op: OpScaled, value: c, args: []*Expr{e}})
}

// terms returns what e is the sum of.
func (e *Expr) terms() []*Expr {
	switch {
	case e.op == OpSum:
		return e.args
	case e.IsZero():
		return nil
	}
	return []*Expr{e}
}

// factors returns what e is the product of, but for its coefficient.
func (e *Expr) factors() []*Expr {
	switch e = e.unscaled(); e.op {
	case OpNumber:
		return nil
	case OpProduct:
		return e.args
	}
	return []*Expr{e}
}

func (e *Expr) unscaled() *Expr {
	if e.op == OpScaled {
		return e.args[0]
	}
	return e
}

// base and degree view any factor as a power.
func (e *Expr) base() *Expr {
	if e.op == OpPower {
		return e.args[0]
	}
	return e
}

func (e *Expr) degree() int {
	if e.op == OpPower {
		return e.exponent
	}
	return 1
}

func isOne(r *big.Rat) bool { return r.IsInt() && r.Num().IsInt64() && r.Num().Int64() == 1 }

// times returns a·b without changing either. A nil a is 1.
func times(a, b *big.Rat) *big.Rat {
	if a == nil {
		return b
	}
	product := new(big.Rat)
	if a.IsInt() && b.IsInt() { // Spare the search for a common divisor.
		product.Num().Mul(a.Num(), b.Num())
		return product
	}
	return product.Mul(a, b)
}

func ratPow(r *big.Rat, n int) *big.Rat {
	if n < 0 {
		r, n = new(big.Rat).Inv(r), -n
	}
	k := big.NewInt(int64(n))
	return new(big.Rat).SetFrac(new(big.Int).Exp(r.Num(), k, nil), new(big.Int).Exp(r.Denom(), k, nil))
}

// ratGCD returns the largest rational that goes a whole number of times into both a and b.
func ratGCD(a, b *big.Rat) *big.Rat {
	num := new(big.Int).GCD(nil, nil, a.Num(), b.Num())
	den := new(big.Int).GCD(nil, nil, a.Denom(), b.Denom())
	den.Mul(den.Quo(a.Denom(), den), b.Denom())
	return new(big.Rat).SetFrac(num, den)
}
