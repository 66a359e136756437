package gen

import sym "github.com/logpolar-go/logpolar/symbolic"

// A cplx is a complex expression. Zero parts fold away, so a real one costs nothing extra.
type cplx struct{ re, im *sym.Expr }

func fromReal(e *sym.Expr) cplx { return cplx{e, sym.Int(0)} }

func (z cplx) isZero() bool { return z.re.IsZero() && z.im.IsZero() }

func (z cplx) times(w cplx) cplx {
	if z.im.IsZero() && w.im.IsZero() { // the same, but sooner
		return cplx{sym.Group(sym.Mul(z.re, w.re)), z.im}
	}
	return cplx{
		sym.Group(sym.Sub(sym.Mul(z.re, w.re), sym.Mul(z.im, w.im))),
		sym.Group(sym.Add(sym.Mul(z.re, w.im), sym.Mul(z.im, w.re))),
	}
}

func (z cplx) scaled(e *sym.Expr) cplx { return cplx{sym.Mul(e, z.re), sym.Mul(e, z.im)} }

// monomial returns zʲ·wᵏ.
func monomial(z cplx, j int, w cplx, k int) cplx {
	power := func(z cplx, n int) cplx {
		if z.im.IsZero() {
			return fromReal(sym.Pow(z.re, n))
		}
		product := fromReal(sym.Int(1))
		for range n {
			product = product.times(z)
		}
		return product
	}
	return power(z, j).times(power(w, k))
}

// total returns the sum of the terms.
func total(terms ...cplx) cplx {
	var re, im []*sym.Expr
	for _, z := range terms {
		re, im = append(re, z.re), append(im, z.im)
	}
	return cplx{sym.Group(sym.Add(re...)), sym.Group(sym.Add(im...))}
}

// A pairTensor gives the joint moment, or the joint cumulant, of a copies of
// one variable U and b copies of another, V. Both are linear in each copy.
type pairTensor func(a, b int) *sym.Expr

// rotation returns the same quantity for cU − sV and sU + cV, by the binomial
// theorem, as the coefficients of cᵐ⁻ʲsʲ for j from 0 to m = a + b.
func (t pairTensor) rotation(a, b int) []*sym.Expr {
	coefficients := make([]*sym.Expr, a+b+1)
	for j := range coefficients {
		var terms []*sym.Expr
		for i := max(0, j-b); i <= min(a, j); i++ { // i copies of U become V, and j − i of V become U.
			terms = append(terms, sym.Mul(alternate(i), binomial(a, i), binomial(b, j-i), t(a+j-2*i, b-j+2*i)))
		}
		coefficients[j] = sym.Group(sym.Add(terms...))
	}
	return coefficients
}

// rotated returns the same quantity for the real and imaginary parts of w·(U + iV).
func (t pairTensor) rotated(w cplx, a, b int) *sym.Expr {
	terms := t.rotation(a, b)
	for j := range terms {
		terms[j] = sym.Mul(terms[j], sym.Group(sym.Mul(sym.Pow(w.re, a+b-j), sym.Pow(w.im, j))))
	}
	return sym.Add(terms...)
}

// turning returns the rate at which the quantity changes as U + iV turns
// through an angle. For the kick that angle is the bearing, so this is the real
// form of multiplying each e^(inβ) by in.
func (t pairTensor) turning(a, b int) *sym.Expr {
	rate := sym.Int(0)
	if a > 0 {
		rate = sym.Mul(integer(-a), t(a-1, b+1))
	}
	if b > 0 {
		rate = sym.Add(rate, sym.Mul(integer(b), t(a+1, b-1)))
	}
	return sym.Group(rate)
}

// momentFromCumulants returns the moment of order q, given the cumulants up to
// that order and the moments below it.
func momentFromCumulants(q Order, cumulant, moment func(Order) cplx) cplx {
	if q.Total() == 0 {
		return fromReal(sym.Int(1))
	}
	k := q.rarest()
	rest := q.plus(k, -1)
	var terms []cplx
	for p := range rest.parts() {
		terms = append(terms, cumulant(p.plus(k, 1)).times(moment(rest.minus(p))).scaled(rest.choose(p)))
	}
	return total(terms...)
}

// A memo remembers the values of a function.
type memo[K comparable, V any] struct{ known map[K]V }

func (m *memo[K, V]) get(key K, compute func() V) V {
	value, ok := m.known[key]
	if !ok {
		value = compute()
		if m.known == nil {
			m.known = map[K]V{}
		}
		m.known[key] = value
	}
	return value
}
