package gen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/gen/internal/naming"
	"github.com/logpolar-go/logpolar/gen/internal/typeset"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

func (c Coords) notation() typeset.Notation {
	return typeset.Notation{Symbol: c.symbol, Arrange: func(e *sym.Expr) *sym.Expr { return e }}
}

func (c Coords) leftSide(kind Kind, q []int) typeset.Formula {
	return leftSide(kind, q, func(k int) string { return c.variable(k) + "^+" }, func(k int) string { return `\mu^+_{` + c.variable(k) + "}" })
}

func (c Coords) introduction(r Request) string {
	return fmt.Sprintf(`Before the turn, the state $[%s, %s, %s, %s]$ is Gaussian with means $\mu$ and covariances $\sigma$.
The ownship's velocity changes by $(\Delta v_x, \Delta v_y)$.
The post-turn %ss are`,
		c.variable(bearing), c.variable(bearingRate), c.variable(rangeRate), c.variable(distance), r.Kind.noun())
}

// variable returns the paper's symbol for state variable k.
func (c Coords) variable(k int) string {
	if k == distance && c == MPC {
		return "s"
	}
	return [...]string{`\beta`, `\dot{\beta}`, `\dot{\rho}`, `\rho`}[k]
}

func (c Coords) symbol(name string) string {
	stem, sub := naming.Split(name)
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
	if letter, ok := typeset.Letter(stem); ok {
		stem = letter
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
	return stem + "_{" + naming.JoinInts(sub, separator) + "}" + derivative
}
