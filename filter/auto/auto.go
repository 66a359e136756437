// Package auto is the tracker to use unless you have a reason not to.
package auto

import (
	"math"

	"github.com/logpolar-go/logpolar/filter"
)

// Options say what to learn from the data instead of taking it from the
// configuration. Each estimate reports the values in use.
type Options struct {
	// EstimateBearingNoise makes Config.BearingNoise only a starting value.
	EstimateBearingNoise bool
	// EstimateProcessNoise weighs process noises from a ship on autopilot to
	// one in a harbour, in place of Config.ProcessNoise.
	EstimateProcessNoise bool
}

// New returns a tracker, or an error that names a bad setting.
func New(c filter.Config, o Options) (filter.Tracker, error) { return newTracker(c, o) }

type tracker struct {
	config  filter.Config
	options Options
	latest  filter.Estimate // its Time is −∞ before the first bearing

	history  history
	search   search
	schedule schedule
	scatter  scatter
	monitor  filter.Monitor
	judge    judge
}

var processNoises = []float64{2e-6, 1e-5, 6e-5, 3e-4, 2e-3, 1e-2, 6e-2, 3e-1}

var HazardGiven, HazardEst = 1.0 / (30 * 3600), 1.0 / (4 * 3600)

func newTracker(c filter.Config, o Options) (*tracker, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	return &tracker{config: c, options: o, latest: filter.Estimate{Time: math.Inf(-1)}}, nil
}

func (t *tracker) Update(o filter.Observation) (filter.Estimate, error) {
	e := &t.latest
	if err := o.Validate(e.Time); err != nil {
		return filter.Estimate{}, err
	}
	if math.IsInf(e.Time, -1) || !t.advance(&o) {
		t.start(&o)
	}
	t.monitor.Assess(e)
	if e.Turned && e.Metrics.Exceeds(t.config.Thresholds) {
		t.schedule.doubt = true
	}
	t.judge.assess(e)
	return *e, nil
}

func (t *tracker) start(o *filter.Observation) {
	c := &t.config
	noise, state := c.Noise(o), c.Start(*o)
	*t = tracker{
		config: *c, options: t.options,
		latest: filter.Estimate{
			Time: o.Time, Ownship: o.Ownship, State: state,
			ResidualSpread: noise, BearingNoise: noise, ProcessNoise: c.ProcessNoise,
		},
		history:  history{nodes: make([]node, 0, mostNodes)},
		search:   search{levels: []float64{c.ProcessNoise}, hazard: HazardGiven},
		schedule: schedule{credit: mostCredit},
		// A search mends what the thresholds warn of, so they do not bar trust.
		monitor: filter.NewMonitor(filter.Metrics{}),
	}
	if t.options.EstimateProcessNoise {
		t.search.levels, t.search.hazard = processNoises, HazardEst
	}
	t.search.noise = c.BearingNoise
	t.search.prior = prior{logRange: state.Mean[3], logRangeVariance: state.Cov[3][3], speedVariance: c.MaxSpeed * c.MaxSpeed}
	t.remember(o, true)
}

// advance takes the estimate to o, and reports whether the track survived.
func (t *tracker) advance(o *filter.Observation) bool {
	e := &t.latest
	e.State = e.State.Predict(filter.ManoeuvreBetween(e.Ownship, o.Ownship, o.Time-e.Time), e.ProcessNoise)
	e.Time, e.Ownship, e.BearingNoise, e.Status = o.Time, o.Ownship, t.config.Noise(o), filter.Outlier
	if o.Noise == 0 {
		e.BearingNoise = t.search.noise
	}
	e.Residual, e.ResidualSpread = e.State.Residual(o.Bearing, e.BearingNoise)
	if math.Abs(e.Residual) <= wildBeyond*e.ResidualSpread {
		e.State, e.Status = e.State.Update(o.Bearing, e.BearingNoise), filter.OK
	}

	due := t.schedule.due(e.Residual/e.ResidualSpread, e.State.Cov[3][3]) || !e.State.Plausible()
	t.remember(o, due || e.Status == filter.Outlier)
	if due {
		t.relinearise()
	}
	return e.State.Plausible() && !math.IsNaN(e.Residual+e.ResidualSpread) && !t.judge.lost(e)
}

const wildBeyond = 4.5

func (t *tracker) remember(o *filter.Observation, alone bool) {
	n := newNode(o, t.latest.BearingNoise)
	n.wild = t.latest.Status == filter.Outlier
	t.history.add(&n, alone)
	if t.options.EstimateBearingNoise && o.Noise == 0 {
		t.scatter.add(o.Time, o.Bearing)
	}
}

// relinearise replaces the filter's state by the result of a search.
func (t *tracker) relinearise() {
	e, s, nodes := &t.latest, &t.search, t.history.nodes
	s.effort = 0
	defer func() { t.schedule.done(s.effort, e.State.Cov[3][3]) }()
	starts := 1
	if t.schedule.doubt {
		starts = 3
	}
	for range 3 {
		r, ok := s.round(nodes, starts)
		if !ok {
			return
		}
		assumed := s.noise
		if t.options.EstimateBearingNoise {
			s.noise = t.scatter.estimate(assumed, r)
		}
		if math.Abs(math.Log(s.noise/assumed)) < 0.2 {
			break
		}
	}

	weights, parts := s.weights(), make([]filter.Gaussian, len(s.kept))
	var processNoise float64
	for i, h := range s.kept {
		parts[i] = toLPC(h.path[len(nodes)-1], vec{}, &h.cov, e.Ownship)
		processNoise += weights[i] * s.levels[h.level]
	}
	state := blend(parts, weights)
	best := *s.kept[0]
	if !state.Plausible() || !s.pass(&best, s.levels[best.level], fitted) {
		return
	}
	for k := range nodes {
		nodes[k].wild = nodes[k].single && s.work[k].surprise > wildBeyond*wildBeyond
	}
	e.State, e.ProcessNoise, e.Status = state, processNoise, filter.OK
	if nodes[len(nodes)-1].wild {
		e.Status, t.history.open = filter.Outlier, false
	}
	t.judge.weigh(e.Time, s.kept, weights)
}
