package modelmoments

import (
	"cmp"
	"maps"

	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// vagueCumulants derives the same cumulants as [usualCumulants], for angles that are
// spread round the circle. There the shifts' hyperbolic functions grow until they cancel
// or overflow, while raw moments are as small as the spreads, and may be subtracted.
//
// Uncentred, its formulas are far shorter than the usual ones, and hold for any spread if given enough digits.
//
// Its monomials are waves: the exponent of a cosine is that of e^(it), and there is no sine.
type vagueCumulants struct {
	*atoms
	outputs   []polynomial
	uncentred bool // the means are in the forms, and not in the outputs' coefficients

	powers    algebra.Memo[exponents, polynomial]
	waves     algebra.Memo[exponents, algebra.Complex]
	moments   algebra.Memo[exponents, polynomial]
	cumulants algebra.Memo[exponents, polynomial]
}

// withConstants returns a cumulant of the whole outputs.
func (v *vagueCumulants) withConstants(q exponents) polynomial {
	if q.total() == 1 {
		return constant(sym.Add(v.outputs[len(q)-1].value(), v.cumulant(q).value()))
	}
	return v.cumulant(q)
}

// cumulant is that of the outputs less their constant terms, which change only the means.
func (v *vagueCumulants) cumulant(q exponents) polynomial {
	return v.cumulants.Get(q, func() polynomial {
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
	return v.moments.Get(q, func() polynomial {
		sum := v.sum()
		for m, c := range v.power(q) {
			w := v.wave(m)
			sum.add(1+turning(m), algebra.Real(sym.Group(sym.Sub(sym.Mul(c.Re, w.Re), sym.Mul(c.Im, w.Im)))), "")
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
			all[exponentsOf(list)] = algebra.Complex{Re: c.Re, Im: sym.Neg(c.Im)}
		}
	}
	return all
}

// power returns a product of outputs, as waves. It is real, so those that turn backwards are left out.
func (v *vagueCumulants) power(q exponents) polynomial {
	return v.powers.Get(q, func() polynomial {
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
	factor := polynomial{a.power(n): algebra.Real(sym.Int(1))}
	switch a.kind() {
	case cosine:
		factor = polynomial{z.power(1): {Re: half, Im: zero}, z.power(-1): {Re: half, Im: zero}}
	case sine:
		factor = polynomial{z.power(1): {Re: zero, Im: sym.Neg(half)}, z.power(-1): {Re: zero, Im: half}}
	}
	return v.product(factor, v.euler(rest))
}

// wave returns E[tᵖ·exp(hᵀt)], by the N-th derivative lemma.
func (v *vagueCumulants) wave(m exponents) algebra.Complex {
	return v.waves.Get(m, func() algebra.Complex {
		if a, _, rest := outermost(m); m != "" && a.kind() == linear {
			terms := []algebra.Complex{v.times(algebra.Total(v.mean(a.form()), v.along(a.form(), rest)), v.wave(rest))}
			for u := range v.forms {
				if n := rest.at(int(linear.of(u))); n > 0 {
					v.spend(1)
					terms = append(terms, v.scaled(v.wave(rest.plus(int(linear.of(u)), -1)), n, v.covariance(a.form(), u)))
				}
			}
			return v.total(terms)
		}
		var re, im []*sym.Expr // of hᵀμ + hᵀΣh/2
		for u := range v.forms {
			if h := harmonic(m, u); !h.IsZero() {
				v.spend(1)
				term := h.Times(algebra.Total(v.mean(u), v.along(u, m).Scaled(sym.Rat(1, 2))))
				re, im = append(re, sym.Expand(term.Re)), append(im, sym.Expand(term.Im))
			}
		}
		exponent, phase := sym.Add(re...), sym.Add(im...)
		if !v.uncentred { // They are kept whole, as their parts could overflow a float64.
			exponent, phase = sym.Group(exponent), sym.Group(phase)
		}
		size := sym.Exp(exponent)
		return algebra.Complex{Re: sym.Mul(size, sym.Cos(phase)), Im: sym.Mul(size, sym.Sin(phase))}
	})
}

// mean returns that of a form.
func (v *vagueCumulants) mean(u int) algebra.Complex {
	var terms []*sym.Expr
	for k, c := range v.forms[u] {
		if v.uncentred && !c.IsZero() {
			terms = append(terms, sym.Mul(c, naming.Mu(k)))
		}
	}
	return algebra.Real(sym.Add(terms...))
}

// harmonic returns a wave's element of h.
func harmonic(m exponents, u int) algebra.Complex {
	return algebra.Complex{Re: algebra.Integer(m.at(int(exponential.of(u)))), Im: algebra.Integer(m.at(int(cosine.of(u))))}
}

// along returns a wave's element of Σh.
func (v *vagueCumulants) along(u int, m exponents) algebra.Complex {
	var terms []algebra.Complex
	for w := range v.forms {
		if h := harmonic(m, w); !h.IsZero() {
			terms = append(terms, v.scaled(h, 1, v.covariance(u, w)))
		}
	}
	return v.total(terms)
}
