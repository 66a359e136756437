// Package symbolic is a small, exact computer algebra engine that ends in
// straight-line code.
//
// An [Expr] is immutable and safe to share between goroutines. Its numbers are
// rationals of any size. The constructors fold trivial cases, flatten nested
// sums and products, collect like terms and sort them, but never multiply out:
// [Expand] does that, and gives every polynomial one canonical form. [Factor]
// goes the other way, and [Compile] turns many expressions into one [Program]
// that computes nothing twice.
//
// As in math/big, a division by the number zero panics.
package symbolic

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"math"
	"math/big"
	"slices"
	"strings"
)

// Op tells what kind of expression an [Expr] is.
type Op uint8

// The kinds of expression.
const (
	OpNumber  Op = iota // Value
	OpSymbol            // Name
	OpNamed             // Args[0], known as Name
	OpGroup             // Args[0], kept in one piece
	OpCall              // the function Name of Args[0]
	OpPower             // Args[0] to the power Exponent
	OpProduct           // two or more Args, none a number
	OpScaled            // Value times Args[0]
	OpSum               // two or more Args
)

// An Expr is a real-valued expression. Compare two with [Expr.Equal].
type Expr struct {
	op       Op
	size     int32 // nodes when written out in full, up to a ceiling
	name     string
	value    *big.Rat
	exponent int
	args     []*Expr
	id       Key
}

// A Key identifies an expression by its content, for use in a map. It is a
// cryptographic hash: comparing two takes one step, where walking two
// expressions with shared parts may take exponentially many.
type Key [16]byte

// seal completes a new expression.
func seal(e Expr) *Expr {
	var scratch [256]byte
	b := append(scratch[:0], byte(e.op))
	b = binary.AppendVarint(b, int64(e.exponent))
	b = append(binary.AppendUvarint(b, uint64(len(e.name))), e.name...)
	if e.value != nil {
		b = appendInt(b, e.value.Num())
		if !e.value.IsInt() {
			b = appendInt(b, e.value.Denom())
		}
	}
	b = append(b, 0)
	size := int64(1)
	for _, arg := range e.args {
		b = append(b, arg.id[:]...)
		size += int64(arg.size)
	}
	sum := sha256.Sum256(b)
	e.id, e.size = Key(sum[:len(e.id)]), int32(min(size, math.MaxInt32))
	return &e
}

func appendInt(b []byte, n *big.Int) []byte {
	if n.IsInt64() {
		return binary.AppendVarint(append(b, 1), n.Int64())
	}
	return append(n.Append(append(b, 2), 16), ';')
}

// Op returns the kind of e.
func (e *Expr) Op() Op { return e.op }

// Args returns the operands of e. The caller must not change them.
func (e *Expr) Args() []*Expr { return e.args }

// Name returns the name of a symbol, a named expression or a called function.
func (e *Expr) Name() string { return e.name }

// Exponent returns the exponent of a power.
func (e *Expr) Exponent() int { return e.exponent }

// Value returns a copy of a number, or of the coefficient of anything else,
// which is 1 unless e is scaled.
func (e *Expr) Value() *big.Rat {
	if e.value == nil {
		return big.NewRat(1, 1)
	}
	return new(big.Rat).Set(e.value)
}

// Equal reports whether e and other have the same form. Two polynomials have
// the same value exactly when their expansions are Equal.
func (e *Expr) Equal(other *Expr) bool { return e.id == other.id }

// Key returns a value that is the same for Equal expressions, and only for those.
func (e *Expr) Key() Key { return e.id }

// IsZero reports whether e is the number 0.
func (e *Expr) IsZero() bool { return e.op == OpNumber && e.value.Sign() == 0 }

// Int returns the number n.
func Int(n int64) *Expr {
	switch n {
	case 0:
		return zero
	case 1:
		return one
	case -1:
		return number(minusOne)
	}
	return number(new(big.Rat).SetInt64(n))
}

// The constructors make these two so often that they are worth sharing.
var zero, one = number(new(big.Rat)), number(big.NewRat(1, 1))

// Rat returns the number a/b.
func Rat(a, b int64) *Expr { return number(big.NewRat(a, b)) }

// Number returns the number r, which it copies.
func Number(r *big.Rat) *Expr { return number(new(big.Rat).Set(r)) }

func number(r *big.Rat) *Expr { return seal(Expr{op: OpNumber, value: r}) }

// Symbol returns the variable of that name.
func Symbol(name string) *Expr { return seal(Expr{op: OpSymbol, name: name}) }

// Named gives e a name. Expansion and factoring then treat it as a symbol, while
// everything else uses its definition. A number, a symbol, or what has a name
// already is returned as it is.
func Named(name string, e *Expr) *Expr {
	if e.op == OpNumber || e.op == OpSymbol || e.op == OpNamed {
		return e
	}
	return seal(Expr{op: OpNamed, name: name, args: []*Expr{e}})
}

// Group keeps e in one piece, as parentheses would: the constructors do not
// merge it into a larger sum or product, so it can be computed once and
// shared. [Expand] multiplies it out. A coefficient or leading sign stays outside.
func Group(e *Expr) *Expr {
	switch {
	case e.op == OpScaled && (e.args[0].op == OpProduct || e.args[0].op == OpPower):
		return scale(e.value, Group(e.args[0]))
	case e.op == OpSum && e.args[0].isNegative():
		return Neg(Group(Neg(e)))
	case e.op == OpSum, e.op == OpProduct, e.op == OpPower:
		return seal(Expr{op: OpGroup, args: []*Expr{e}})
	}
	return e
}

func (e *Expr) isNegative() bool { return e.value != nil && e.value.Sign() < 0 }

// compare puts expressions in their canonical order: the simpler first.
func compare(a, b *Expr) int {
	if a.id == b.id {
		return 0
	}
	if c := cmp.Or(cmp.Compare(a.size, b.size), cmp.Compare(a.op, b.op), strings.Compare(a.name, b.name)); c != 0 {
		return c
	}
	if c := cmp.Or(slices.CompareFunc(a.args, b.args, compare), cmp.Compare(a.exponent, b.exponent)); c != 0 {
		return c
	}
	return a.value.Cmp(b.value)
}

// parts lists each distinct subexpression of the roots once, operands first.
func parts(roots []*Expr) (all []*Expr) {
	seen := map[Key]bool{}
	var descend func(e *Expr)
	descend = func(e *Expr) {
		if seen[e.id] {
			return
		}
		seen[e.id] = true
		for _, arg := range e.args {
			descend(arg)
		}
		all = append(all, e)
	}
	for _, root := range roots {
		descend(root)
	}
	return all
}

// memoise returns f as a function that works on each distinct subexpression
// once. f receives that function, to call on operands.
func memoise[T any](f func(e *Expr, self func(*Expr) T) T) func(*Expr) T {
	known := map[Key]T{}
	var self func(*Expr) T
	self = func(e *Expr) T {
		result, ok := known[e.id]
		if !ok {
			result = f(e, self)
			known[e.id] = result
		}
		return result
	}
	return self
}

func mapArgs[T any](e *Expr, f func(*Expr) T) []T {
	results := make([]T, len(e.args))
	for i, arg := range e.args {
		results[i] = f(arg)
	}
	return results
}
