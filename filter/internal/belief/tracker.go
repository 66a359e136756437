// Package belief holds what the trackers that keep more than one Gaussian have
// in common: the loop that feeds them bearings, and moment matching.
package belief

import (
	"math"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/gate"
)

// A Belief is a distribution over the target's state.
type Belief interface {
	// Start forgets everything, and begins a track from one bearing.
	Start(first filter.Observation)
	// Predict carries the belief through a step, and returns the mean and the
	// variance of the bearing after it.
	Predict(filter.Manoeuvre) (bearing, variance float64)
	// Update takes in a bearing, and reports whether the belief survived it.
	Update(bearing, noise float64) bool
	// Skip ends a step whose bearing is not used.
	Skip()
	// Gaussian returns the belief's mean and covariance.
	Gaussian() filter.Gaussian
	// Faithful reports whether the belief has had the means to follow the
	// true posterior, as far as it can tell.
	Faithful() bool
}

type tracker struct {
	config  filter.Config
	belief  Belief
	latest  filter.Estimate // its Time is −∞ before the first bearing
	gate    gate.Gate
	opening gate.Opening[filter.Observation]
	monitor filter.Monitor
	doubt   doubt
}

// NewTracker returns a tracker that keeps b. The configuration must be valid.
func NewTracker(c filter.Config, b Belief) filter.Tracker {
	return &tracker{config: c, belief: b, latest: filter.Estimate{Time: math.Inf(-1)}}
}

func (t *tracker) Update(o filter.Observation) (filter.Estimate, error) {
	e := &t.latest
	if err := o.Validate(e.Time); err != nil {
		return filter.Estimate{}, err
	}
	if t.take(&o, math.IsInf(e.Time, -1)); t.opening.Open() {
		b := gate.Bearing{Time: o.Time, Angle: o.Bearing, Noise: e.BearingNoise, Turned: e.Turned, Used: e.Status != filter.Outlier}
		if t.opening.Add(o, b, t.take) {
			e.First = true
		}
	}
	return *e, nil
}

func (t *tracker) take(o *filter.Observation, first bool) {
	e := &t.latest
	if first || !t.advance(o) {
		t.start(o)
	}
	t.monitor.Assess(e)
	if e.Status != filter.Outlier && t.doubt.stands(e, t.belief.Faithful()) && e.Status == filter.OK {
		e.Status, e.Reason = filter.Untrusted, filter.ReasonDrift
	}
}

func (t *tracker) start(o *filter.Observation) {
	t.gate, t.opening = gate.Gate{}, gate.Opening[filter.Observation]{}
	// The thresholds judge one Gaussian, so the monitor is given none.
	t.monitor, t.doubt = filter.NewMonitor(filter.Metrics{}), doubt{}
	t.belief.Start(*o)
	noise := t.config.Noise(*o)
	t.latest = filter.Estimate{
		Time: o.Time, Ownship: o.Ownship, State: t.belief.Gaussian(), First: true,
		ResidualSpread: noise, BearingNoise: noise, ProcessNoise: t.config.ProcessNoise,
	}
}

// advance takes the estimate to o, and reports whether the track survived.
func (t *tracker) advance(o *filter.Observation) bool {
	e, noise := &t.latest, t.config.Noise(*o)
	expected, variance := t.belief.Predict(filter.ManoeuvreBetween(e.Ownship, o.Ownship, o.Time-e.Time))

	e.Time, e.Ownship, e.BearingNoise, e.First = o.Time, o.Ownship, noise, false
	e.Residual, e.ResidualSpread = filter.WrapAngle(o.Bearing-expected), math.Sqrt(variance+noise*noise)
	if math.IsNaN(e.Residual + e.ResidualSpread) {
		return false
	}
	switch t.gate.Judge(e.Residual, e.ResidualSpread) {
	case gate.Use:
		if !t.belief.Update(filter.WrapAngle(o.Bearing), noise) {
			return false
		}
		e.Status = filter.OK
	case gate.Skip:
		t.belief.Skip()
		e.Status = filter.Outlier
	case gate.Restart:
		return false
	}
	e.State = t.belief.Gaussian()
	return e.State.Plausible()
}
