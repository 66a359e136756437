package gen

import (
	"slices"
	"strconv"
	"strings"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// The inputs of every formula are symbols named as they are written in code.

func dv(k int) *sym.Expr { return sym.Symbol(element("dv", k)) }

func mu(k int) *sym.Expr { return sym.Symbol(element("mu", k)) }

// sigma reads the lower triangle only.
func sigma(j, k int) *sym.Expr { return sym.Symbol(element("sigma", max(j, k), min(j, k))) }

// element names an element of an array, as in sigma[3][0].
func element(array string, index ...int) string {
	if len(index) == 0 {
		return array
	}
	return array + "[" + joinInts(index, "][") + "]"
}

// subscripted runs the subscripts together, as in f21, unless one has two
// digits: then all are separated, as in f10_1.
func subscripted(stem string, subscripts ...int) string {
	if slices.ContainsFunc(subscripts, func(n int) bool { return n > 9 }) {
		if len(subscripts) == 1 {
			return stem + "_" + joinInts(subscripts, "")
		}
		return stem + joinInts(subscripts, "_")
	}
	return stem + joinInts(subscripts, "")
}

// splitName is the inverse of both element and subscripted.
func splitName(name string) (stem string, subscripts []int) {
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

func joinInts(ns []int, separator string) string {
	fields := make([]string, len(ns))
	for i, n := range ns {
		fields[i] = strconv.Itoa(n)
	}
	return strings.Join(fields, separator)
}
