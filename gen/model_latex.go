package gen

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	"github.com/logpolar-go/logpolar/gen/internal/typeset"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

func (m *Model) notation() typeset.Notation {
	return typeset.Notation{Symbol: m.symbol, Arrange: arrange}
}

func (m *Model) symbol(name string) string {
	stem, sub := naming.Split(name)
	switch stem {
	case "pi":
		return `\pi`
	case "input":
		return m.tex[m.file.Inputs[sub[0]]]
	case "given":
		return m.tex[m.file.Given[sub[0]]]
	case "sigma":
		slices.Reverse(sub)
	default:
		sub = slices.Compact(sub)
	}
	subscripts := make([]string, len(sub))
	for i, n := range sub {
		switch inputs := m.file.Inputs; {
		case stem == typeset.Temporary, stem == "g":
			subscripts[i] = strconv.Itoa(n)
		case n < len(inputs):
			subscripts[i] = m.tex[inputs[n]]
		default: // a form that combines inputs
			subscripts[i] = strconv.Itoa(n - len(inputs) + 1)
		}
	}
	letter, ok := typeset.Letter(stem)
	if !ok {
		letter = `\` + stem
	}
	return letter + "_{" + strings.Join(subscripts, ",") + "}"
}

func (m *Model) leftSide(kind Kind, q []int) typeset.Formula {
	output := func(k int) string { return m.tex[m.file.Outputs[k]] }
	switch n := naming.TotalOf(q); {
	case kind == Cumulant && n == 1:
		kind = Raw
	case kind != Raw && n == 2 && slices.Max(q) == 2:
		return typeset.Applied(`\mathrm{Var}`, []int{1}, func(int) string { return output(slices.Index(q, 2)) })
	case kind != Raw && n == 2:
		return typeset.Applied(`\mathrm{Cov}`, q, output)
	}
	return leftSide(kind, q, output, func(k int) string { return `\mathbb{E}[` + output(k) + "]" })
}

func (m *Model) introduction(r Request) string {
	inText := func(names []string) (all []string) {
		for _, name := range names {
			all = append(all, "$"+m.tex[name]+"$")
		}
		return all
	}
	blocks, which := m.blocks(inText(m.file.Inputs)), r.Kind.noun()+"s"
	text := "The inputs " + strings.Join(blocks, ", ") + ` are Gaussian with means $\mu$ and covariances $\sigma$.` + "\n"
	if len(blocks) > 1 {
		text += "The groups are independent.\n"
	}
	if list := m.combinations(); list != nil {
		text += "Except on $G$ and $T$, a numbered subscript stands for a combination of inputs: " + strings.Join(list, ", ") + ".\n"
	}
	if r.isSummary() {
		which = "means and covariances"
	}
	return text + "The " + which + " of the outputs are"
}

// combinations says what each form that combines inputs is, as in "1 for $a + b$".
func (m *Model) combinations() (list []string) {
	for n, e := range m.derivation().Combinations() {
		if tex, ok := typeset.Inline(m.notation(), e); ok {
			list = append(list, fmt.Sprintf("%d for $%s$", n+1, tex))
		}
	}
	return list
}

// maxArranged is the most terms that are multiplied out for a reader. Longer formulas keep the shape of their derivation.
const maxArranged = 150

// arrange multiplies out a short formula, and factors it again.
// The code cannot do that, since it would lose digits.
func arrange(e *sym.Expr) *sym.Expr {
	var lengths algebra.Memo[sym.Key, float64]
	var length func(e *sym.Expr) float64
	length = func(e *sym.Expr) float64 {
		return lengths.Get(e.Key(), func() float64 {
			sum, product := 0.0, 1.0
			for _, arg := range e.Args() {
				sum, product = sum+length(arg), product*length(arg)
			}
			switch op := e.Op(); {
			case op == sym.OpNamed, op == sym.OpCall && sum <= maxArranged:
				return 1
			case op == sym.OpSum:
				return sum
			case op == sym.OpPower:
				return math.Pow(sum, math.Abs(float64(e.Exponent())))
			}
			return product
		})
	}
	if len(e.Args()) == 1 && e.Args()[0].Op() == sym.OpNamed && e.Op() == sym.OpScaled {
		e = sym.Mul(sym.Number(e.Value()), e.Args()[0].Args()[0])
	} else if e.Op() == sym.OpNamed { // A mean is written out, not named.
		e = e.Args()[0]
	}
	if length(e) > maxArranged {
		return e
	}
	return sym.Factor(sym.Expand(e))
}
