package gen

import (
	"slices"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// A modelDerivation keeps what a model's functions have in common. It is for one goroutine.
type modelDerivation struct {
	*Model
	*atoms
	outputs     []polynomial // and after them the inputs, for the cross-covariance
	usual, wide modelMoments
}

func (m *Model) derivation() *modelDerivation {
	a := newAtoms(m.file.Blocks)
	d, centre := &modelDerivation{Model: m, atoms: a}, centring{atoms: a}
	for _, e := range m.file.Values {
		d.outputs = append(d.outputs, centre.polynomial(e))
	}
	for k := range m.file.Inputs {
		d.outputs = append(d.outputs, centre.polynomial(mu(k)))
	}

	a.limit = maxSteps

	usual, vague := &modelCumulants{shifts: shifts{atoms: a}, outputs: d.outputs}, &vagueCumulants{atoms: a, outputs: d.outputs}
	d.usual = modelMoments{budget: &a.budget, cumulant: func(q exponents) polynomial { return usual.cumulant(q, atMean) }}
	d.wide = modelMoments{budget: &a.budget, cumulant: func(q exponents) polynomial {
		switch {
		case d.loss(q) == nil:
			return usual.cumulant(q, atMean)
		case q.total() == 1:
			return constant(sym.Add(d.outputs[len(q)-1].value(), vague.cumulant(q).value()))
		}
		return vague.cumulant(q)
	}}
	return d
}

// loss returns what reaches 1 where the usual formulas fail for any of these orders, or nil if they never do.
func (d *modelDerivation) loss(orders ...exponents) *sym.Expr {
	e := exposure{}
	for _, q := range orders {
		e.include(d.outputs, q)
	}
	return e.loss(d.atoms)
}

// modelMoments builds raw and central moments from cumulants. In that direction nothing large cancels.
type modelMoments struct {
	*budget
	cumulant      func(exponents) polynomial
	raw, centrals memo[exponents, polynomial]
}

func (m *modelMoments) of(kind Kind, q exponents) polynomial {
	lower := func(p exponents) polynomial { return m.of(kind, p) }
	switch kind {
	case Raw:
		return m.raw.get(q, func() polynomial { return m.moment(q, atMean, m.cumulant, lower) })
	case Central:
		return m.centrals.get(q, func() polynomial {
			return m.moment(q, atMean, func(p exponents) polynomial {
				if p.total() == 1 {
					return nil
				}
				return m.cumulant(p)
			}, lower)
		})
	}
	return m.cumulant(q)
}

// fill gives each cell of f the moment of its order, and f its second formulas if it needs them.
func (d *modelDerivation) fill(f function, kind Kind, orders ...exponents) function {
	for i, q := range orders {
		f.cells[i].value = d.usual.of(kind, q).value()
	}
	if f.loss = d.loss(orders...); f.loss == nil {
		return f
	}
	for i, q := range orders {
		loss := d.loss(q)
		at := slices.IndexFunc(f.vague, func(s section) bool {
			return s.loss == loss || s.loss != nil && loss != nil && s.loss.Equal(loss)
		})
		if at < 0 {
			at, f.vague = len(f.vague), append(f.vague, section{loss: loss})
		}
		c, s := f.cells[i], &f.vague[at]
		s.usual = append(s.usual, c)
		c.value = d.wide.of(kind, q).value()
		s.vague = append(s.vague, c)
	}
	return f
}

func (d *modelDerivation) single(kind Kind, q []int) function {
	return d.fill(single(d.Model, kind, q, nil, "."), kind, exponentsOf(q))
}

func (d *modelDerivation) kernels() []function {
	n, inputs := len(d.file.Outputs), len(d.file.Inputs)
	var cells []cell
	var orders []exponents
	add := func(name string, index []int, outputs ...int) {
		var q exponents
		for _, k := range outputs {
			q = q.plus(k, 1)
		}
		cells, orders = append(cells, cell{array: name, index: index}), append(orders, q)
	}
	kernel := func(words []string, doc string, results ...array) function {
		return d.fill(function{words: words, doc: doc, inputs: d.inputs(), results: results, cells: slices.Clone(cells)}, Cumulant, orders...)
	}

	for j := range n {
		add("mean", []int{j}, j)
	}
	for j := range n {
		for k := range j + 1 {
			if add("cov", []int{j, k}, j, k); k < j {
				add("cov", []int{k, j}, j, k)
			}
		}
	}
	mean, cov := array{"mean", []int{n}}, array{"cov", []int{n, n}}
	first := kernel([]string{"mean", "covariance"}, "returns the exact mean and covariance of the outputs.", mean, cov)
	for i := range inputs {
		for k := range n {
			add("cross", []int{i, k}, n+i, k)
		}
	}
	return []function{first, kernel([]string{"transform"},
		"returns exactly what an unscented transform approximates: the mean and covariance of the outputs, "+
			"and their cross-covariance with the inputs, which has a row for each input.",
		mean, cov, array{"cross", []int{inputs, n}})}
}
