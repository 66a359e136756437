package modelmoments

import (
	"math"
	"testing"

	"github.com/logpolar-go/logpolar/gen/internal/modelfile"
)

func TestCountingTakesTheStepsOfTheDerivation(t *testing.T) {
	for _, text := range []string{
		"gaussian r, a\nx = r*sin(a)\ny = r*cos(a)",
		"gaussian a, b\ngiven k\nx = cos(a) + k*cos(a + b)\ny = sin(a) + k*sin(a + b)",
		"gaussian a, b, c\nx = a*exp(-b)*cos(c)\ny = a^2 + b*c",
	} {
		file, err := modelfile.Parse("test.model", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		steps := func(d *Derivation) float64 {
			for _, q := range [][]int{{2, 1}, {0, 3}} {
				d.Usual.Central(q)
				d.Vague.Central(q)
			}
			return float64(d.atoms.spent)
		}
		if counted, taken := steps(Count(file)), steps(Derive(file)); math.Abs(counted/taken-1) > 0.02 {
			t.Errorf("counted %g steps, and took %g, for\n%s", counted, taken, text)
		}
	}
}
