package gen

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/logpolar-go/logpolar/gen/internal/modelmoments"
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// The limits on the size of a model's functions. Package modelmoments limits the steps that derive them.
const (
	maxCalls = 3000      // in one function, where each is compared with all the others
	maxNodes = 5_000_000 // in all the functions, which each repeat what they share
)

// ErrTooLarge is the cause of the error that [Generate] returns when a model's formulas would be too large to use.
var ErrTooLarge = modelmoments.ErrTooLarge

// functions counts the steps first, and derives all before any is printed, so that a refusal comes soon.
func (m *Model) functions(r Request, orders [][]int) (_ iter.Seq[function], _ int, err error) {
	stage := "the model itself"
	defer func() {
		if cause := recover(); cause == ErrTooLarge { //nolint:errorlint // It is never wrapped.
			err = fmt.Errorf("%s: %w: the limit on their size was reached at %s. "+
				`Ask for fewer or lower orders, use lower powers and fewer outputs, or give independent inputs "gaussian" lines of their own`,
				m.base, ErrTooLarge, stage)
		} else if cause != nil {
			panic(cause)
		}
	}()

	kind := r.Kind
	if r.isSummary() {
		kind = Cumulant
	}
	derive := func(d *modelDerivation, each func(function)) {
		for _, q := range orders {
			stage = "order " + naming.JoinInts(q, ",")
			each(d.single(kind, q))
		}
		if stage = "the kernels"; r.wantsKernels() {
			for _, f := range d.kernels() {
				each(f)
			}
		}
	}
	derive(&modelDerivation{m, modelmoments.Count(&m.file)}, func(function) {})

	var all []function
	var size survey
	derive(m.derivation(), func(f function) { all = append(all, size.add(f)) })
	if size.overflows {
		return nil, 0, fmt.Errorf("%s: %w: a number in them is beyond the range of float64, so rescale the model", m.base, ErrTooLarge)
	}
	return slices.Values(all), len(all), nil
}

// A survey measures functions before they are printed.
type survey struct {
	nodes     int
	overflows bool
}

func (s *survey) add(f function) function {
	s.measure(f.cells)
	for _, section := range f.vague {
		if s.measure(section.vague); len(f.vague) > 1 {
			s.measure(section.usual)
		}
	}
	return f
}

func (s *survey) measure(cells []cell) {
	seen, calls := map[sym.Key]bool{}, 0
	var visit func(*sym.Expr)
	visit = func(e *sym.Expr) {
		if seen[e.Key()] {
			return
		}
		if seen[e.Key()] = true; e.Op() == sym.OpNumber || e.Op() == sym.OpScaled {
			x, _ := e.Value().Float64()
			s.overflows = s.overflows || math.IsInf(x, 0)
		}
		if e.Op() == sym.OpCall {
			calls++
		}
		for _, arg := range e.Args() {
			visit(arg)
		}
	}
	for _, c := range cells {
		visit(c.value)
	}
	if s.nodes += len(seen); s.nodes > maxNodes || calls > maxCalls {
		panic(ErrTooLarge)
	}
}
