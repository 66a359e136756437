package gen

import sym "github.com/logpolar-go/logpolar/symbolic"

// modelCumulants derives the joint cumulants of a model's outputs, with no term larger than its result allows.
//
// Let K(θ, t) be their cumulant generating function when the inputs' mean is moved by t,
// and g(t) the mean of output k. By the lemma, for D = Σ·∂/∂t acting on e^K alone,
//
//	∂K/∂θₖ = e^(−K)·g(t + D)·e^K.
//
// Each atom of g(D) is a shift T, which brings out the factor exp((T − 1)K). Every
// cumulant is a polynomial in the atoms of t, on which T − 1 acts through expm1 and its
// like. So what would cancel between raw moments is never formed.
type modelCumulants struct {
	shifts
	outputs []polynomial

	cumulants memo[derivative, polynomial]
	addends   memo[int, map[exponents]polynomial]
	tilts     memo[derivative, polynomial]
	changes   memo[derivative, polynomial]
	factors   memo[derivative, polynomial]
	moved     memo[derivative, polynomial]
}

// A derivative is that of order q by θ, at θ = 0, of something that may depend on a weight and a monomial.
// With atMean it is wanted only at t = 0, which is far shorter.
type derivative struct {
	q      exponents
	atMean bool
	w      weight
	m      exponents
}

func (c *modelCumulants) cumulant(q exponents, atMean bool) polynomial {
	return c.cumulants.get(derivative{q: q, atMean: atMean}, func() polynomial {
		k := c.simplest(q)
		rest := q.plus(k, -1)
		if rest == "" && !atMean {
			return c.mean(k)
		}
		sum := c.sum()
		for right, left := range c.addend(k) {
			sum.addProduct(1, c.restrict(left, atMean), c.operated(right, rest, atMean))
		}
		return sum.polynomial()
	})
}

// simplest returns the output in q with the fewest terms. Taking that first gives the shortest formulas.
func (c *modelCumulants) simplest(q exponents) int {
	best := len(q) - 1
	for k := best; k >= 0; k-- {
		if q.at(k) > 0 && len(c.outputs[k]) < len(c.outputs[best]) {
			best = k
		}
	}
	return best
}

// mean returns g(t) for output k.
func (c *modelCumulants) mean(k int) polynomial {
	g := c.smoothed(c.outputs[k])
	for i, m := range g.monomials() {
		g[m] = fromReal(sym.Named(subscripted("g", k, i), g[m].re))
	}
	return g
}

// addend returns g(t + D) for output k: the polynomial in t that goes with each monomial in D.
func (c *modelCumulants) addend(k int) map[exponents]polynomial {
	return c.addends.get(k, func() map[exponents]polynomial {
		var sums memo[exponents, sum]
		for m, coefficient := range c.cumulant(exponents("").plus(k, 1), false) {
			for _, part := range c.split(m) {
				sums.get(part.right, c.sum).add(part.ways, coefficient, part.left)
			}
		}
		all := map[exponents]polynomial{}
		for right, left := range sums.known {
			all[right] = left.polynomial()
		}
		return all
	})
}

// restrict returns p, or with atMean its value at t = 0.
func (c *modelCumulants) restrict(p polynomial, atMean bool) polynomial {
	if !atMean {
		return p
	}
	sum := c.sum()
	for m, coefficient := range p {
		if !vanishes(m) {
			sum.add(1, coefficient, "")
		}
	}
	return sum.polynomial()
}

// operated returns a derivative of e^(−K)·m(D)·e^K.
func (c *modelCumulants) operated(m, q exponents, atMean bool) polynomial {
	switch {
	case q == "" && !vanishes(m):
		return constant(sym.Int(1))
	case q == "" || m == "":
		return nil
	}
	a, n, rest := outermost(m)
	return c.tilted(derivative{q, atMean, weightOf(a, n), rest}).part(a.kind() == sine)
}

// tilted applies one more weight to H, the result of operated. That gives
// TH·exp((T − 1)K) by Leibniz's rule, or for a linear weight DH + H·DK.
func (c *modelCumulants) tilted(d derivative) polynomial {
	return c.tilts.get(d, func() polynomial {
		sum, isLinear := c.sum(), d.w.atom.kind() == linear
		moved := func(p exponents) polynomial {
			return c.moved.get(derivative{p, d.atMean, d.w, d.m}, func() polynomial {
				return c.shift(d.w, c.operated(d.m, p, false), isLinear, d.atMean)
			})
		}
		for p, ways := range d.q.parts() {
			rest := derivative{q: d.q.add(p, -1), atMean: d.atMean, w: d.w}
			switch {
			case rest.q == "":
				sum.addProduct(1, moved(p), constant(sym.Int(1)))
			case isLinear:
				if h := c.operated(d.m, p, d.atMean); len(h) > 0 {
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
func (c *modelCumulants) change(d derivative) polynomial {
	return c.changes.get(d, func() polynomial { return c.shift(d.w, c.cumulant(d.q, false), true, d.atMean) })
}

// factor returns a derivative of exp((T − 1)K).
func (c *modelCumulants) factor(d derivative) polynomial {
	of := func(f func(derivative) polynomial) func(exponents) polynomial {
		return func(q exponents) polynomial { return f(derivative{q: q, atMean: d.atMean, w: d.w}) }
	}
	return c.factors.get(d, func() polynomial { return c.moment(d.q, of(c.change), of(c.factor)) })
}
