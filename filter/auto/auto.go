package auto

import (
	"math"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/fixed"
	"github.com/logpolar-go/logpolar/filter/internal/monitor"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// Options say what to learn from the data instead of taking it from the
// configuration. Each estimate reports the values in use.
type Options struct {
	// EstimateBearingNoise makes Config.BearingNoise only a starting value.
	EstimateBearingNoise bool
	// EstimateProcessNoise weighs process noises from that of a ship on
	// autopilot to that of a boat in a harbour, in place of
	// Config.ProcessNoise.
	EstimateProcessNoise bool
}

// New returns a tracker, or an error that names a bad setting. Unlike the
// paper's filter, it centres Config.MaxSpeed on a still target.
//
// It fuses the bearings of any sensors that Observation.Sensor tells apart,
// moving or fixed, in order of time. Config.Range is from the first of them.
func New(c filter.Config, o Options) (filter.Tracker, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	return &tracker{config: c, options: o}, nil
}

type tracker struct {
	config  filter.Config
	options Options
	clock   monitor.Clock
	// ending, if set, is called just before a lost track is given up.
	ending func()
	track
}

// A track is all that is forgotten when the tracker has to start again.
type track struct {
	latest filter.Estimate
	// state is the filter's, relative to the latest sensor and given the biases.
	// Their uncertainty adds biasCov to it.
	state   filter.Gaussian
	biasCov fixed.Matrix
	// diverged is set from the filter's failure until a search succeeds, and
	// discord while the sensors disagree and no one of them is to blame.
	diverged, discord bool
	// The current run of outliers, and when it began.
	outliers     int
	outliersFrom float64

	gaps     monitor.Gaps
	history  history
	search   search
	schedule schedule
	sensors  []sensor
	monitor  filter.Monitor
	alert    alert
}

const logRangeRate, logRange = polar.LogRangeRate, polar.LogRange

func (t *tracker) Update(o filter.Observation) (filter.Estimate, error) {
	if err := o.Validate(math.Inf(-1)); err != nil {
		return filter.Estimate{}, err
	}
	first, err := t.clock.Advance(o.Time)
	if err != nil {
		return filter.Estimate{}, err
	}
	if first || !t.advance(&o) {
		t.start(&o)
	}
	t.assess()
	return t.latest, nil
}

func (t *tracker) start(o *filter.Observation) {
	if t.ending != nil {
		t.ending()
	}
	noise, state := o.PositionError.Widen(t.config.Noise(*o), t.config.Range), t.config.Start(*o)
	t.track = track{
		latest: filter.Estimate{
			Time: o.Time, Sensor: o.Sensor, Ownship: o.Ownship, PositionError: o.PositionError, First: true,
			ResidualSpread: noise, BearingNoise: noise, ProcessNoise: t.config.ProcessNoise,
		},
		state:    state,
		search:   search{fitter: fitter{prior: newPrior(t.config, t.options)}},
		schedule: schedule{credit: mostCredit},
		// A search mends what the thresholds warn of, so they do not bar trust.
		monitor: filter.NewMonitor(filter.Metrics{}),
	}
	t.latest.State, t.biasCov[polar.Bearing][polar.Bearing] = state, t.search.prior.biasVariance
	t.gaps.Add(o.Time)
	t.remember(o, true)
}

// advance takes the estimate to o: by the filter, and then if need be by a
// search. It reports whether the track survived.
func (t *tracker) advance(o *filter.Observation) bool {
	e := &t.latest
	elapsed := o.Time - e.Time
	if t.gaps.Add(o.Time) {
		t.search.branchAtGap(e.Time, o.Time)
		t.schedule.urgent = true
	}
	t.filter(o)
	e.State = t.state
	due := t.schedule.due(e, elapsed, len(t.sensors) > 1)
	t.remember(o, due || e.Status == filter.Outlier)
	if due {
		t.search.effort = 0
		t.relinearise()
		t.schedule.done(t.search.effort, e)
	}
	return !t.lost()
}

// remember adds o to the history. If alone is set, it gets a node to itself.
func (t *tracker) remember(o *filter.Observation, alone bool) {
	n := newNode(o, &t.latest, t.place(o.Sensor))
	t.history.add(&n, alone)
	if t.options.EstimateBearingNoise && o.Noise == 0 {
		t.sensors[n.sensor].scatter.add(o.Time, o.Bearing)
	}
}

// relinearise runs a round of the search. If that finds anything, it replaces
// the filter's state and its verdicts on the outliers.
func (t *tracker) relinearise() {
	e, s, nodes := &t.latest, &t.search, t.history.nodes
	found := s.round(nodes, t.schedule.starts()) && s.revisit(s.kept[0])
	if t.options.EstimateBearingNoise {
		t.estimateNoises(found)
	}
	if !found {
		return
	}
	weights := s.weights()
	state, biasCov, processNoise := s.conclusion(weights, e.Ownship)
	if !state.Plausible() {
		return
	}
	for k := range nodes {
		nodes[k].outlier = nodes[k].single && s.work[k].outlier
	}
	t.state, t.biasCov, t.diverged = state, biasCov, false
	e.State, e.ProcessNoise, e.Status = state, processNoise, filter.OK
	if nodes[len(nodes)-1].outlier {
		e.Status = filter.Outlier
	}
	// Sensors that disagree can pass for a manoeuvre.
	if t.concludeBiases(weights); !t.discord {
		t.alert.raise(e, s.kept, weights)
	}
}

// lost reports whether the outliers have gone on so long that the track must be wrong.
func (t *tracker) lost() bool {
	const rows, seconds = 12, 300
	if t.latest.Status != filter.Outlier {
		t.outliers = 0
	} else if t.outliers++; t.outliers == 1 {
		t.outliersFrom = t.latest.Time
	}
	return t.outliers >= rows && t.latest.Time-t.outliersFrom >= seconds
}

// assess gives the monitor's status, unless the search knows better.
func (t *tracker) assess() {
	e := &t.latest
	if t.search.biased() {
		fixed.AddScaled(&e.State.Cov, 1, &t.biasCov)
	}
	if t.monitor.Assess(e); e.Turned && e.Metrics.Exceeds(t.config.Thresholds) {
		t.schedule.urgent = true
	}
	switch {
	case e.Status == filter.Outlier:
	case t.alert.stands(e):
		e.Status, e.Reason = filter.TargetManoeuvre, filter.ReasonTargetManoeuvre
	case t.diverged && e.Status == filter.OK:
		e.Status, e.Reason = filter.Untrusted, filter.ReasonDiverged
	case t.discord && e.Status == filter.OK:
		e.Status, e.Reason = filter.Untrusted, filter.ReasonSensorBias
	}
}
