package typeset

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/logpolar-go/logpolar/gen/internal/naming"
)

// A letter is how the quantities with one stem to their names are written.
type letter struct{ stem, tex string }

// letters lists the stems in the order of the "where" list: from what the equations use, down to the inputs.
var letters = []letter{
	{"kappa", `\kappa`}, {"f", "F"}, {"k", "K"}, {"z", "Z"}, {"c", "C"}, {"s", "S"}, {"g", "G"},
	{"amp", "A"}, {"phi", `\phi`}, {"nu", `\nu`}, {"lam", `\lambda`}, {"eps", `\epsilon`},
	{"d", "d"}, {"h", "h"}, {"p", "p"}, {"q", "q"}, {"t", "t"}, {"w", "w"}, {"u", "u"}, {"v", "v"}, {Temporary, "T"},
}

// Temporary is the stem for repeated quantities that the derivation did not name.
const Temporary = "tmp"

func letterIndex(stem string) int {
	return slices.IndexFunc(letters, func(l letter) bool { return l.stem == stem })
}

// Letter returns how the quantities with that stem are written, if a derivation names any.
func Letter(stem string) (string, bool) {
	if i := letterIndex(stem); i >= 0 {
		return letters[i].tex, true
	}
	return "", false
}

// compareNames sorts by letter, then by the total of the subscripts, and then as orders are sorted.
func compareNames(a, b string) int {
	stemA, subA := naming.Split(a)
	stemB, subB := naming.Split(b)
	if stemA != stemB {
		return cmp.Or(cmp.Compare(letterIndex(stemA), letterIndex(stemB)), cmp.Compare(stemA, stemB))
	}
	if stemA == "mu" || stemA == "sigma" || stemA == "nu" || stemA == "given" || stemA == "input" {
		return slices.Compare(subA, subB)
	}
	return naming.CompareOrders(subA, subB)
}

func superscript(n int) string {
	if n == 1 {
		return ""
	}
	return "^{" + strconv.Itoa(n) + "}"
}
