package gen

import (
	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// rawMoments derives raw moments by Proposition 4 and the recursion of the
// N-th derivative lemma.
//
// The paper splits the powers of the kick into waves e^(inβ), reduces each, and
// adds them up. Where a component of the kick is small, those waves cancel to
// rounding error. So the same steps are taken in another order: the recursion
// acts on a whole sum of waves at once, and the sum is taken last, about the
// mean bearing, where it cancels exactly.
type rawMoments struct {
	coords  Coords
	terms   algebra.Memo[term, *sym.Expr]
	centred algebra.Memo[[2]int, *sym.Expr]
}

func (r *rawMoments) moment(q Order) *sym.Expr {
	return afterTurn(q, func(t term) *sym.Expr {
		if r.coords == MPC { // 1/r is a state variable, so its powers join the others.
			t.p[distance] += t.a + t.b
		}
		return r.term(t)
	})
}

// tilt returns m in the lemma's h = [in, 0, 0, −m].
func (r *rawMoments) tilt(t term) int {
	if r.coords == MPC {
		return 0
	}
	return t.a + t.b
}

func (r *rawMoments) term(t term) *sym.Expr {
	return r.terms.Get(t, func() *sym.Expr {
		if t.p.Total() == 0 {
			return r.kick(t)
		}
		return lemma(t, r.tilt(t), r.term)
	})
}

// lemma removes one pre-turn variable xₖ from a term. The factor μₖ + Σₖh is
// complex: μₖ − mσ₃ₖ + inσ₀ₖ.
func lemma(t term, m int, lower func(term) *sym.Expr) *sym.Expr {
	k := t.p.rarest()
	t.p[k]--
	terms := []*sym.Expr{
		sym.Mul(shiftedMean(k, m), lower(t)),
		sym.Mul(naming.Sigma(bearing, k), t.with(lower).turning(t.a, t.b)),
	}
	for j, n := range t.p {
		if n > 0 {
			terms = append(terms, sym.Mul(algebra.Integer(n), naming.Sigma(j, k), lower(term{t.p.plus(j, -1), t.a, t.b})))
		}
	}
	return sym.Group(sym.Add(terms...))
}

// kick returns E[f₁ᵃf₂ᵇ], in MPC without its power of s. By Corollary 1, the
// factor r⁻ᵐ scales the expectation and moves the mean bearing by −mσβρ.
func (r *rawMoments) kick(t term) *sym.Expr {
	m := r.tilt(t)
	if m == 1 {
		mean := meanKick("f")
		return [...]*sym.Expr{mean.Re, mean.Im}[t.b]
	}
	w := kickAt(shiftedMean(bearing, m))
	if m > 0 {
		exponent := sym.Sub(sym.Mul(sym.Rat(int64(m), 2), naming.Sigma(distance, distance)), naming.Mu(distance))
		w = w.Scaled(sym.Named(naming.Subscripted("amp", m), sym.Exp(exponent)))
	}
	w = named(naming.Subscripted("c", m), naming.Subscripted("s", m), w)
	return sym.Named(naming.Subscripted("f", t.a, t.b), pairTensor(r.aboutMean).rotated(w, t.a, t.b))
}

// aboutMean returns E[cosᶜδ·sinᵈδ], with its zero at σββ = 0 as a factor.
func (r *rawMoments) aboutMean(c, d int) *sym.Expr {
	return r.centred.Get([2]int{c, d}, func() *sym.Expr {
		const period = 4 // The powers of λ that occur together differ by multiples of this.
		return sym.Named(naming.Subscripted("g", c, d), sym.Factor(sym.Deflate(deMoivre(c, d), attenuation(), period, shortfall(period))))
	})
}
