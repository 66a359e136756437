package modelmoments

import (
	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// usualCumulants derives the joint cumulants of a model's outputs, with no term larger than its result allows.
//
// Let K(θ, t) be their cumulant generating function when the inputs' mean is moved by t,
// and g(t) the mean of output k. By the lemma, for D = Σ·∂/∂t acting on e^K alone,
//
//	∂K/∂θₖ = e^(−K)·g(t + D)·e^K.
//
// Each atom of g(D) is a shift T, which brings out the factor exp((T − 1)K). Every
// cumulant is a polynomial in the atoms of t, on which T − 1 acts through expm1 and its
// like. So what would cancel between raw moments is never formed.
type usualCumulants struct {
	shifts
	outputs []polynomial

	named     algebra.Memo[sym.Key, *sym.Expr]
	cumulants algebra.Memo[derivative, polynomial]
	addends   algebra.Memo[int, map[exponents]polynomial]
	tilts     algebra.Memo[derivative, polynomial]
	changes   algebra.Memo[derivative, polynomial]
	factors   algebra.Memo[derivative, polynomial]
	moved     algebra.Memo[derivative, polynomial]
}

// A derivative is that of order q by θ, at θ = 0, of something that may depend on a weight and a monomial.
type derivative struct {
	q     exponents
	depth depth
	w     weight
	m     exponents
}

// source returns the depth that is needed of a polynomial before the weight acts on it.
func (d derivative) source() depth {
	if d.w.atom.kind() == linear {
		return min(d.depth+1, whole)
	}
	return whole
}

func (c *usualCumulants) cumulant(q exponents, d depth) polynomial {
	return c.cumulants.Get(derivative{q: q, depth: d}, func() polynomial {
		k := c.simplest(q)
		rest := q.plus(k, -1)
		if rest == "" && d == whole {
			return c.mean(k)
		}
		sum := c.sumTo(d)
		for right, left := range c.addend(k) {
			kept := c.sumTo(d)
			kept.addAll(left)
			if left = kept.polynomial(); len(left) > 0 {
				sum.addProduct(1, left, c.operated(right, rest, d))
			}
		}
		return sum.polynomial()
	})
}

// simplest returns the output in q with the fewest terms. Taking that first gives the shortest formulas.
func (c *usualCumulants) simplest(q exponents) int {
	best := len(q) - 1
	for k := best; k >= 0; k-- {
		if q.at(k) > 0 && len(c.outputs[k]) < len(c.outputs[best]) {
			best = k
		}
	}
	return best
}

// mean returns g(t) for output k. Its coefficients get names, as everything else is built from them.
func (c *usualCumulants) mean(k int) polynomial {
	g := c.smoothed(c.outputs[k])
	for _, m := range g.monomials() {
		if scale := sym.Number(g[m].Re.Value()); !g[m].Re.Equal(scale) {
			e := sym.Div(g[m].Re, scale)
			g[m] = algebra.Real(sym.Mul(scale, c.named.Get(e.Key(), func() *sym.Expr { return sym.Named(naming.Subscripted("g", len(c.named.Known)+1), e) })))
		}
	}
	return g
}

// addend returns g(t + D) for output k: the polynomial in t that goes with each monomial in D.
func (c *usualCumulants) addend(k int) map[exponents]polynomial {
	return c.addends.Get(k, func() map[exponents]polynomial {
		var sums algebra.Memo[exponents, sum]
		for m, coefficient := range c.cumulant(exponents("").plus(k, 1), whole) {
			for _, part := range c.split(m) {
				sums.Get(part.right, c.sum).add(part.ways, coefficient, part.left)
			}
		}
		all := map[exponents]polynomial{}
		for right, left := range sums.Known {
			all[right] = left.polynomial()
		}
		return all
	})
}

// operated returns a derivative of e^(−K)·m(D)·e^K.
func (c *usualCumulants) operated(m, q exponents, d depth) polynomial {
	switch {
	case q == "" && !vanishes(m):
		return constant(sym.Int(1))
	case q == "" || m == "":
		return nil
	}
	a, n, rest := outermost(m)
	return c.tilted(derivative{q, d, weightOf(a, n), rest}).part(a.kind() == sine)
}

// tilted applies one more weight to H, the result of operated. That gives
// TH·exp((T − 1)K) by Leibniz's rule, or for a linear weight DH + H·DK.
func (c *usualCumulants) tilted(d derivative) polynomial {
	return c.tilts.Get(d, func() polynomial {
		sum, isLinear := c.sumTo(d.depth), d.w.atom.kind() == linear
		moved := func(p exponents) polynomial {
			return c.moved.Get(derivative{p, d.depth, d.w, d.m}, func() polynomial {
				return c.shift(d.w, c.operated(d.m, p, d.source()), isLinear, d.depth)
			})
		}
		for p, ways := range d.q.parts() {
			rest := derivative{q: d.q.add(p, -1), depth: d.depth, w: d.w}
			switch {
			case rest.q == "":
				sum.addAll(moved(p))
			case isLinear:
				if h := c.operated(d.m, p, d.depth); len(h) > 0 {
					sum.addProduct(ways, h, c.change(rest))
				}
			case len(moved(p)) > 0:
				sum.addProduct(ways, moved(p), c.factor(rest))
			}
		}
		return sum.polynomial()
	})
}

// change returns a derivative of (T − 1)K, or of DK.
func (c *usualCumulants) change(d derivative) polynomial {
	return c.changes.Get(d, func() polynomial { return c.shift(d.w, c.cumulant(d.q, d.source()), true, d.depth) })
}

// factor returns a derivative of exp((T − 1)K).
func (c *usualCumulants) factor(d derivative) polynomial {
	of := func(f func(derivative) polynomial) func(exponents) polynomial {
		return func(q exponents) polynomial { return f(derivative{q: q, depth: d.depth, w: d.w}) }
	}
	return c.factors.Get(d, func() polynomial { return c.moment(d.q, d.depth, of(c.change), of(c.factor)) })
}
