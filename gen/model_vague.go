package gen

import (
	"maps"
	"math/big"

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
		lower := v.moment(q, func(p exponents) polynomial {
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
			sum.add(1, c.times(v.wave(m)), "")
		}
		return sum.polynomial().part(false)
	})
}

// power returns a product of outputs, as waves.
func (v *vagueCumulants) power(q exponents) polynomial {
	return v.powers.get(q, func() polynomial {
		k := len(q) - 1
		switch q.total() {
		case 0:
			return constant(sym.Int(1))
		case 1:
			output, sum := maps.Clone(v.outputs[k]), v.sum()
			delete(output, "")
			for m, c := range output {
				sum.addProduct(1, polynomial{"": c}, v.euler(m))
			}
			return sum.polynomial()
		}
		return v.product(v.power(q.plus(k, -1)), v.power(exponents("").plus(k, 1)))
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

// An exposure bounds the logarithm of the factor by which the terms of [modelCumulants] outgrow
// their result. That is at most the sum, over pairs of angles, of these numbers times their |covariance|.
type exposure map[[2]int]float64

// maxExposure leaves about eight digits.
const maxExposure = 16

// include raises e to cover the cumulant of order q.
//
// Its terms have up to nᵤ sines and cosines of angle u, and n in all. Each brings e^(−σᵤᵤ/2), and each pair e^|σᵤᵥ|.
// Two cannot outgrow their result, but can overflow, far beyond the limit.
func (e exposure) include(outputs []polynomial, q exponents) {
	const overflow = 1.0 / 16
	counts, n := map[int]int{}, 0
	for k := range len(q) {
		most, mostInAll := map[int]int{}, 0
		for m := range outputs[k] {
			inAll := 0
			for u := range len(m)/int(atomsPerForm) + 1 {
				if d := m.at(int(cosine.of(u))) + m.at(int(sine.of(u))); d*q.at(k) > 0 {
					most[u], inAll = max(most[u], d), inAll+d
				}
			}
			mostInAll = max(mostInAll, inAll)
		}
		for u, d := range most {
			counts[u] += q.at(k) * d
		}
		n += q.at(k) * mostInAll
	}
	for u, a := range counts {
		for v, b := range counts {
			growth := min(a*b, n*n/4) * 2
			if u == v {
				growth = a * (a - 2)
			}
			switch pair := [2]int{u, v}; {
			case u > v, n < 2, growth < 0:
			case n == 2:
				e[pair] = max(e[pair], overflow)
			default:
				e[pair] = max(e[pair], overflow, float64(growth)/2)
			}
		}
	}
}

// doubt returns what reaches 1 at the limit, or nil if nothing can.
func (e exposure) doubt(a *atoms) *sym.Expr {
	var terms []*sym.Expr
	for pair, n := range e {
		size := a.covariance(pair[0], pair[1])
		if pair[0] != pair[1] {
			size = sym.Sqrt(sym.Pow(size, 2))
		}
		terms = append(terms, sym.Mul(sym.Number(new(big.Rat).SetFloat64(n/maxExposure)), size))
	}
	if doubt := sym.Add(terms...); !doubt.IsZero() {
		return doubt
	}
	return nil
}
