package modelmoments

import (
	"errors"

	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// The limits on one derivation, in steps of about one multiplication.
const (
	maxOwnSteps = 100_000 // to multiply out the model itself
	maxSteps    = 800_000 // in all

	maxUsualSteps = 20_000    // for the usual formula of one moment, beyond which compilers labour
	maxTrialSteps = 3_000_000 // to find which moments pass that
)

// ErrTooLarge is what this package panics with when a derivation passes a limit.
var ErrTooLarge = errors.New("the formulas would be too large")

// A budget counts the steps of a derivation. Past the limit it panics with ErrTooLarge, from deep in some recursion.
type budget struct {
	spent, limit int

	// countsOnly keeps just whether each part of a coefficient is zero. That
	// counts the same steps, in a small fraction of the time and memory.
	countsOnly bool
}

func (b *budget) times(z, w algebra.Complex) algebra.Complex {
	if !b.countsOnly {
		return z.Times(w)
	}
	both := func(x, y *sym.Expr) bool { return !x.IsZero() && !y.IsZero() }
	return standIn(both(z.Re, w.Re) || both(z.Im, w.Im), both(z.Re, w.Im) || both(z.Im, w.Re))
}

// scaled returns n·e·z.
func (b *budget) scaled(z algebra.Complex, n int, e *sym.Expr) algebra.Complex {
	if b.countsOnly {
		return b.times(z, algebra.Real(e))
	}
	return z.Scaled(sym.Mul(algebra.Integer(n), e))
}

func (b *budget) total(terms []algebra.Complex) algebra.Complex {
	if !b.countsOnly {
		return algebra.Total(terms...)
	}
	var re, im bool
	for _, z := range terms {
		re, im = re || !z.Re.IsZero(), im || !z.Im.IsZero()
	}
	return standIn(re, im)
}

// standIn returns a number with 1 for each part that it has.
func standIn(hasRe, hasIm bool) algebra.Complex {
	z := algebra.Real(sym.Int(0))
	if hasRe {
		z.Re = sym.Int(1)
	}
	if hasIm {
		z.Im = sym.Int(1)
	}
	return z
}

func (b *budget) spend(steps int) {
	if b.spent += steps; b.spent > b.limit {
		panic(ErrTooLarge)
	}
}
