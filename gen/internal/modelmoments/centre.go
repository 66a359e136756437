package modelmoments

import (
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// A centring writes a model's expressions as polynomials in atoms. The means go
// into the coefficients, and take no further part: that is why a huge mean costs no digits.
// An expression's own value is that at the mean, since its inputs are the symbols mu[k].
type centring struct {
	*atoms

	// uncentred expands about zero instead. Most coefficients are then plain numbers, whose products cost the code nothing.
	uncentred bool

	degrees     algebra.Memo[sym.Key, int]
	slopes      algebra.Memo[sym.Key, form]
	origins     algebra.Memo[sym.Key, *sym.Expr]
	polynomials algebra.Memo[sym.Key, polynomial]
}

// degree returns 0 for what is not random, 1 for what is affine in the inputs, and otherwise 2.
func (c *centring) degree(e *sym.Expr) int {
	return c.degrees.Get(e.Key(), func() (n int) {
		if e.Op() == sym.OpSymbol && strings.HasPrefix(e.Name(), "mu[") {
			return 1
		}
		for _, arg := range e.Args() {
			switch d := c.degree(arg); e.Op() {
			case sym.OpSum:
				n = max(n, d)
			case sym.OpCall, sym.OpPower:
				n = 2 * d
			default:
				n += d
			}
		}
		return min(n, 2)
	})
}

// slope returns the random part of an affine expression.
func (c *centring) slope(e *sym.Expr) form {
	return c.slopes.Get(e.Key(), func() form {
		if e.Op() == sym.OpSymbol {
			_, index := naming.Split(e.Name())
			return c.forms[index[0]]
		}
		f := slices.Repeat(form{sym.Int(0)}, len(c.blocks))
		for _, arg := range e.Args() {
			if c.degree(arg) == 0 {
				continue
			}
			factor := sym.Number(e.Value())
			if e.Op() == sym.OpProduct {
				factor = sym.Div(e, arg)
			}
			for k, inner := range c.slope(arg) {
				if !inner.IsZero() {
					c.spend(1)
					f[k] = sym.Add(f[k], sym.Mul(factor, inner))
				}
			}
		}
		for k := range f {
			f[k] = sym.Group(f[k])
		}
		return f
	})
}

// origin returns the value of an affine expression where every form is zero.
func (c *centring) origin(e *sym.Expr) *sym.Expr {
	if !c.uncentred || c.degree(e) == 0 {
		return e
	}
	return c.origins.Get(e.Key(), func() *sym.Expr {
		var args []*sym.Expr
		for _, arg := range e.Args() {
			args = append(args, c.origin(arg))
		}
		if e.Op() == sym.OpSum || e.Op() == sym.OpSymbol {
			return sym.Group(sym.Add(args...))
		}
		return sym.Mul(append(args, sym.Number(e.Value()))...)
	})
}

func (c *centring) polynomial(e *sym.Expr) polynomial {
	return c.polynomials.Get(e.Key(), func() polynomial {
		switch {
		case c.degree(e) == 0:
			return constant(e)
		case c.degree(e) == 1:
			return c.affine(e)
		case e.Op() == sym.OpCall:
			return c.call(e)
		case e.Op() == sym.OpSum:
			return c.terms(e.Args())
		}
		product, factors := constant(sym.Number(e.Value())), e.Args()
		if e.Op() == sym.OpPower {
			factors = slices.Repeat(factors, e.Exponent())
		}
		for _, factor := range factors {
			product = c.product(product, c.polynomial(factor))
		}
		return product
	})
}

// affine keeps a combination of inputs as one form, so that (x − y)² is not expanded into large terms.
func (c *centring) affine(e *sym.Expr) polynomial {
	s, f := c.sum(), c.slope(e)
	s.add(1, algebra.Real(sym.Group(c.origin(e))), "")
	if used := slices.DeleteFunc(slices.Clone(f), (*sym.Expr).IsZero); len(used) == 1 {
		s.add(1, algebra.Real(used[0]), linear.of(slices.Index(f, used[0])).power(1))
	} else {
		u, sign := c.find(f)
		s.add(sign, algebra.Real(sym.Int(1)), linear.of(u).power(1))
	}
	return s.polynomial()
}

func (c *centring) call(e *sym.Expr) polynomial {
	arg := c.origin(e.Args()[0])
	u, sign := c.find(c.slope(e.Args()[0]))
	switch {
	case sign == 0:
		return constant(e)
	case e.Name() == "exp":
		return polynomial{exponential.of(u).power(sign): algebra.Real(sym.Exp(arg))}
	}
	value, derivative := sym.Sin(arg), sym.Cos(arg)
	if e.Name() == "cos" {
		value, derivative = derivative, sym.Neg(value)
	}
	return polynomial{cosine.of(u).power(1): algebra.Real(value), sine.of(u).power(1): algebra.Real(sym.Mul(algebra.Integer(sign), derivative))}
}

func (c *centring) terms(terms []*sym.Expr) polynomial {
	s := c.sum()
	var affine []*sym.Expr
	for _, term := range c.chords(terms) {
		if c.degree(term) < 2 {
			affine = append(affine, term)
		} else {
			s.addAll(c.polynomial(term))
		}
	}
	s.addAll(c.polynomial(sym.Add(affine...)))
	return c.pythagoras(s.polynomial())
}

// pythagoras replaces cos²t + sin²t by 1, which would otherwise have a variance of rounding error.
func (c *centring) pythagoras(p polynomial) polynomial {
	for _, m := range p.monomials() {
		for u := range c.forms {
			if m.at(int(sine.of(u))) < 2 {
				continue
			}
			rest := m.plus(int(sine.of(u)), -2)
			twin := rest.plus(int(cosine.of(u)), 2)
			if other, ok := p[twin]; ok && other.Re.Equal(p[m].Re) {
				delete(p, m)
				delete(p, twin)
				s := c.sum()
				s.add(1, other, rest)
				s.addAll(p)
				return c.pythagoras(s.polynomial())
			}
		}
	}
	return p
}
