package typeset

import (
	"cmp"
	"math/big"
	"slices"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// A shape is an expression as it will be read: a sum of products.
type shape []product

// A product is a coefficient times some factors, over some others.
type product struct {
	coefficient  *big.Rat
	above, below []factor
}

type factor struct {
	Formula
	rank  rank
	name  string
	power int
	sum   shape // what a parenthesis holds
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

func lone(f factor) shape { return shape{{coefficient: big.NewRat(1, 1), above: []factor{f}}} }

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
	return lone(s.factor())[0]
}

func (s shape) factor() factor {
	return factor{Formula: s.formula().parenthesised(), rank: rankParenthesis, power: 1, sum: s}
}

// absorbSign writes −a(b − c) as a(c − b), unless that takes more minus signs.
func (p product) absorbSign() product {
	if p.coefficient.Sign() > 0 {
		return p
	}
	for i, f := range p.above {
		balance := 0
		for _, term := range f.sum {
			balance += term.coefficient.Sign()
		}
		if f.sum != nil && f.power == 1 && balance <= 0 {
			p.coefficient, p.above = new(big.Rat).Neg(p.coefficient), slices.Clone(p.above)
			p.above[i] = f.sum.negated().factor()
			break
		}
	}
	return p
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
func (s shape) formula() Formula {
	s = slices.Clone(s)
	for i, p := range s {
		s[i] = p.absorbSign()
	}
	if i := slices.IndexFunc(s, func(p product) bool { return p.coefficient.Sign() > 0 }); i > 0 {
		s = slices.Concat(s[i:i+1], s[:i], s[i+1:])
	}
	var f Formula
	for _, p := range s {
		f = f.plus(p.coefficient.Sign() < 0, p.magnitude())
	}
	return f
}

// magnitude returns the product without its sign.
func (p product) magnitude() Formula {
	c := new(big.Rat).Abs(p.coefficient)
	if len(p.below) > 0 {
		part := func(n *big.Int, factors []factor) string {
			f := product{coefficient: new(big.Rat).SetInt(n), above: factors}.magnitude()
			if len(factors) == 1 && factors[0].rank == rankParenthesis && factors[0].power == 1 && n.BitLen() == 1 {
				return f.unparenthesised()
			}
			return f.String()
		}
		if f := literal(`\frac{` + part(c.Num(), p.above) + "}{" + part(c.Denom(), p.below) + "}"); f.width() <= unbrokenWidth {
			return f
		}
		for _, f := range p.below {
			f.power = -f.power
			p.above = append(slices.Clip(p.above), f)
		}
	}

	var f Formula
	switch decimals, exact := c.FloatPrec(); {
	case exact && new(big.Int).Mod(c.Denom(), big.NewInt(5)).Sign() == 0: // as a model writes it
		f = literal(c.FloatString(decimals))
	case !c.IsInt():
		f = literal(`\tfrac{` + c.Num().String() + "}{" + c.Denom().String() + "}")
	case c.Num().BitLen() != 1 || len(p.above) == 0:
		f = literal(c.Num().String())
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

func (f factor) raised() Formula {
	switch first := f.Formula[0]; {
	case f.power == 1:
		return f.Formula
	case f.rank == rankFunction && f.power > 0: // as in sin² x
		rest := slices.Clone(f.Formula)
		rest[0].text = first.text[len(f.name)+1:]
		return rest.enclosed(`\`+f.name+superscript(f.power), "")
	case f.rank == rankParenthesis, first.isSymbol():
		return f.followedBy(superscript(f.power))
	}
	return f.parenthesised().followedBy(superscript(f.power))
}
