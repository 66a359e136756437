package gen

import (
	"cmp"
	"maps"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// vagueCumulants derives the same cumulants as [modelCumulants], for angles that are
// spread round the circle. There the shifts' hyperbolic functions grow until they cancel
// or overflow, while raw moments are as small as the spreads, and may be subtracted.
//
// Its monomials are waves: the exponent of a cosine is that of e^(it), and there is no sine.
type vagueCumulants struct {
	*atoms
	outputs []polynomial

	powers    memo[exponents, polynomial]
	waves     memo[exponents, cplx]
	moments   memo[exponents, polynomial]
	cumulants memo[exponents, polynomial]
}

// cumulant is that of the outputs less their constant terms, which change only the means.
func (v *vagueCumulants) cumulant(q exponents) polynomial {
	return v.cumulants.get(q, func() polynomial {
		lower := v.moment(q, atMean, func(p exponents) polynomial {
			if p == q {
				return nil
			}
			return v.cumulant(p)
		}, v.raw)
		return constant(sym.Sub(v.raw(q).value(), lower.value()))
	})
}

func (v *vagueCumulants) raw(q exponents) polynomial {
	return v.moments.get(q, func() polynomial {
		sum := v.sum()
		for m, c := range v.power(q) {
			w := v.wave(m)
			sum.add(1+turning(m), fromReal(sym.Group(sym.Sub(sym.Mul(c.re, w.re), sym.Mul(c.im, w.im)))), "")
		}
		return sum.polynomial()
	})
}

// turning returns the sign of a wave's first harmonic, or 0 if it has none.
func turning(m exponents) int {
	for a := cosine; int(a) < len(m); a += atomsPerForm {
		if n := m.at(int(a)); n != 0 {
			return cmp.Compare(n, 0)
		}
	}
	return 0
}

// withConjugates restores the waves that power leaves out.
func withConjugates(p polynomial) polynomial {
	all := maps.Clone(p)
	for m, c := range p {
		if list := m.list(0); turning(m) > 0 {
			for a := int(cosine); a < len(list); a += int(atomsPerForm) {
				list[a] = -list[a]
			}
			all[exponentsOf(list)] = cplx{c.re, sym.Neg(c.im)}
		}
	}
	return all
}

// power returns a product of outputs, as waves. It is real, so those that turn backwards are left out.
func (v *vagueCumulants) power(q exponents) polynomial {
	return v.powers.get(q, func() polynomial {
		k, sum := len(q)-1, v.sum()
		sum.wants = func(m exponents) bool { return turning(m) >= 0 }
		switch q.total() {
		case 0:
			return constant(sym.Int(1))
		case 1:
			for m, c := range v.outputs[k] {
				if m != "" {
					sum.addProduct(1, polynomial{"": c}, v.euler(m))
				}
			}
		default:
			sum.addProduct(1, withConjugates(v.power(q.plus(k, -1))), withConjugates(v.power(exponents("").plus(k, 1))))
		}
		return sum.polynomial()
	})
}

// euler writes a monomial as waves.
func (v *vagueCumulants) euler(m exponents) polynomial {
	if m == "" {
		return constant(sym.Int(1))
	}
	a, n, rest := outermost(m)
	zero, half, z := sym.Int(0), sym.Rat(1, 2), cosine.of(a.form())
	factor := polynomial{a.power(n): fromReal(sym.Int(1))}
	switch a.kind() {
	case cosine:
		factor = polynomial{z.power(1): {half, zero}, z.power(-1): {half, zero}}
	case sine:
		factor = polynomial{z.power(1): {zero, sym.Neg(half)}, z.power(-1): {zero, half}}
	}
	return v.product(factor, v.euler(rest))
}

// wave returns E[tᵖ·exp(hᵀt)], by the N-th derivative lemma.
func (v *vagueCumulants) wave(m exponents) cplx {
	return v.waves.get(m, func() cplx {
		if a, _, rest := outermost(m); m != "" && a.kind() == linear {
			terms := []cplx{v.along(a.form(), rest).times(v.wave(rest))}
			for u := range v.forms {
				if n := rest.at(int(linear.of(u))); n > 0 {
					v.spend(1)
					terms = append(terms, v.wave(rest.plus(int(linear.of(u)), -1)).scaled(sym.Mul(integer(n), v.covariance(a.form(), u))))
				}
			}
			return total(terms...)
		}
		var re, im []*sym.Expr // of hᵀΣh/2, which is kept whole, as its parts could overflow
		for u := range v.forms {
			if h := harmonic(m, u); !h.isZero() {
				v.spend(1)
				term := h.scaled(sym.Rat(1, 2)).times(v.along(u, m))
				re, im = append(re, sym.Expand(term.re)), append(im, sym.Expand(term.im))
			}
		}
		size, phase := sym.Exp(sym.Group(sym.Add(re...))), sym.Group(sym.Add(im...))
		return cplx{sym.Mul(size, sym.Cos(phase)), sym.Mul(size, sym.Sin(phase))}
	})
}

// harmonic returns a wave's element of h.
func harmonic(m exponents, u int) cplx {
	return cplx{integer(m.at(int(exponential.of(u)))), integer(m.at(int(cosine.of(u))))}
}

// along returns a wave's element of Σh.
func (v *vagueCumulants) along(u int, m exponents) cplx {
	var terms []cplx
	for w := range v.forms {
		if h := harmonic(m, w); !h.isZero() {
			terms = append(terms, h.scaled(v.covariance(u, w)))
		}
	}
	return total(terms...)
}
