package filter

import (
	"errors"
	"fmt"
	"math"

	"github.com/logpolar-go/logpolar/filter/internal/gate"
	"github.com/logpolar-go/logpolar/filter/internal/monitor"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// A Belief is a distribution over the target's state that takes each bearing
// once. [NewTracker] adds the rest of a tracker.
type Belief interface {
	// Start forgets everything, and begins a track from one bearing.
	Start(first Observation)
	// Predict carries the belief through a step, and returns the mean and the
	// variance of the bearing after it.
	Predict(Manoeuvre) (bearing, variance float64)
	// Update takes in a bearing, and reports whether the belief survived it.
	Update(bearing, noise float64) bool
	// Skip ends a step whose bearing is an outlier.
	Skip()
	// Gaussian returns the belief's mean and covariance.
	Gaussian() Gaussian
	// Fault says why the belief cannot now follow the true posterior. It is
	// empty if, as far as it can tell, it does.
	Fault() Reason
}

// NewTracker returns a tracker that keeps b, or an error that names a bad
// setting. It checks the observations, skips outliers, starts again if b
// diverges, and has a [Monitor] with c's thresholds. It takes one sensor, with
// no steady error.
func NewTracker(c Config, b Belief) (Tracker, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	if c.BiasError != 0 {
		return nil, errors.New("this filter cannot allow for a steady bearing error (BiasError): use auto")
	}
	return &recursive{config: c, belief: b}, nil
}

type recursive struct {
	config Config
	belief Belief
	clock  monitor.Clock

	latest  Estimate
	gate    gate.Gate
	opening gate.Opening[Observation]
	monitor Monitor
	// A belief does not forget a bearing that it misread, so residuals that
	// fall quiet again prove nothing. A fault stands until the log-range
	// variance is well below faultVariance, its greatest since the fault.
	fault         Reason
	faultVariance float64
}

func (t *recursive) Update(o Observation) (Estimate, error) {
	if err := o.validate(math.Inf(-1)); err != nil {
		return Estimate{}, err
	}
	if o.Sensor != 0 {
		return Estimate{}, fmt.Errorf("the bearing is from sensor %d, but this filter cannot fuse several sensors: use auto", o.Sensor)
	}
	first, err := t.clock.Advance(o.Time)
	if err != nil {
		return Estimate{}, err
	}
	e := &t.latest
	if t.take(&o, first); t.opening.Open() {
		b := gate.Bearing{Time: o.Time, Angle: o.Bearing, Noise: e.BearingNoise, Turned: e.Turned, Used: e.Status != Outlier}
		if t.opening.Add(o, b, t.take) {
			e.First = true
		}
	}
	return *e, nil
}

func (t *recursive) take(o *Observation, first bool) {
	if first || !t.advance(o) {
		t.start(o)
	}
	if t.monitor.Assess(&t.latest); t.latest.Status != Outlier {
		t.trackFault()
	}
}

func (t *recursive) start(o *Observation) {
	*t = recursive{config: t.config, belief: t.belief, clock: t.clock, monitor: NewMonitor(t.config.Thresholds)}
	first := *o
	first.Noise = o.PositionError.Widen(t.config.Noise(*o), t.config.Range)
	t.belief.Start(first)
	t.latest = Estimate{
		Time: o.Time, Ownship: o.Ownship, PositionError: o.PositionError, State: t.belief.Gaussian(), First: true,
		ResidualSpread: first.Noise, BearingNoise: first.Noise, ProcessNoise: t.config.ProcessNoise,
	}
}

// advance takes the estimate to o, and reports whether the track survived.
func (t *recursive) advance(o *Observation) bool {
	e, noise := &t.latest, o.Noise
	if noise == 0 {
		noise = t.config.BearingNoise
	}
	if o.PositionError.Independent > 0 {
		noise = o.PositionError.Widen(noise, e.Range())
	}
	expected, variance := t.belief.Predict(ManoeuvreBetween(e.Ownship, o.Ownship, o.Time-e.Time))

	e.Time, e.Ownship, e.PositionError, e.BearingNoise, e.First = o.Time, o.Ownship, o.PositionError, noise, false
	e.Residual, e.ResidualSpread = polar.Wrap(o.Bearing-expected), math.Sqrt(variance+noise*noise)
	if math.IsNaN(e.Residual + e.ResidualSpread) {
		return false
	}
	switch t.gate.Test(e.Residual, e.ResidualSpread) {
	case gate.Use:
		if !t.belief.Update(polar.Wrap(o.Bearing), noise) {
			return false
		}
		e.Status = OK
	case gate.Skip:
		t.belief.Skip()
		e.Status = Outlier
	case gate.Restart:
		return false
	}
	if k, ok := t.belief.(*kalman); ok { // This spares the fastest trackers two copies.
		e.State = k.state
		return k.state.plausible()
	}
	e.State = t.belief.Gaussian()
	return e.State.plausible()
}

// trackFault withholds trust from the latest estimate while a fault stands.
func (t *recursive) trackFault() {
	const (
		driftAlarm = 10.5 // by chance, once in 100,000 bearings
		outweighed = 0.25 // of the variance
	)
	e, fault := &t.latest, t.belief.Fault()
	if t.monitor.residuals.Drift() > driftAlarm {
		fault = ReasonDrift
		t.monitor.residuals.ResetDrift()
	}
	switch variance := e.State.Cov[logRange][logRange]; {
	case fault != "":
		t.fault, t.faultVariance = fault, variance
	case variance < outweighed*t.faultVariance:
		t.fault, t.faultVariance = "", 0
	case t.fault != "":
		t.faultVariance = max(t.faultVariance, variance)
	}
	if t.fault != "" && e.Status == OK {
		e.Status, e.Reason = Untrusted, t.fault
	}
}
