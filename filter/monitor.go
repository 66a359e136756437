package filter

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/internal/monitor"
)

// A Monitor gives a tracker's estimates their status. Every tracker here has
// one; make your own only to build another tracker.
//
// A real turn lasts many steps, each nearly Gaussian by itself. The monitor
// therefore measures a manoeuvre as a whole: [NonGaussianity] of the entire
// change of velocity, applied to the state at which the manoeuvre began. Its
// verdict does not depend on the sampling rate, and jitter is not a turn.
//
// Each sensor's turns are its own. Bearings that cross give the range as a turn does.
type Monitor struct {
	thresholds Metrics
	residuals  monitor.Residuals
	// Sensor 0's platform, the others' once there are any, and the latest sensor.
	platform platform
	others   *[MaxSensors]platform
	sensor   int

	// exceeded is the size of the velocity change whose metrics passed the
	// thresholds, or zero while one Gaussian is enough.
	exceeded float64
	// unaided is the log-range variance that turns and crossings have to beat,
	// and guessed is that of the first estimate.
	unaided, guessed float64
	observable       bool
	gaps             monitor.Gaps
	// afterGap is set from a gap until the range is observed again.
	afterGap bool
	// aidedFrom is when the first turn or crossing since then came.
	aidedFrom float64
}

// A platform is what a monitor keeps of the ownship that carries a sensor.
type platform struct {
	turns    monitor.TurnDetector
	jumps    monitor.Jumps
	exposure monitor.Exposure

	// Its previous estimate.
	time    float64
	ownship Cartesian
	state   Gaussian

	// Its latest manoeuvre.
	turnStart float64
	prior     Gaussian
}

const (
	// The range counts as observed once turns have cut its variance to this share.
	observedShare = 0.5
	// A tracker may come out of a gap with a variance too small to halve. Below
	// wellKnown, it is enough that a turn has had testTime to contradict it.
	wellKnown, testTime = 0.01, 300
)

// NewMonitor returns a monitor for a new track. Zero thresholds are not
// checked, which suits a tracker that does not rely on one Gaussian.
func NewMonitor(thresholds Metrics) Monitor { return Monitor{thresholds: thresholds} }

// Assess takes each of a track's estimates in order, and fills in its Turned,
// Metrics, TurnStart, Status and Reason. It leaves a Status of [Outlier] as it
// is. It widens the range for any correlated part of the PositionError.
func (m *Monitor) Assess(e *Estimate) {
	if m.gaps.Add(e.Time) {
		m.forget()
	}
	if m.guessed == 0 {
		m.guessed = e.State.Cov[logRange][logRange]
	} else if e.Sensor != m.sensor && m.platformOf(m.sensor).crosses(e) {
		m.aid(e.Time, m.guessed)
	}
	p := m.platformOf(e.Sensor)
	m.sensor = e.Sensor
	e.Turned, e.Metrics, e.TurnStart = false, Metrics{}, 0
	if event := p.turns.Follow(e.Time, e.Ownship.Velocity); event != monitor.Steady {
		m.measureTurn(p, e, event)
	}
	p.time, p.ownship = e.Time, e.Ownship
	p.state = e.State

	variance := &e.State.Cov[logRange][logRange]
	if p.turns.Deliberate {
		m.aid(e.Time, p.prior.Cov[logRange][logRange])
	}
	if *variance < observedShare*m.unaided || m.afterGap && m.unaided > 0 && *variance < wellKnown && e.Time-m.aidedFrom > testTime {
		m.observable, m.afterGap = true, false
	}
	vague, rough := e.State.vague(), false
	if d := &e.PositionError; d.Correlated > 0 {
		p.exposure.Add(e.Time, e.BearingNoise)
		rough = p.exposure.Widen(variance, d.Correlated/e.Range(), d.CorrelationTime)
	}

	p.jumps.Add(e.Residual)
	if e.Status == Outlier {
		e.Reason = ReasonOutlier
		return
	}
	m.residuals.Add(e.Residual / e.ResidualSpread)
	switch e.Status = Untrusted; {
	case p.jumps.Several():
		e.Reason = ReasonSeveralTargets
	case m.exceeded > 0:
		e.Reason = ReasonNonGaussian
	case m.afterGap:
		e.Status, e.Reason = Unobservable, ReasonGap
	case m.unaided == 0 && m.others == nil:
		e.Status, e.Reason = Unobservable, ReasonNoTurn
	case m.residuals.Misfit():
		e.Reason = ReasonMisfit
	case !m.observable:
		e.Status, e.Reason = Unobservable, ReasonWeakGeometry
	case vague:
		e.Reason = ReasonVague
	case rough:
		e.Reason = ReasonPositionError
	default:
		e.Status, e.Reason = OK, ""
	}
}

// forget starts again after a gap. A turn within it does not count, since the
// target may have turned too.
func (m *Monitor) forget() {
	*m = Monitor{thresholds: m.thresholds, gaps: m.gaps, exceeded: m.exceeded, afterGap: m.afterGap || m.observable}
}

// aid notes a turn or a crossing, before which the log-range had the given variance.
func (m *Monitor) aid(time, variance float64) {
	if m.unaided == 0 {
		m.aidedFrom = time
	}
	m.unaided = max(m.unaided, variance)
}

func (m *Monitor) platformOf(sensor int) *platform {
	if sensor <= 0 || sensor >= MaxSensors {
		return &m.platform
	}
	if m.others == nil {
		m.others = new([MaxSensors]platform)
	}
	return &m.others[sensor]
}

// crosses reports whether p lies far enough off e's line of sight for a bearing
// to tell the difference. Two sensors on one ship do not give the range.
func (p *platform) crosses(e *Estimate) bool {
	_, across := lineOfSight(e.State.Mean[bearing])
	baseline := ManoeuvreBetween(p.ownship, e.Ownship, e.Time-p.time).Displacement
	return math.Abs(r2.Dot(baseline, across)) > e.BearingNoise*e.Range()
}

func (m *Monitor) measureTurn(p *platform, e *Estimate, event monitor.Event) {
	if event == monitor.TurnBegins {
		before, _ := ManoeuvreBetween(p.ownship, e.Ownship, e.Time-p.time).Split()
		p.turnStart, p.prior = p.time+before.Duration, p.state.Predict(before, e.ProcessNoise)
	}
	change := r2.Sub(e.Ownship.Velocity, p.turns.Leg)
	size := math.Hypot(change.X, change.Y)
	// An error means a prior too wide or too flat to have metrics at all.
	metrics, err := NonGaussianity([2]float64{change.X, change.Y}, p.prior.Mean, p.prior.Cov)
	e.Turned, e.Metrics, e.TurnStart = err == nil, metrics, p.turnStart
	switch {
	case err != nil && m.thresholds != Metrics{}, metrics.Exceeds(m.thresholds):
		m.exceeded = max(m.exceeded, size)
	case size >= m.exceeded/2: // A token turn proves nothing.
		m.exceeded = 0
	}
}
