package filter

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/internal/gate"
)

// NewUKF returns the unscented Kalman filter in log-polar coordinates. It
// passes its sigma points through the general manoeuvre equations at a turn.
//
// Like [NewCFE], it skips a wild bearing, and if it diverges it starts again
// from the latest bearing rather than return nonsense.
func NewUKF(c Config) (Tracker, error) { return newKalman(c, false) }

// NewCFE returns the CFE-UKF of Algorithm 1: the unscented filter on straight
// legs, and the closed-form mean and covariance at each turn.
func NewCFE(c Config) (Tracker, error) { return newKalman(c, true) }

// kalman is a tracker that keeps one Gaussian.
type kalman struct {
	config     Config
	closedForm bool
	latest     Estimate // its Time is −∞ before the first bearing
	owed       r2.Vec   // the ownship's displacement that the state has yet to take in
	gate       gate.Gate
	opening    gate.Opening[Observation]
	monitor    Monitor
}

func newKalman(c Config, closedForm bool) (Tracker, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	return &kalman{config: c, closedForm: closedForm, latest: Estimate{Time: math.Inf(-1)}}, nil
}

func (k *kalman) Update(o Observation) (Estimate, error) {
	e := &k.latest
	if err := o.Validate(e.Time); err != nil {
		return Estimate{}, err
	}
	if k.take(&o, math.IsInf(e.Time, -1)); k.opening.Open() {
		b := gate.Bearing{Time: o.Time, Angle: o.Bearing, Noise: e.BearingNoise, Turned: e.Turned, Used: e.Status != Outlier}
		if k.opening.Add(o, b, k.take) {
			e.First = true
		}
	}
	return *e, nil
}

func (k *kalman) take(o *Observation, first bool) {
	if first || !k.advance(o) {
		k.start(o)
	}
	k.monitor.Assess(&k.latest)
}

func (k *kalman) start(o *Observation) {
	noise := k.config.Noise(*o)
	k.gate, k.opening = gate.Gate{}, gate.Opening[Observation]{}
	k.owed, k.monitor = r2.Vec{}, NewMonitor(k.config.Thresholds)
	k.latest = Estimate{
		Time: o.Time, Ownship: o.Ownship, State: k.config.Start(*o), First: true,
		ResidualSpread: noise, BearingNoise: noise, ProcessNoise: k.config.ProcessNoise,
	}
}

// advance takes the estimate to o, and reports whether the track survived.
func (k *kalman) advance(o *Observation) bool {
	e := &k.latest
	m := ManoeuvreBetween(e.Ownship, o.Ownship, o.Time-e.Time)
	k.deferRounding(&m)
	if k.closedForm {
		e.State.predict(&m, e.ProcessNoise)
	} else {
		e.State.predictUnscented(&m, e.ProcessNoise)
	}

	e.Time, e.Ownship, e.BearingNoise, e.First = o.Time, o.Ownship, k.config.Noise(*o), false
	e.Residual, e.ResidualSpread = e.State.residual(o.Bearing, e.BearingNoise)
	switch k.gate.Judge(e.Residual, e.ResidualSpread) {
	case gate.Use:
		e.State.update(o.Bearing, e.BearingNoise)
		e.Status = OK
	case gate.Skip:
		e.Status = Outlier
	case gate.Restart:
		return false
	}
	return e.State.plausible()
}

// deferRounding lets a leg with rounded positions count as straight, which
// makes its steps three times cheaper. A displacement too small for a bearing
// to see is held back, not dropped: it is passed on once it has added up.
func (k *kalman) deferRounding(m *Manoeuvre) {
	const unseen = 0.005 // of the bearing noise
	m.Displacement, k.owed = r2.Add(m.Displacement, k.owed), r2.Vec{}
	if m.turns() || m.straight() {
		return
	}
	slack := unseen * k.latest.BearingNoise * math.Exp(k.latest.State.Mean[logRange])
	if r2.Norm2(m.Displacement) < slack*slack {
		m.Displacement, k.owed = r2.Vec{}, m.Displacement
	}
}
