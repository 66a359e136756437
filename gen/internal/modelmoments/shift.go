package modelmoments

import (
	"slices"

	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// A weight is a factor that an expectation is taken with. Weighting a Gaussian by
// e^(nt) only shifts its mean, by n times its covariance with t (Corollary 1).
// For e^(it), whose parts are cos t and sin t, the shift is imaginary. For t itself it
// is infinitesimal, and leaves a derivative (Stein's lemma).
type weight struct {
	atom atom // never a sine, which has the same weight as its cosine
	n    int
}

func weightOf(a atom, n int) weight {
	if a.kind() == sine {
		a = cosine.of(a.form())
	}
	return weight{a, n}
}

// shifts applies weights to monomials and polynomials.
type shifts struct {
	*atoms
	values       algebra.Memo[weighted, shifted]
	images       algebra.Memo[image, polynomial]
	expectations algebra.Memo[exponents, *sym.Expr]
}

type weighted struct {
	weight
	m exponents
}

type image struct {
	weighted
	onlyChange bool
}

// shifted is a monomial's value at the shifted mean, and its change from the mean itself.
// The change is never found by a subtraction. For a linear weight it is the derivative.
type shifted struct{ value, change algebra.Complex }

func (s shifted) pick(onlyChange bool) algebra.Complex {
	if onlyChange {
		return s.change
	}
	return s.value
}

func (s *shifts) at(w weight, m exponents) shifted {
	return s.values.Get(weighted{w, m}, func() shifted {
		if m == "" {
			return shifted{algebra.Real(sym.Int(1)), algebra.Real(sym.Int(0))}
		}
		a, n, rest := outermost(m)
		if n != 1 && n != -1 {
			rest, n = m.plus(int(a), -n/max(n, -n)), n/max(n, -n)
		}
		x, y := s.atomAt(w, a, n), s.at(w, rest)
		s.spend(2)
		change := x.change.Times(y.value)
		if !vanishes(a.power(1)) {
			change = algebra.Total(change, y.change)
		}
		if w.atom.kind() != linear && vanishes(m) { // The two are equal, and this is shorter.
			change = x.value.Times(y.value)
		}
		return shifted{x.value.Times(y.value), change}
	})
}

// atomAt is at for one atom, to the power n = ±1.
func (s *shifts) atomAt(w weight, a atom, n int) shifted {
	u, v, k := min(w.atom.form(), a.form()), max(w.atom.form(), a.form()), w.n*n
	zero, one, half := sym.Int(0), sym.Int(1), sym.Rat(1, 2)
	distance := sym.Mul(algebra.Integer(k), s.covariance(u, v))
	name := func(stem string, e *sym.Expr) *sym.Expr {
		if k != 1 {
			return sym.Group(e)
		}
		return sym.Named(naming.Subscripted(stem, u, v), e)
	}
	fromZero := func(re, im *sym.Expr) shifted {
		return shifted{algebra.Complex{Re: re, Im: im}, algebra.Complex{Re: re, Im: im}}
	}
	fromOne := func(re, im *sym.Expr) shifted {
		return shifted{algebra.Complex{Re: sym.Group(sym.Add(one, re)), Im: im}, algebra.Complex{Re: re, Im: im}}
	}

	switch by, kind := w.atom.kind(), a.kind(); {
	case by == linear && kind == cosine:
		return fromOne(zero, zero)
	case by == linear && kind == exponential:
		return shifted{algebra.Real(one), algebra.Real(distance)}
	case by == linear:
		return shifted{algebra.Real(zero), algebra.Real(distance)}
	case by == exponential && kind == linear:
		return fromZero(distance, zero)
	case kind == linear:
		return fromZero(zero, distance)

	case by == exponential && kind == exponential:
		result := fromOne(name("u", sym.Expm1(distance)), zero)
		if u != v || k < 0 { // It may be so small that 1 + u would lose it.
			result.value.Re = sym.Exp(distance)
		}
		return result

	case by == exponential || kind == exponential:
		sign := algebra.Integer(k / max(k, -k))
		distance, k = sym.Mul(sign, distance), max(k, -k)
		s, c := sym.Sin(sym.Mul(half, distance)), sym.Cos(sym.Mul(half, distance))
		sin, cosLess1 := sym.Mul(sign, name("w", sym.Mul(algebra.Integer(2), s, c))), sym.Neg(name("v", sym.Mul(algebra.Integer(2), s, s)))
		switch kind {
		case sine:
			return fromZero(sin, zero)
		case cosine:
			return fromOne(cosLess1, zero)
		}
		return fromOne(cosLess1, sin)
	}

	up, down := name("u", sym.Expm1(distance)), name("d", sym.Neg(sym.Expm1(sym.Neg(distance))))
	if u == v { // A variance is not negative, so this is accurate, and spares a call.
		down = name("d", sym.Div(up, sym.Add(one, up)))
	}
	if a.kind() == sine {
		return fromZero(zero, name("h", sym.Mul(half, sym.Group(sym.Add(up, down))))) // i·sinh
	}
	return fromOne(name("c", sym.Mul(half, up, down)), zero) // cosh
}

// shift returns p(t + shift), or with onlyChange what that has beyond p(t).
func (s *shifts) shift(w weight, p polynomial, onlyChange bool, d depth) polynomial {
	result := s.sumTo(d)
	if d == atMean {
		for m, c := range p {
			result.add(1, s.times(c, s.at(w, m).pick(onlyChange)), "")
		}
		return result.polynomial()
	}
	if !slices.ContainsFunc(p.monomials(), isLong) {
		s.move(result, w, p, onlyChange, 0, len(s.forms))
		return result.polynomial()
	}

	// One form moves at a time, since T₁T₂ − 1 = (T₁ − 1) + (T₂ − 1)T₁.
	for _, u := range formsIn(p) {
		if onlyChange {
			s.move(result, w, p, true, u, u+1)
		}
		if w.atom.kind() != linear {
			next := s.sumTo(d)
			next.wants = func(m exponents) bool { return flatness(m[:min(len(m), int(linear.of(u+1)))]) <= d } // Later forms have yet to move.
			s.move(next, w, p, false, u, u+1)
			p = next.polynomial()
		}
	}
	if onlyChange {
		return result.polynomial()
	}
	return p
}

// isLong reports whether a monomial has more than four terms in its addition theorem. Shorter ones move best all at once.
func isLong(m exponents) bool {
	factors := 0
	for i := range len(m) {
		if atom(i).kind() != exponential {
			factors += m.at(i)
		}
	}
	return factors > 2
}

// move adds to sum what shift would return if only the forms from first up to end moved.
func (s *shifts) move(sum sum, w weight, p polynomial, onlyChange bool, first, end int) {
	for m, c := range p {
		own := m.only(int(linear.of(first)), int(linear.of(end)))
		sum.addProduct(1, polynomial{m.add(own, -1): c}, s.images.Get(image{weighted{w, own}, onlyChange}, func() polynomial {
			sum := s.sum()
			for _, part := range s.split(own) {
				sum.add(part.ways, s.at(w, part.right).pick(onlyChange), part.left)
			}
			return sum.polynomial()
		}))
	}
}

// smoothed returns E[p(t + δ)] as a polynomial in t, where δ is the inputs' deviation from their mean.
func (s *shifts) smoothed(p polynomial) polynomial {
	sum := s.sum()
	for m, c := range p {
		for _, part := range s.split(m) {
			sum.add(part.ways, c.Times(algebra.Real(s.expectation(part.right))), part.left)
		}
	}
	return sum.polynomial()
}

// expectation returns the mean of a monomial.
func (s *shifts) expectation(m exponents) *sym.Expr {
	return s.expectations.Get(m, func() *sym.Expr {
		if m == "" {
			return sym.Int(1)
		}
		a, n, rest := outermost(m)
		others := s.smoothed(polynomial{rest: algebra.Real(sym.Int(1))})
		mean := s.shift(weightOf(a, n), others, a.kind() == linear, atMean).part(a.kind() == sine).value()
		switch u := a.form(); a.kind() {
		case exponential:
			amplitude := sym.Exp(sym.Mul(sym.Rat(int64(n*n), 2), s.covariance(u, u)))
			mean = sym.Mul(mean, amplitude)
		case cosine, sine:
			mean = sym.Mul(mean, sym.Named(naming.Subscripted("lam", u), sym.Exp(sym.Mul(sym.Rat(-1, 2), s.covariance(u, u)))))
		}
		return sym.Group(mean)
	})
}
