package auto

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/fixed"
)

// filter is one step of the CFE-UKF.
func (t *tracker) filter(o *filter.Observation) {
	e, sensor := &t.latest, t.place(o.Sensor)
	t.predict(o)
	t.revive(o)
	e.Time, e.Sensor, e.Ownship, e.PositionError, e.First = o.Time, o.Sensor, o.Ownship, o.PositionError, false
	e.BearingNoise = cmp.Or(o.Noise, t.search.noise[sensor])
	if o.PositionError.Independent > 0 {
		e.BearingNoise = o.PositionError.Widen(e.BearingNoise, math.Exp(t.state.Mean[logRange]))
	}
	bearing := o.Bearing - t.sensors[sensor].bias
	e.Residual, e.ResidualSpread = t.state.Residual(bearing, e.BearingNoise)
	e.Status = filter.Outlier
	if math.Abs(e.Residual) <= outlierBeyond*e.ResidualSpread {
		t.state, e.Status = t.state.Update(bearing, e.BearingNoise), filter.OK
		t.revive(o)
	}
}

// predict carries the filter's state to o's time and sensor. A change of sensor
// is a change of coordinates, not a manoeuvre.
func (t *tracker) predict(o *filter.Observation) {
	e := &t.latest
	elapsed := o.Time - e.Time
	if o.Sensor == e.Sensor {
		t.state = t.state.Predict(filter.ManoeuvreBetween(e.Ownship, o.Ownship, elapsed), e.ProcessNoise)
		return
	}
	from := e.Ownship
	from.Position = r2.Add(from.Position, r2.Scale(elapsed, from.Velocity))
	predicted := t.state.Predict(filter.Manoeuvre{Duration: elapsed}, e.ProcessNoise)
	var jacobian fixed.Matrix
	if t.state, jacobian = transfer(&predicted, from, o.Ownship, 0); t.search.biased() {
		t.biasCov = fixed.Sandwich(&jacobian, &t.biasCov)
	}
}

// revive replaces a filter that has diverged, and asks for a search. The
// history is unharmed, so nothing is lost.
func (t *tracker) revive(o *filter.Observation) {
	if !t.state.Plausible() {
		t.state, t.biasCov, t.schedule.urgent, t.diverged = t.config.Start(*o), fixed.Matrix{}, true, true
	}
}
