package modelmoments

import (
	"maps"
	"math"
	"slices"

	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// A form is a linear combination t of the inputs' deviations from their means:
// the random part of a factor, or of an argument, as the model writes it.
// The first forms are the deviations themselves.
type form []*sym.Expr

// An atom is one of four functions of a form. A monomial has an exponent for each
// atom. That of eᵗ may be negative.
type atom int

// The atoms of form 0. Those of the other forms follow.
const (
	linear atom = iota
	exponential
	cosine
	sine
	atomsPerForm
)

func (a atom) of(form int) atom { return atom(form)*atomsPerForm + a }
func (a atom) form() int        { return int(a / atomsPerForm) }
func (a atom) kind() atom       { return a % atomsPerForm }

// power returns the monomial aⁿ.
func (a atom) power(n int) exponents { return exponents("").plus(int(a), n) }

// outermost returns the atom that recursions take from a monomial first, and the monomial without it.
// That is the whole power n of an exponential, or one factor of another kind.
// This order of the kinds takes the fewest operations.
func outermost(m exponents) (a atom, n int, rest exponents) {
	for _, kind := range [...]atom{linear, sine, cosine, exponential} {
		for a = kind.of((len(m) - 1) / int(atomsPerForm)); a >= 0; a -= atomsPerForm {
			if n = m.at(int(a)); n != 0 {
				if kind != exponential {
					n = 1
				}
				return a, n, m.plus(int(a), -n)
			}
		}
	}
	return 0, 0, ""
}

// flatness returns the order of a monomial's zero at the mean.
func flatness(m exponents) (n depth) {
	for i := range len(m) {
		if kind := atom(i).kind(); kind == linear || kind == sine {
			n += depth(m.at(i))
		}
	}
	return n
}

// vanishes reports whether a monomial is 0 at the mean. Any other is 1 there.
func vanishes(m exponents) bool { return flatness(m) > 0 }

// formsIn lists the forms whose atoms are in p.
func formsIn(p polynomial) []int {
	used := map[int]bool{}
	for m := range p {
		for i := range len(m) {
			if m[i] != 0 {
				used[atom(i).form()] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(used))
}

// atoms keeps the forms of a model, and what is known of their monomials.
type atoms struct {
	budget
	blocks []int // inputs in different blocks are independent
	forms  []form

	covariances algebra.Memo[[2]int, *sym.Expr]
	splits      algebra.Memo[exponents, []split]
}

func newAtoms(blocks []int) *atoms {
	a := &atoms{budget: budget{limit: maxOwnSteps}, blocks: blocks}
	for k := range blocks {
		f := slices.Repeat(form{sym.Int(0)}, len(blocks))
		f[k] = sym.Int(1)
		a.forms = append(a.forms, f)
	}
	return a
}

// find returns the number of the form that is f or −f, and that sign. The sign is 0 if f is.
func (a *atoms) find(f form) (index, sign int) {
	first := slices.IndexFunc(f, func(c *sym.Expr) bool { return !c.IsZero() })
	if first < 0 {
		return 0, 0
	}
	sign, f = f[first].Value().Sign(), slices.Clone(f)
	for k, c := range f {
		f[k] = sym.Mul(algebra.Integer(sign), c)
	}
	a.spend(len(a.forms)) // Every monomial grows with them.
	index = slices.IndexFunc(a.forms, func(g form) bool { return slices.EqualFunc(f, g, (*sym.Expr).Equal) })
	if index < 0 {
		index, a.forms = len(a.forms), append(a.forms, f)
	}
	return index, sign
}

// covariance returns that of two forms.
func (a *atoms) covariance(u, v int) *sym.Expr {
	u, v = min(u, v), max(u, v)
	return a.covariances.Get([2]int{u, v}, func() *sym.Expr {
		if v < len(a.blocks) {
			if a.blocks[u] != a.blocks[v] {
				return sym.Int(0)
			}
			return naming.Sigma(u, v)
		}
		var terms []*sym.Expr
		for k, c := range a.forms[v] {
			if !c.IsZero() {
				a.spend(1)
				terms = append(terms, sym.Mul(c, a.covariance(u, k)))
			}
		}
		return sym.Named(naming.Subscripted("s", u, v), sym.Group(sym.Add(terms...)))
	})
}

// A split is one term of an addition theorem, m(t + s) = Σ ways·left(t)·right(s).
// In just one of them right does not vanish, and there left is m.
type split struct {
	ways        int
	left, right exponents
}

func (a *atoms) split(m exponents) []split {
	return a.splits.Get(m, func() []split {
		if m == "" {
			return []split{{ways: 1}}
		}
		first, n, rest := outermost(m)
		x, cos, sin := first.power(n), cosine.of(first.form()).power(1), sine.of(first.form()).power(1)
		theorem := [...][]split{
			linear:      {{1, x, ""}, {1, "", x}},
			exponential: {{1, x, x}},
			cosine:      {{1, cos, cos}, {-1, sin, sin}},
			sine:        {{1, sin, cos}, {1, cos, sin}},
		}[first.kind()]
		ways := map[[2]exponents]int{}
		for _, s := range a.split(rest) {
			if a.spend(1); max(s.ways, -s.ways) > math.MaxInt/4 {
				panic(ErrTooLarge)
			}
			for _, t := range theorem {
				ways[[2]exponents{s.left.add(t.left, 1), s.right.add(t.right, 1)}] += s.ways * t.ways
			}
		}
		var all []split
		for pair, n := range ways {
			if n != 0 {
				all = append(all, split{n, pair[0], pair[1]})
			}
		}
		return all
	})
}
