package filter

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// NewUKF returns the unscented Kalman filter in log-polar coordinates. It
// passes its sigma points through the general manoeuvre equations at a turn.
//
// Like [NewCFE], it skips an outlier, and if it diverges it starts again from
// the latest bearing rather than return nonsense.
func NewUKF(c Config) (Tracker, error) { return NewTracker(c, &kalman{config: c}) }

// NewCFE returns the CFE-UKF of Algorithm 1: the unscented filter on straight
// legs, and the closed-form mean and covariance at each turn.
func NewCFE(c Config) (Tracker, error) { return NewTracker(c, &kalman{config: c, closedForm: true}) }

// kalman is a belief of one Gaussian.
type kalman struct {
	config     Config
	closedForm bool
	state      Gaussian
	noise      float64 // of the latest bearing
	deferred   r2.Vec  // the ownship's displacement that the state has yet to take in
}

func (k *kalman) Start(first Observation) {
	k.state, k.noise, k.deferred = k.config.Start(first), k.config.Noise(first), r2.Vec{}
}

func (k *kalman) Predict(m Manoeuvre) (mean, variance float64) {
	k.deferRounding(&m)
	if k.closedForm {
		k.state.predict(&m, k.config.ProcessNoise)
	} else {
		k.state.predictUnscented(&m, k.config.ProcessNoise)
	}
	return k.state.Mean[bearing], k.state.Cov[bearing][bearing]
}

func (k *kalman) Update(measured, noise float64) bool {
	k.state.update(measured, noise)
	k.noise = noise
	return true
}

func (k *kalman) Gaussian() Gaussian { return k.state }
func (*kalman) Skip()                {}
func (*kalman) Fault() Reason        { return "" }

// deferRounding lets a leg with rounded positions count as straight, which
// makes its steps three times cheaper. A displacement too small for a bearing
// to see is held back, not dropped: it is passed on once it has added up.
func (k *kalman) deferRounding(m *Manoeuvre) {
	const unseen = 0.005 // of the bearing noise
	if k.deferred != (r2.Vec{}) {
		m.Displacement, k.deferred = r2.Add(m.Displacement, k.deferred), r2.Vec{}
	}
	if m.turns() || m.straight() {
		return
	}
	slack := unseen * k.noise * math.Exp(k.state.Mean[logRange])
	if r2.Norm2(m.Displacement) < slack*slack {
		m.Displacement, k.deferred = r2.Vec{}, m.Displacement
	}
}
