// Package naming writes and reads the names of symbols, by which the derivations speak to the printers.
// An input is named as it is written in code.
package naming

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// DV is an element of the change in the ownship's velocity.
func DV(k int) *sym.Expr { return sym.Symbol(Element("dv", k)) }

// Mu is the mean of an input.
func Mu(k int) *sym.Expr { return sym.Symbol(Element("mu", k)) }

// Sigma is the covariance of two inputs. It reads the lower triangle only.
func Sigma(j, k int) *sym.Expr { return sym.Symbol(Element("sigma", max(j, k), min(j, k))) }

// Element names an element of an array, as in sigma[3][0].
func Element(array string, index ...int) string {
	if len(index) == 0 {
		return array
	}
	return array + "[" + JoinInts(index, "][") + "]"
}

// Subscripted runs the subscripts together, as in f21, unless one has two
// digits: then all are separated, as in f10_1.
func Subscripted(stem string, subscripts ...int) string {
	if slices.ContainsFunc(subscripts, func(n int) bool { return n > 9 }) {
		if len(subscripts) == 1 {
			return stem + "_" + JoinInts(subscripts, "")
		}
		return stem + JoinInts(subscripts, "_")
	}
	return stem + JoinInts(subscripts, "")
}

// Split is the inverse of both Element and Subscripted.
func Split(name string) (stem string, subscripts []int) {
	end := strings.IndexAny(name, "[_0123456789")
	if end < 0 {
		return name, nil
	}
	stem, rest := name[:end], name[end:]
	separated, follows := strings.ContainsAny(rest, "[_"), false
	for _, r := range rest {
		isDigit := '0' <= r && r <= '9'
		if last := len(subscripts) - 1; isDigit && follows {
			subscripts[last] = 10*subscripts[last] + int(r-'0')
		} else if isDigit {
			subscripts = append(subscripts, int(r-'0'))
		}
		follows = isDigit && separated
	}
	return stem, subscripts
}

// JoinInts writes numbers with a separator between them.
func JoinInts(ns []int, separator string) string {
	fields := make([]string, len(ns))
	for i, n := range ns {
		fields[i] = strconv.Itoa(n)
	}
	return strings.Join(fields, separator)
}

// IsKick reports whether a name is that of a moment or cumulant of the kick.
func IsKick(name string) bool {
	stem, _ := Split(name)
	return stem == "f" || stem == "k"
}

// CompareOrders sorts by total, and then as 2000, 1100, 1010, 1001, 0200 and so on.
func CompareOrders(a, b []int) int {
	return cmp.Or(cmp.Compare(TotalOf(a), TotalOf(b)), slices.Compare(b, a))
}

// TotalOf returns the sum of an order's exponents.
func TotalOf(q []int) (sum int) {
	for _, n := range q {
		sum += n
	}
	return sum
}
