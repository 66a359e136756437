// Package modelmoments derives the moments of a model's outputs, in forms that are free of cancellation.
//
// It writes each output as a polynomial in the atoms t, eᵗ, cos t and sin t (centre.go, atoms.go), and finds
// cumulants by shifting the mean (cumulant.go, shift.go). Where an angle is too vague for that (exposure.go),
// or the formula too long, it subtracts raw moments instead (vague.go).
package modelmoments

import (
	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	"github.com/logpolar-go/logpolar/gen/internal/modelfile"
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// A Derivation keeps what a model's moments have in common. It is for one goroutine.
//
// An order has an exponent for each output. More may follow for the inputs, as in a cross-covariance.
type Derivation struct {
	Usual *Moments
	Vague *Moments // the same moments, for where [Derivation.Loss] reaches 1
	Short *Moments // the same again, in far fewer terms, which cancel in more digits than float64 has

	atoms   *atoms
	trials  budget
	outputs []polynomial // and after them the inputs
}

// Derive centres a model. Each moment is derived when it is asked for.
func Derive(file *modelfile.Model) *Derivation {
	a := newAtoms(file.Blocks)
	expand := func(c centring) (outputs []polynomial) {
		a.spent = 0
		for _, e := range file.Values {
			outputs = append(outputs, c.polynomial(e))
		}
		for k := range file.Inputs {
			outputs = append(outputs, c.polynomial(naming.Mu(k)))
		}
		a.limit = maxSteps
		return outputs
	}
	d := &Derivation{atoms: a, trials: budget{limit: maxTrialSteps}, outputs: expand(centring{atoms: a})}
	short := &vagueCumulants{atoms: a, outputs: expand(centring{atoms: a, uncentred: true}), uncentred: true}
	usual, vague := &usualCumulants{shifts: shifts{atoms: a}, outputs: d.outputs}, &vagueCumulants{atoms: a, outputs: d.outputs}
	d.Usual = &Moments{budget: &a.budget, cumulant: func(q exponents) polynomial { return usual.cumulant(q, atMean) }}
	d.Vague = &Moments{budget: &a.budget, cumulant: func(q exponents) polynomial {
		if d.Loss(q.list(0)) == nil {
			return usual.cumulant(q, atMean)
		}
		return vague.withConstants(q)
	}}
	d.Short = &Moments{budget: &a.budget, cumulant: short.withConstants}
	return d
}

// IsUnwieldy reports whether the usual formula for order q is too long to use.
// It counts afresh, so that the answer does not depend on what else was asked for.
func (d *Derivation) IsUnwieldy(q []int) (unwieldy bool) {
	a := &atoms{budget: budget{limit: maxUsualSteps, countsOnly: true}, blocks: d.atoms.blocks, forms: d.atoms.forms}
	defer func() {
		cause := recover()
		if unwieldy = cause == ErrTooLarge; unwieldy { //nolint:errorlint // It is never wrapped.
			a.spent = a.limit
		} else if cause != nil {
			panic(cause)
		}
		d.trials.spend(a.spent)
	}()
	(&usualCumulants{shifts: shifts{atoms: a}, outputs: d.outputs}).cumulant(exponentsOf(q), atMean)
	return false
}

// Count returns a derivation whose formulas are meaningless, but which reaches the limit when a real one would, and cheaply.
func Count(file *modelfile.Model) *Derivation {
	d := Derive(file)
	d.atoms.countsOnly = true
	return d
}

// Loss returns what reaches 1 where the usual formulas fail for any of these orders, or nil if they never do.
func (d *Derivation) Loss(orders ...[]int) *sym.Expr {
	e := exposure{}
	for _, q := range orders {
		e.include(d.outputs, exponentsOf(q))
	}
	return e.loss(d.atoms)
}

// Combinations returns the forms that are not single inputs, in the symbols input[k]. Subscripts number them after the inputs.
func (d *Derivation) Combinations() (all []*sym.Expr) {
	for _, f := range d.atoms.forms[len(d.atoms.blocks):] {
		terms := make([]*sym.Expr, len(f))
		for k, c := range f {
			terms[k] = sym.Mul(c, sym.Symbol(naming.Element("input", k)))
		}
		all = append(all, sym.Add(terms...))
	}
	return all
}

// Moments builds raw and central moments from cumulants. In that direction nothing large cancels.
type Moments struct {
	budget         *budget
	cumulant       func(exponents) polynomial
	raws, centrals algebra.Memo[exponents, polynomial]
}

// Cumulant returns the joint cumulant of order q.
func (m *Moments) Cumulant(q []int) *sym.Expr { return m.cumulant(exponentsOf(q)).value() }

// Raw returns the raw moment of order q.
func (m *Moments) Raw(q []int) *sym.Expr { return m.raw(exponentsOf(q)).value() }

// Central returns the central moment of order q.
func (m *Moments) Central(q []int) *sym.Expr { return m.central(exponentsOf(q)).value() }

func (m *Moments) raw(q exponents) polynomial {
	return m.raws.Get(q, func() polynomial { return m.budget.moment(q, atMean, m.cumulant, m.raw) })
}

func (m *Moments) central(q exponents) polynomial {
	return m.centrals.Get(q, func() polynomial {
		return m.budget.moment(q, atMean, func(p exponents) polynomial {
			if p.total() == 1 {
				return nil
			}
			return m.cumulant(p)
		}, m.central)
	})
}
