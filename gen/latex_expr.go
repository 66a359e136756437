package gen

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
	"strings"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// shortWidth is the width, in points, up to which a repeated part reads better in place than under a new name.
const shortWidth = 50

// A typesetter turns expressions into formulas, and decides which parts go by a name.
type typesetter struct {
	coords      Coords
	uses        map[sym.Key]int
	shapes      memo[sym.Key, shape]
	defined     map[string]formula
	temporaries int
}

// A shape is an expression as it will be read: a sum of products.
type shape []product

// A product is a coefficient times some factors, over some others.
type product struct {
	coefficient  *big.Rat
	above, below []factor
}

type factor struct {
	formula
	rank  rank
	name  string
	power int
}

// rank orders the factors of a product, as in 2·σ·e^x·(a + b)·cos φ·F.
type rank int

const (
	rankSymbol rank = iota
	rankExponential
	rankParenthesis
	rankFunction
	rankKick
)

func newTypesetter(coords Coords, roots []*sym.Expr) *typesetter {
	t := &typesetter{coords: coords, uses: map[sym.Key]int{}, defined: map[string]formula{}}
	var count func(*sym.Expr)
	count = func(e *sym.Expr) {
		// Products are spelled out wherever they occur, and so are their factors.
		if t.uses[e.Key()]++; t.uses[e.Key()] == 1 || e.Op() == sym.OpScaled || e.Op() == sym.OpPower || e.Op() == sym.OpProduct {
			for _, arg := range e.Args() {
				count(arg)
			}
		}
	}
	for _, e := range roots {
		count(e)
	}
	return t
}

func (t *typesetter) expr(e *sym.Expr) formula { return t.shape(e).formula() }

// definitions returns the "where" list for all that has been typeset.
func (t *typesetter) definitions() []formula {
	names := slices.SortedFunc(maps.Keys(t.defined), compareNames)
	list := make([]formula, len(names))
	for i, name := range names {
		list[i] = equation(atom(t.coords.symbol(name)), t.defined[name])
	}
	return list
}

func (t *typesetter) shape(e *sym.Expr) shape {
	return t.shapes.get(e.Key(), func() shape {
		s := t.spell(e)
		switch e.Op() {
		case sym.OpNamed:
			return t.define(e.Name(), s)
		case sym.OpGroup, sym.OpSum, sym.OpCall:
			if t.uses[e.Key()] > 1 && s.formula().width() > shortWidth {
				t.temporaries++
				return t.define(subscripted(temporary, t.temporaries), s)
			}
		}
		return s
	})
}

func (t *typesetter) define(name string, s shape) shape {
	t.defined[name] = s.formula()
	return t.reference(name)
}

func (t *typesetter) reference(name string) shape {
	f := factor{atom(t.coords.symbol(name)), rankSymbol, name, 1}
	if isKick(name) {
		f.rank = rankKick
	}
	return lone(f)
}

func lone(f factor) shape { return shape{{coefficient: big.NewRat(1, 1), above: []factor{f}}} }

// spell writes out the outermost operation of e.
func (t *typesetter) spell(e *sym.Expr) shape {
	switch e.Op() {
	case sym.OpSymbol:
		return t.reference(e.Name())
	case sym.OpNamed, sym.OpGroup:
		return t.shape(e.Args()[0])
	case sym.OpCall:
		return call(e.Name(), t.expr(e.Args()[0]))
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

func call(name string, arg formula) shape {
	switch name {
	case "exp", "expm1":
		s := lone(factor{formula: atom("e^{" + strings.ReplaceAll(arg.String(), `\tfrac`, `\frac`) + "}"), rank: rankExponential, power: 1})
		if name == "expm1" {
			s = append(s, product{coefficient: big.NewRat(-1, 1)})
		}
		return s
	case "sqrt":
		return lone(factor{formula: atom(`\sqrt{` + arg.String() + "}"), rank: rankExponential, power: 1})
	}
	if len(arg) == 1 && arg[0].isSymbol() {
		return lone(factor{formula: atom(`\` + name + " " + arg.String()), rank: rankFunction, name: name, power: 1})
	}
	return lone(factor{formula: arg.parenthesised().enclosed(`\`+name, ""), rank: rankFunction, name: name, power: 1})
}

func (s shape) negated() shape {
	s = slices.Clone(s)
	for i := range s {
		s[i].coefficient = new(big.Rat).Neg(s[i].coefficient)
	}
	return s
}

// product returns s as one product, in parentheses if need be.
func (s shape) product() product {
	if len(s) == 1 {
		return s[0]
	}
	return lone(factor{formula: s.formula().parenthesised(), rank: rankParenthesis, power: 1})[0]
}

// kick returns the name of the moment or cumulant of the kick among the factors, if there is one.
func (p product) kick() string {
	if i := slices.IndexFunc(p.above, func(f factor) bool { return f.rank == rankKick }); i >= 0 {
		return p.above[i].name
	}
	return ""
}

func (p product) times(q product) product {
	return product{new(big.Rat).Mul(p.coefficient, q.coefficient), slices.Concat(p.above, q.above), slices.Concat(p.below, q.below)}
}

func (p product) power(n int) product {
	if n < 0 {
		p, n = product{new(big.Rat).Inv(p.coefficient), p.below, p.above}, -n
	}
	raise := func(factors []factor) []factor {
		factors = slices.Clone(factors)
		for i := range factors {
			factors[i].power *= n
		}
		return factors
	}
	return product{sym.Pow(sym.Number(p.coefficient), n).Value(), raise(p.above), raise(p.below)}
}

// formula starts with a positive term if it can.
func (s shape) formula() formula {
	if i := slices.IndexFunc(s, func(p product) bool { return p.coefficient.Sign() > 0 }); i > 0 {
		s = slices.Concat(s[i:i+1], s[:i], s[i+1:])
	}
	var f formula
	for _, p := range s {
		f = f.plus(p.coefficient.Sign() < 0, p.magnitude())
	}
	return f
}

// magnitude returns the product without its sign.
func (p product) magnitude() formula {
	c := new(big.Rat).Abs(p.coefficient)
	if len(p.below) > 0 {
		part := func(n *big.Int, factors []factor) string {
			f := product{coefficient: new(big.Rat).SetInt(n), above: factors}.magnitude()
			if len(factors) == 1 && factors[0].rank == rankParenthesis && factors[0].power == 1 && n.BitLen() == 1 {
				return f.unparenthesised()
			}
			return f.String()
		}
		return atom(`\frac{` + part(c.Num(), p.above) + "}{" + part(c.Denom(), p.below) + "}")
	}

	var f formula
	switch {
	case !c.IsInt():
		f = atom(`\tfrac{` + c.Num().String() + "}{" + c.Denom().String() + "}")
	case c.Num().BitLen() != 1 || len(p.above) == 0:
		f = atom(c.Num().String())
	}
	factors := slices.Clone(p.above)
	slices.SortStableFunc(factors, func(a, b factor) int {
		return cmp.Or(cmp.Compare(a.rank, b.rank), compareNames(a.name, b.name))
	})
	for i := 0; i < len(factors); i++ {
		x := factors[i]
		for ; x.rank == rankSymbol && i+1 < len(factors) && factors[i+1].name == x.name; i++ {
			x.power += factors[i+1].power
		}
		f = f.times(x.raised())
	}
	return f
}

func (f factor) raised() formula {
	switch first := f.formula[0]; {
	case f.power == 1:
		return f.formula
	case f.rank == rankFunction: // as in sin² x
		rest := slices.Clone(f.formula)
		rest[0].text = first.text[len(f.name)+1:]
		return rest.enclosed(`\`+f.name+superscript(f.power), "")
	case f.rank == rankParenthesis, first.isSymbol():
		return f.followedBy(superscript(f.power))
	}
	return f.parenthesised().followedBy(superscript(f.power))
}
