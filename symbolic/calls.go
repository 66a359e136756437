package symbolic

import (
	"math/big"
	"slices"
)

// maxMultiple bounds the multiples that are built up by arithmetic, and with
// them the rounding error, which grows in proportion.
const maxMultiple = 256

// cheaperCalls finds exponentials, and sines and cosines, whose arguments are
// whole combinations of fewer units than there are arguments. It returns
// replacements for them that call the functions only on those units.
func cheaperCalls(parts []*Expr) map[Key]*Expr {
	var exponents, angles []*Expr
	for _, e := range parts {
		switch {
		case e.op != OpCall:
		case e.name == "exp":
			exponents = append(exponents, e.args[0])
		case (e.name == "sin" || e.name == "cos") && !slices.ContainsFunc(angles, e.args[0].Equal):
			angles = append(angles, e.args[0])
		}
	}

	replacements := map[Key]*Expr{}
	replace := func(old, with *Expr) {
		if !old.Equal(with) {
			replacements[old.id] = with
		}
	}
	units, multiples := lattice(exponents)
	for i, ks := range multiples {
		product := Int(1)
		for j, k := range ks {
			product = Mul(product, Pow(Exp(units[j]), k))
		}
		replace(Exp(exponents[i]), product)
	}
	units, multiples = lattice(angles)
	for i, ks := range multiples {
		sin, cos := addAngles(units, ks)
		replace(Sin(angles[i]), sin)
		replace(Cos(angles[i]), cos)
	}
	return replacements
}

// lattice writes args[i] as the sum over j of multiples[i][j]·units[j]. It
// returns nothing unless there are fewer units than args.
func lattice(args []*Expr) (units []*Expr, multiples [][]int) {
	find := func(t *Expr) int {
		return slices.IndexFunc(units, func(u *Expr) bool { return compareTerms(u, t) == 0 })
	}
	for _, arg := range args {
		for _, t := range arg.definition().terms() {
			if j := find(t); j < 0 {
				units = append(units, t)
			} else {
				u := units[j].Value()
				units[j] = scale(new(big.Rat).Quo(ratGCD(u, t.Value()), u.Abs(u)), units[j])
			}
		}
	}
	if len(units) >= len(args) {
		return nil, nil
	}
	for _, arg := range args {
		ks := make([]int, len(units))
		for _, t := range arg.definition().terms() {
			j := find(t)
			k := new(big.Rat).Quo(t.Value(), units[j].Value()).Num()
			if k.CmpAbs(big.NewInt(maxMultiple)) > 0 {
				return nil, nil
			}
			ks[j] = int(k.Int64())
		}
		multiples = append(multiples, ks)
	}
	return units, multiples
}

// definition looks through a name.
func (e *Expr) definition() *Expr {
	if e.op == OpNamed {
		return e.args[0]
	}
	return e
}

// addAngles returns the sine and cosine of the sum of multiples[j]·units[j].
// It adds one unit at a time, so that neighbouring multiples share their work.
func addAngles(units []*Expr, multiples []int) (sin, cos *Expr) {
	sin, cos = Int(0), Int(1)
	for j, k := range multiples {
		s, c := Sin(units[j]), Cos(units[j])
		if k < 0 {
			s, k = Neg(s), -k
		}
		for range k {
			sin, cos = Group(Add(Mul(sin, c), Mul(cos, s))), Group(Sub(Mul(cos, c), Mul(sin, s)))
		}
	}
	return sin, cos
}
