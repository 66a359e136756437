package typeset

import (
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// shortWidth is the width, in points, up to which a repeated part reads better in place than under a new name.
const shortWidth = 50

// unbrokenWidth is the most for an exponent, a root or a fraction, inside which no line can break.
const unbrokenWidth = 110

// A typesetter turns expressions into formulas, and decides which parts go by a name.
type typesetter struct {
	Notation
	uses        map[sym.Key]int
	shapes      algebra.Memo[sym.Key, shape]
	defined     map[string]Formula
	temporaries int
}

func newTypesetter(n Notation, roots []*sym.Expr) *typesetter {
	t := &typesetter{Notation: n, uses: map[sym.Key]int{}, defined: map[string]Formula{}}
	var count func(*sym.Expr)
	count = func(e *sym.Expr) {
		// Products are spelled out wherever they occur, and so are their factors.
		if t.uses[e.Key()]++; t.uses[e.Key()] == 1 || e.Op() == sym.OpScaled || e.Op() == sym.OpPower || e.Op() == sym.OpProduct {
			for _, arg := range t.operands(e) {
				count(arg)
			}
		}
	}
	for _, e := range roots {
		count(e)
	}
	return t
}

// operands returns those of e, with a definition arranged as any other right side is.
func (t *typesetter) operands(e *sym.Expr) []*sym.Expr {
	if e.Op() == sym.OpNamed {
		return []*sym.Expr{t.Arrange(e.Args()[0])}
	}
	return e.Args()
}

func (t *typesetter) expr(e *sym.Expr) Formula { return t.shape(e).formula() }

// definitions returns the "where" list for all that has been typeset.
func (t *typesetter) definitions() []Formula {
	names := slices.SortedFunc(maps.Keys(t.defined), compareNames)
	list := make([]Formula, len(names))
	for i, name := range names {
		list[i] = equation(literal(t.Symbol(name)), t.defined[name])
	}
	return list
}

func (t *typesetter) shape(e *sym.Expr) shape {
	return t.shapes.Get(e.Key(), func() shape {
		s := t.spell(e)
		switch e.Op() {
		case sym.OpNamed:
			if e.Equal(sym.Pi()) {
				return t.reference(e.Name())
			}
			return t.define(e.Name(), s)
		case sym.OpGroup, sym.OpSum, sym.OpCall:
			if t.uses[e.Key()] > 1 && s.formula().width() > shortWidth {
				return t.temporary(s)
			}
		}
		return s
	})
}

func (t *typesetter) temporary(s shape) shape {
	t.temporaries++
	return t.define(naming.Subscripted(Temporary, t.temporaries), s)
}

func (t *typesetter) define(name string, s shape) shape {
	t.defined[name] = s.formula()
	return t.reference(name)
}

func (t *typesetter) reference(name string) shape {
	f := factor{Formula: literal(t.Symbol(name)), rank: rankSymbol, name: name, power: 1}
	if naming.IsKick(name) {
		f.rank = rankKick
	}
	return lone(f)
}

// spell writes out the outermost operation of e.
func (t *typesetter) spell(e *sym.Expr) shape {
	switch e.Op() {
	case sym.OpSymbol:
		return t.reference(e.Name())
	case sym.OpNamed, sym.OpGroup:
		return t.shape(t.operands(e)[0])
	case sym.OpCall:
		arg := t.shape(e.Args()[0])
		if e.Name() != "sin" && e.Name() != "cos" && arg.formula().width() > unbrokenWidth {
			arg = t.temporary(arg)
		}
		return call(e.Name(), arg.formula())
	case sym.OpPower:
		return shape{t.shape(e.Args()[0]).product().power(e.Exponent())}
	case sym.OpSum:
		var sum shape
		for _, term := range e.Args() {
			sum = append(sum, t.shape(term)...)
		}
		slices.SortStableFunc(sum, func(a, b product) int { return compareNames(a.kick(), b.kick()) })
		return sum
	}
	if e.Op() == sym.OpScaled && e.Value().Cmp(big.NewRat(-1, 1)) == 0 {
		return t.shape(e.Args()[0]).negated()
	}
	result := product{coefficient: e.Value()}
	for _, arg := range e.Args() {
		result = result.times(t.shape(arg).product())
	}
	return shape{result}
}

func call(name string, arg Formula) shape {
	switch name {
	case "exp", "expm1":
		s := lone(factor{Formula: literal("e^{" + strings.ReplaceAll(arg.String(), `\tfrac`, `\frac`) + "}"), rank: rankExponential, power: 1})
		if name == "expm1" {
			s = append(s, product{coefficient: big.NewRat(-1, 1)})
		}
		return s
	case "sqrt":
		return lone(factor{Formula: literal(`\sqrt{` + arg.String() + "}"), rank: rankExponential, power: 1})
	}
	if len(arg) == 1 && arg[0].isSymbol() {
		return lone(factor{Formula: literal(`\` + name + " " + arg.String()), rank: rankFunction, name: name, power: 1})
	}
	return lone(factor{Formula: arg.parenthesised().enclosed(`\`+name, ""), rank: rankFunction, name: name, power: 1})
}
