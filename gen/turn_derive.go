package gen

import (
	"fmt"

	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// maxExpanded is the highest total order whose formulas are multiplied out and
// factored again, which makes them easy to read. Beyond it they would grow
// too long, and keep the shape of the recursion that derived them.
const maxExpanded = 4

// Derive returns the post-turn moment of order q. Its symbols are "dv[0]" and
// "dv[1]", "mu[0]" to "mu[3]", and "sigma[j][k]" with j ≥ k.
func Derive(kind Kind, coords Coords, q Order) (*sym.Expr, error) {
	r, err := Request{Kind: kind, Coords: coords, Orders: []Order{q}}.complete()
	if err != nil {
		return nil, err
	}
	return newDerivation(r.Coords).formula(r.Kind, q), nil
}

// A derivation keeps what different orders have in common. It is for one goroutine.
type derivation struct {
	coords    Coords
	raw       rawMoments
	cumulants cumulants
	named     algebra.Memo[Order, *sym.Expr]
}

func newDerivation(coords Coords) *derivation {
	kick := newLPCKick().kick
	if coords == MPC {
		kick = new(mpcKick).kick
	}
	return &derivation{coords: coords, raw: rawMoments{coords: coords}, cumulants: cumulants{cov: naming.Sigma, kick: kick}}
}

// formula returns the one expression that every language prints.
func (d *derivation) formula(kind Kind, q Order) *sym.Expr {
	switch {
	case kind == Raw:
		return tidy(q, d.raw.moment(q))
	case kind == Cumulant, q.Total() == 2, q.Total() == 3: // There, central moments are cumulants.
		return tidy(q, d.cumulants.cumulant(q))
	}
	return d.cumulants.central(q, func(p Order) *sym.Expr {
		return d.named.Get(p, func() *sym.Expr { return sym.Named(naming.Subscripted("kappa", p[:]...), d.formula(Cumulant, p)) })
	})
}

// tidy collects a short formula by the moments or cumulants of the kick, and factors their coefficients.
func tidy(q Order, e *sym.Expr) *sym.Expr {
	if q.Total() > maxExpanded {
		return e
	}
	e = sym.Expand(e)
	var kicks []*sym.Expr
	var search func(*sym.Expr)
	search = func(e *sym.Expr) {
		if e.Op() != sym.OpNamed {
			for _, arg := range e.Args() {
				search(arg)
			}
		} else if naming.IsKick(e.Name()) {
			kicks = append(kicks, e)
		}
	}
	search(e)
	return sym.Factor(e, kicks...)
}

// single returns the function for one moment.
func (d *derivation) single(kind Kind, q []int) function {
	tail := " after the turn."
	if kicks := q[bearingRate] + q[rangeRate]; kind != Raw && d.coords == LPC && kicks > maxDeflated {
		tail += fmt.Sprintf(" It is accurate only while sigma[0][0] is below %.2g.", bearingVarianceLimit(kicks))
	}
	return single(d.coords, kind, q, d.formula(kind, Order(q)), tail)
}
