package solution

import (
	"math"

	"github.com/logpolar-go/logpolar/filter"
)

// Scatter counts the residuals that differ from the one before by more than
// their noise should allow. A manoeuvre moves neighbouring residuals alike, so
// many such steps point to a sigma that is too small.
type Scatter struct {
	last        float64 // in its standard deviations
	rows, large int
}

func (s *Scatter) add(e *filter.Estimate) {
	if e.First || e.Status == filter.Outlier {
		return
	}
	residual := e.Residual / e.ResidualSpread
	if s.rows++; math.Abs(residual-s.last) > 2*math.Sqrt2 {
		s.large++
	}
	s.last = residual
}

// Excessive reports whether there are too many for chance, which gives one in 22.
func (s *Scatter) Excessive() bool { return s.large > 3+s.rows/8 }
