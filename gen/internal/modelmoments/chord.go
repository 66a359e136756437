package modelmoments

import (
	"slices"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// chords rewrites k·sin(a + b) − k·sin a as 2k·cos(a + b/2)·sin(b/2), and cosines likewise.
// The two terms would cancel where b is small, as for a vehicle that is hardly turning.
func (c *centring) chords(terms []*sym.Expr) []*sym.Expr {
	terms = slices.Clone(terms)
	for i := range terms {
		for j := range i {
			if product := c.chord(terms[i], terms[j]); product != nil {
				terms[i], terms[j] = product, sym.Int(0)
				break
			}
		}
	}
	return terms
}

// chord returns x + y as such a product, or nil if it is not one.
func (c *centring) chord(x, y *sym.Expr) *sym.Expr {
	for _, f := range c.sinusoids(x) {
		function, derivative := sym.Sin, sym.Cos
		if f.Name() == "cos" {
			function, derivative = sym.Cos, func(e *sym.Expr) *sym.Expr { return sym.Neg(sym.Sin(e)) }
		}
		for _, g := range c.sinusoids(y) {
			c.spend(1)
			for _, sign := range []*sym.Expr{sym.Int(1), sym.Int(-1)} {
				k := sym.Div(x, f)
				if !y.Equal(sym.Neg(sym.Mul(k, function(sym.Mul(sign, g.Args()[0]))))) {
					continue
				}
				a, b := argument(f), sym.Mul(sign, argument(g))
				if c.shareAnInput(a, b) {
					half := func(e *sym.Expr) *sym.Expr { return sym.Group(sym.Mul(sym.Rat(1, 2), e)) }
					return sym.Mul(sym.Int(2), k, derivative(half(sym.Add(a, b))), sym.Sin(half(sym.Sub(a, b))))
				}
			}
		}
	}
	return nil
}

// sinusoids returns the factors of a term that are sines or cosines of something random.
func (c *centring) sinusoids(e *sym.Expr) (all []*sym.Expr) {
	switch op := e.Op(); {
	case op == sym.OpScaled, op == sym.OpProduct:
		for _, factor := range e.Args() {
			all = append(all, c.sinusoids(factor)...)
		}
	case op == sym.OpCall && e.Name() != "exp" && c.degree(e) > 0:
		all = append(all, e)
	}
	return all
}

// argument returns that of a call without its brackets, so that equal terms of two cancel exactly.
func argument(call *sym.Expr) *sym.Expr {
	if arg := call.Args()[0]; arg.Op() != sym.OpGroup {
		return arg
	}
	return call.Args()[0].Args()[0]
}

// shareAnInput reports whether some input has the same coefficient in a and b, and so drops out of a − b.
func (c *centring) shareAnInput(a, b *sym.Expr) bool {
	for k, coefficient := range c.slope(a) {
		if !coefficient.IsZero() && coefficient.Equal(c.slope(b)[k]) {
			return true
		}
	}
	return false
}
