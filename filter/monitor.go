package filter

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// A Monitor judges a tracker's estimates. Every tracker here has one; make
// your own only to build another tracker.
//
// A real turn lasts many steps, each nearly Gaussian by itself. The monitor
// therefore measures a manoeuvre as a whole: [NonGaussianity] of the entire
// change of velocity, applied to the state at which the manoeuvre began. Its
// verdict does not depend on the sampling rate, and jitter is not a turn.
type Monitor struct {
	thresholds Metrics
	started    bool
	helm       helm

	// The previous estimate.
	time    float64
	ownship Cartesian
	state   Gaussian

	// The latest manoeuvre.
	turnStart float64
	prior     Gaussian
	// doubted is the size of the velocity change whose metrics passed the
	// thresholds, or zero while one Gaussian is enough.
	doubted float64

	// unaided is the log-range variance that the turns have to beat.
	unaided    float64
	observable bool
	// misfit is the recent mean of the squared residuals over their variance.
	misfit float64
}

const (
	// The range counts as observed once turns have cut its variance to this.
	observedShare = 0.5
	// misfit averages about 1/misfitGain residuals. It is near 1 when the
	// model holds, and passes mostMisfit by chance in one step in thousands.
	misfitGain, mostMisfit = 0.1, 2.8
	// No one residual counts for more than this, so that none alone alarms.
	mostSurprise = 16
)

// NewMonitor returns a monitor for a new track. Zero thresholds are not
// checked, which suits a tracker that does not rely on one Gaussian.
func NewMonitor(thresholds Metrics) Monitor { return Monitor{thresholds: thresholds, misfit: 1} }

// Assess takes each of a track's estimates in order, and fills in its Turned,
// Metrics, TurnStart and Status. It leaves a Status of [Outlier] as it is.
func (m *Monitor) Assess(e *Estimate) {
	e.Turned, e.Metrics, e.TurnStart = false, Metrics{}, 0
	if !m.started {
		m.started, m.helm = true, newHelm(e.Ownship.Velocity)
	} else if event := m.helm.follow(e.Time, e.Ownship.Velocity); event != steady {
		m.measureTurn(e, event)
	}
	m.time, m.ownship, m.state = e.Time, e.Ownship, e.State

	if m.helm.deliberate {
		m.unaided = max(m.unaided, m.prior.Cov[logRange][logRange])
	}
	if e.State.Cov[logRange][logRange] < observedShare*m.unaided {
		m.observable = true
	}
	if e.Status == Outlier {
		e.Reason = ReasonOutlier
		return
	}
	surprise := float64(mostSurprise)
	if z := e.Residual / e.ResidualSpread; z*z < surprise {
		surprise = z * z
	}
	m.misfit += misfitGain * (surprise - m.misfit)
	switch {
	case m.doubted > 0:
		e.Status, e.Reason = Untrusted, ReasonNonGaussian
	case m.unaided == 0:
		e.Status, e.Reason = Unobservable, ReasonNoTurn
	case m.misfit > mostMisfit:
		e.Status, e.Reason = Untrusted, ReasonMisfit
	case !m.observable:
		e.Status, e.Reason = Unobservable, ReasonWeakGeometry
	case e.State.vague():
		e.Status, e.Reason = Untrusted, ReasonVague
	default:
		e.Status, e.Reason = OK, ""
	}
}

func (m *Monitor) measureTurn(e *Estimate, event helmEvent) {
	if event == turnBegins {
		before, _ := ManoeuvreBetween(m.ownship, e.Ownship, e.Time-m.time).Split()
		m.turnStart, m.prior = m.time+before.Duration, m.state.Predict(before, e.ProcessNoise)
	}
	change := r2.Sub(e.Ownship.Velocity, m.helm.leg)
	size := math.Hypot(change.X, change.Y)
	// An error means a prior too wide or too flat to have metrics at all.
	metrics, err := NonGaussianity([2]float64{change.X, change.Y}, m.prior.Mean, m.prior.Cov)
	e.Turned, e.Metrics, e.TurnStart = err == nil, metrics, m.turnStart
	switch {
	case err != nil && m.thresholds != Metrics{}, metrics.Exceeds(m.thresholds):
		m.doubted = max(m.doubted, size)
	case size >= m.doubted/2: // A token turn proves nothing.
		m.doubted = 0
	}
}
