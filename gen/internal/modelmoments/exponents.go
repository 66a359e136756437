package modelmoments

import (
	"bytes"
	"iter"
	"math"
)

// exponents is a list of small integers of any length, which can be the key of a
// map. It has one signed byte for each, and no trailing zero, so "" is all zeros.
// It serves for a model's orders and for its monomials.
type exponents string

func exponentsOf(list []int) exponents {
	return tabulate(len(list), func(i int) int { return list[i] })
}

// tabulate returns the exponents at(0) to at(n − 1).
func tabulate(n int, at func(int) int) exponents {
	b := make([]byte, 0, 64) // Most fit on the stack.
	for i := range n {
		x := at(i)
		if x < math.MinInt8 || x > math.MaxInt8 {
			panic(ErrTooLarge)
		}
		b = append(b, byte(x))
	}
	return exponents(bytes.TrimRight(b, "\x00"))
}

func (e exponents) at(i int) int {
	if i < len(e) {
		return int(int8(e[i]))
	}
	return 0
}

// list returns at least n of them.
func (e exponents) list(n int) []int {
	list := make([]int, max(n, len(e)))
	for i := range list {
		list[i] = e.at(i)
	}
	return list
}

// plus returns e with n added to exponent i.
func (e exponents) plus(i, n int) exponents {
	list := e.list(i + 1)
	list[i] += n
	return exponentsOf(list)
}

// add returns e + n·f.
func (e exponents) add(f exponents, n int) exponents {
	if f == "" {
		return e
	}
	return tabulate(max(len(e), len(f)), func(i int) int { return e.at(i) + n*f.at(i) })
}

// only returns e with zeros for all but the exponents from first up to end.
func (e exponents) only(first, end int) exponents {
	list := e.list(end)[:end]
	clear(list[:first])
	return exponentsOf(list)
}

func (e exponents) total() (sum int) {
	for i := range len(e) {
		sum += e.at(i)
	}
	return sum
}

// parts yields every order p that exceeds e in no exponent, with the product of the binomial coefficients of e over p.
func (e exponents) parts() iter.Seq2[exponents, int] {
	return func(yield func(exponents, int) bool) {
		if e == "" {
			yield("", 1)
			return
		}
		last := len(e) - 1
		n := e.at(last)
		for p, ways := range e.plus(last, -n).parts() {
			for k := 0; k <= n; k++ {
				if !yield(p.plus(last, k), ways) {
					return
				}
				ways = ways * (n - k) / (k + 1)
			}
		}
	}
}
