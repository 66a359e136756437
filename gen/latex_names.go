package gen

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// A notation is how a subject is written in LaTeX.
type notation interface {
	symbol(name string) string           // of an input, or of a named quantity
	leftSide(kind Kind, q []int) formula // says which moment an equation gives
	arrange(e *sym.Expr) *sym.Expr       // rewrites a right side for a reader
	introduction(r Request) string       // the sentences that lead to the equations
}

func (Coords) arrange(e *sym.Expr) *sym.Expr { return e }

func (c Coords) leftSide(kind Kind, q []int) formula {
	return expectation(kind, q, func(k int) string { return c.variable(k) + "^+" }, func(k int) string { return `\mu^+_{` + c.variable(k) + "}" })
}

func (c Coords) introduction(r Request) string {
	return fmt.Sprintf(`Before the turn, the state $[%s]$ is Gaussian with means $\mu$ and covariances $\sigma$.
The ownship's velocity changes by $(\Delta v_x, \Delta v_y)$.
The post-turn %ss are`, listed([]int{1, 1, 1, 1}, c.variable), r.Kind.noun())
}

// variable returns the paper's symbol for state variable k.
func (c Coords) variable(k int) string {
	if k == distance && c == MPC {
		return "s"
	}
	return [...]string{`\beta`, `\dot{\beta}`, `\dot{\rho}`, `\rho`}[k]
}

// A letter is how the quantities with one stem to their names are written.
type letter struct{ stem, tex string }

// letters lists the stems in the order of the "where" list: from what the equations use, down to the inputs.
var letters = []letter{
	{"kappa", `\kappa`}, {"f", "F"}, {"k", "K"}, {"z", "Z"}, {"c", "C"}, {"s", "S"}, {"g", "G"},
	{"amp", "A"}, {"phi", `\phi`}, {"nu", `\nu`}, {"lam", `\lambda`}, {"eps", `\epsilon`},
	{"d", "d"}, {"h", "h"}, {"p", "p"}, {"q", "q"}, {"t", "t"}, {"w", "w"}, {"u", "u"}, {"v", "v"}, {temporary, "T"},
}

// temporary is the stem for repeated quantities that the derivation did not name.
const temporary = "tmp"

// isKick reports whether a name is that of a moment or cumulant of the kick.
func isKick(name string) bool {
	stem, _ := splitName(name)
	return stem == "f" || stem == "k"
}

func letterIndex(stem string) int {
	return slices.IndexFunc(letters, func(l letter) bool { return l.stem == stem })
}

func (c Coords) symbol(name string) string {
	stem, sub := splitName(name)
	switch stem {
	case "dv":
		return `\Delta v_` + [...]string{"x", "y"}[sub[0]]
	case "mu":
		return `\mu_{` + c.variable(sub[0]) + "}"
	case "sigma":
		pair := c.variable(sub[1]) + " " + c.variable(sub[0])
		return `\sigma_{` + strings.Replace(pair, ` \`, `\`, 1) + "}"
	case "nu":
		return fmt.Sprintf(`\nu_{%s,%d}`, c.variable(sub[0]), sub[1])
	}
	if i := letterIndex(stem); i >= 0 {
		stem = letters[i].tex
	}
	if len(sub) == 0 {
		return stem
	}
	var derivative string
	if len(sub) == 3 { // In MPC, the last counts the derivatives by μs.
		if sub[2] > 0 {
			derivative = fmt.Sprintf("^{(%d)}", sub[2])
		}
		sub = sub[:2]
	}
	separator := ""
	if slices.Max(sub) > 9 {
		separator = ","
	}
	return stem + "_{" + joinInts(sub, separator) + "}" + derivative
}

// compareNames sorts by letter, then by the total of the subscripts, and then as orders are sorted.
func compareNames(a, b string) int {
	stemA, subA := splitName(a)
	stemB, subB := splitName(b)
	if stemA != stemB {
		return cmp.Or(cmp.Compare(letterIndex(stemA), letterIndex(stemB)), cmp.Compare(stemA, stemB))
	}
	if stemA == "mu" || stemA == "sigma" || stemA == "nu" || stemA == "given" || stemA == "input" {
		return slices.Compare(subA, subB)
	}
	return compareOrders(subA, subB)
}

func superscript(n int) string {
	if n == 1 {
		return ""
	}
	return "^{" + strconv.Itoa(n) + "}"
}
