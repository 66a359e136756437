package tma

import (
	"math"

	"github.com/logpolar-go/logpolar/filter"
)

// A pair is an observation and its mirror bearing, or NaN.
type pair struct {
	filter.Observation
	mirror float64
}

// A hypothesis is a filter that follows one side.
type hypothesis struct {
	filter.Tracker
	latest filter.Estimate
}

// miss returns the angle between a bearing and the one expected at p.
func (h *hypothesis) miss(p *pair, bearing float64) float64 {
	m := filter.ManoeuvreBetween(h.latest.Ownship, p.Ownship, p.Time-h.latest.Time)
	return math.Abs(filter.WrapAngle(bearing - filter.LPCOf(h.latest.State.Mean).Move(m).Bearing))
}

// logLikelihood is that of the latest residual, up to a constant, under
// Student's t with four degrees of freedom.
func (h *hypothesis) logLikelihood() float64 {
	e := &h.latest
	if e.ResidualSpread <= 0 {
		return 0
	}
	z := e.Residual / e.ResidualSpread
	return -math.Log(e.ResidualSpread) - 2.5*math.Log1p(z*z/4)
}
