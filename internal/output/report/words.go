package report

import (
	"math"
	"strings"

	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A unit is a name, and its size in metres or seconds.
type unit units.Unit

var (
	metre       = unit{"m", 1}
	second      = unit{"s", 1}
	microsecond = unit{"µs", 1e-6}
	percent     = unit{"%", 0.01}
)

// timeUnitFor returns the unit in which a duration reads best.
func timeUnitFor(seconds float64) unit {
	for _, u := range []unit{{"days", 86400}, {"h", 3600}, {"min", 60}} {
		if seconds >= 3*u.Size {
			return u
		}
	}
	return second
}

func (u unit) format(x float64, digits int) string {
	if math.IsNaN(x) {
		return chart.Number(x, digits)
	}
	return chart.Number(x/u.Size, digits) + noBreak + u.Name
}

// label returns an axis label for a quantity in this unit.
func (u unit) label(quantity string) string { return quantity + " (" + u.Name + ")" }

const noBreak = "\u00a0"

func duration(seconds float64) string {
	u := timeUnitFor(seconds)
	return strings.TrimSuffix(chart.Fixed(seconds/u.Size, 1), ".0") + noBreak + u.Name
}

// capital starts a clause, which must begin in ASCII, with a capital letter.
func capital(clause string) string { return strings.ToUpper(clause[:1]) + clause[1:] }

func count(n int) string { return chart.Fixed(float64(n), 0) }

// counted returns phrases such as "no turn", "1 turn" and "1,200 turns".
func counted(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun
	case 1:
		return "1" + noBreak + noun
	}
	return count(n) + noBreak + noun + "s"
}
