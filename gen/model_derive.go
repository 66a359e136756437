package gen

import (
	"slices"

	"github.com/logpolar-go/logpolar/gen/internal/modelmoments"
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// A modelDerivation makes a model's functions. It is for one goroutine.
type modelDerivation struct {
	*Model
	*modelmoments.Derivation
}

func (m *Model) derivation() *modelDerivation {
	return &modelDerivation{m, modelmoments.Derive(&m.file)}
}

// of returns the moment of this kind.
func (k Kind) of(m *modelmoments.Moments, q []int) *sym.Expr {
	switch k {
	case Raw:
		return m.Raw(q)
	case Central:
		return m.Central(q)
	}
	return m.Cumulant(q)
}

// fill gives each cell of f the moment of its order, and f its second formulas if it needs them.
func (d *modelDerivation) fill(f function, kind Kind, orders ...[]int) function {
	for i, q := range orders {
		f.cells[i].value = kind.of(d.Usual, q)
	}
	if f.loss = d.Loss(orders...); f.loss == nil {
		return f
	}
	for i, q := range orders {
		loss := d.Loss(q)
		at := slices.IndexFunc(f.vague, func(s section) bool {
			return s.loss == loss || s.loss != nil && loss != nil && s.loss.Equal(loss)
		})
		if at < 0 {
			at, f.vague = len(f.vague), append(f.vague, section{loss: loss})
		}
		c, s := f.cells[i], &f.vague[at]
		s.usual = append(s.usual, c)
		c.value = kind.of(d.Vague, q)
		s.vague = append(s.vague, c)
	}
	return f
}

// The totals of the orders that may be precise. Lower ones have no need, and higher ones would use up the digits.
const minPreciseOrder, maxPreciseOrder = 3, 6

func (d *modelDerivation) single(kind Kind, q []int) function {
	f := single(d.Model, kind, q, nil, ".")
	if n := naming.TotalOf(q); n < minPreciseOrder || n > maxPreciseOrder {
		return d.fill(f, kind, q)
	}
	if f.precise = d.IsUnwieldy(q); f.precise {
		f.cells[0].value, f.doc = kind.of(d.Short, q), f.doc+" Its terms cancel, so it works with 80 digits."
		return f
	}
	f.cells[0].value, f.loss = kind.of(d.Usual, q), d.Loss(q)
	if f.precise = f.loss != nil; f.precise {
		f.vague = []section{{f.loss, f.cells, []cell{{value: kind.of(d.Short, q)}}}}
	}
	return f
}

func (d *modelDerivation) kernels() []function {
	n, inputs := len(d.file.Outputs), len(d.file.Inputs)
	var cells []cell
	var orders [][]int
	add := func(name string, index []int, outputs ...int) {
		q := make([]int, n+inputs)
		for _, k := range outputs {
			q[k]++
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
