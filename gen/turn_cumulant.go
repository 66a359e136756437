package gen

import (
	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// cumulants derives post-turn cumulants and central moments from the cumulants
// of the kick. Nothing that it returns is a difference of raw moments.
type cumulants struct {
	cov covariance // before the turn

	// kick is the joint cumulant of a copies of f₁ and b of f₂, differentiated
	// n times with respect to the mean of the fourth variable.
	kick func(a, b, n int) *sym.Expr

	terms    algebra.Memo[slope, *sym.Expr]
	centrals algebra.Memo[Order, *sym.Expr]
}

// A slope is the n-th derivative of a term with respect to the mean of the fourth variable.
type slope struct {
	term
	n int
}

// cumulant returns the post-turn cumulant of order q.
func (c *cumulants) cumulant(q Order) *sym.Expr {
	return afterTurn(q, func(t term) *sym.Expr { return c.term(slope{t, 0}) })
}

// term removes the pre-turn variables one by one. By Stein's lemma, a Gaussian
// argument xₖ differentiates a cumulant with respect to the mean, along row k of Σ.
func (c *cumulants) term(s slope) *sym.Expr {
	return c.terms.Get(s, func() *sym.Expr {
		switch {
		case s.a+s.b == 0:
			return c.gaussian(s.p)
		case s.p.Total() == 0:
			return c.kick(s.a, s.b, s.n)
		}
		k := s.p.rarest()
		s.p[k]--
		along := s.with(func(t term) *sym.Expr { return c.term(slope{t, s.n}) })
		return sym.Group(sym.Add(
			sym.Mul(c.cov(k, bearing), along.turning(s.a, s.b)),
			sym.Mul(c.cov(k, distance), c.term(slope{s.term, s.n + 1})),
		))
	})
}

func (c *cumulants) gaussian(q Order) *sym.Expr {
	switch v := q.variables(); len(v) {
	case 1:
		return naming.Mu(v[0])
	case 2:
		return c.cov(v[0], v[1])
	}
	return sym.Int(0)
}

// central returns the central moment of order q, given each cumulant in the form to be used.
func (c *cumulants) central(q Order, cumulant func(Order) *sym.Expr) *sym.Expr {
	return c.centrals.Get(q, func() *sym.Expr {
		centred := func(p Order) algebra.Complex {
			if p.Total() == 1 {
				return algebra.Real(sym.Int(0))
			}
			return algebra.Real(cumulant(p))
		}
		return momentFromCumulants(q, centred, func(p Order) algebra.Complex { return algebra.Real(c.central(p, cumulant)) }).Re
	})
}
