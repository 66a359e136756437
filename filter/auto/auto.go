package auto

import (
	"math"

	"github.com/logpolar-go/logpolar/filter"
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
func New(c filter.Config, o Options) (filter.Tracker, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	return newTracker(c, o), nil
}

type tracker struct {
	config  filter.Config
	options Options
	clock   monitor.Clock
	latest  filter.Estimate
	// ending, if set, is called just before a lost track is given up.
	ending func()
	track
}

// A track is all that is forgotten when the tracker has to start again.
type track struct {
	state    filter.Gaussian
	history  history
	search   search
	schedule schedule
	scatter  scatter
	monitor  filter.Monitor
	judge    judge
}

const logRangeRate, logRange = polar.LogRangeRate, polar.LogRange

func newTracker(c filter.Config, o Options) *tracker {
	return &tracker{config: c, options: o}
}

func (t *tracker) Update(o filter.Observation) (filter.Estimate, error) {
	e := &t.latest
	if err := o.Validate(math.Inf(-1)); err != nil {
		return filter.Estimate{}, err
	}
	first, err := t.clock.Advance(o.Time)
	if err != nil {
		return filter.Estimate{}, err
	}
	if first {
		t.start(&o)
	} else if t.advance(&o); t.judge.lost(e) {
		if t.ending != nil {
			t.ending()
		}
		t.start(&o)
	}
	t.state = e.State // The monitor may widen the estimate's.
	t.monitor.Assess(e)
	if e.Turned && e.Metrics.Exceeds(t.config.Thresholds) {
		t.schedule.doubt = true
	}
	t.judge.assess(e)
	return *e, nil
}

func (t *tracker) start(o *filter.Observation) {
	noise, state := o.PositionError.Widen(t.config.Noise(*o), t.config.Range), t.config.Start(*o)
	t.latest = filter.Estimate{
		Time: o.Time, Ownship: o.Ownship, PositionError: o.PositionError, State: state, First: true,
		ResidualSpread: noise, BearingNoise: noise, ProcessNoise: t.config.ProcessNoise,
	}
	t.track = track{
		search:   newSearch(t.config, t.options, state),
		schedule: schedule{credit: mostCredit},
		// A search mends what the thresholds warn of, so they do not bar trust.
		monitor: filter.NewMonitor(filter.Metrics{}),
	}
	t.remember(o, true)
}

// advance takes the estimate to o: by the filter, and then if need be by a search.
func (t *tracker) advance(o *filter.Observation) {
	e := &t.latest
	elapsed := o.Time - e.Time
	e.State = t.state.Predict(filter.ManoeuvreBetween(e.Ownship, o.Ownship, elapsed), e.ProcessNoise)
	e.Time, e.Ownship, e.BearingNoise, e.First = o.Time, o.Ownship, o.Noise, false
	if o.Noise == 0 {
		e.BearingNoise = t.search.noise
	}
	t.revive(o)
	if e.PositionError = o.PositionError; o.PositionError.Independent > 0 {
		e.BearingNoise = o.PositionError.Widen(e.BearingNoise, e.Range())
	}

	e.Residual, e.ResidualSpread = e.State.Residual(o.Bearing, e.BearingNoise)
	e.Status = filter.Outlier
	if math.Abs(e.Residual) <= wildBeyond*e.ResidualSpread {
		e.State, e.Status = e.State.Update(o.Bearing, e.BearingNoise), filter.OK
		t.revive(o)
	}

	due := t.schedule.due(e, elapsed)
	t.remember(o, due || e.Status == filter.Outlier)
	if due {
		t.relinearise()
		t.schedule.done(t.search.effort, e.State.Cov[logRange][logRange])
	}
}

// revive replaces a filter that has diverged, and asks for a search. The
// history is unharmed, so nothing is lost.
func (t *tracker) revive(o *filter.Observation) {
	if !t.latest.State.Plausible() {
		t.latest.State, t.schedule.doubt, t.judge.adrift = t.config.Start(*o), true, true
	}
}

func (t *tracker) remember(o *filter.Observation, alone bool) {
	n := newNode(o, t.latest.BearingNoise)
	n.wild = t.latest.Status == filter.Outlier
	t.history.add(&n, alone)
	if t.options.EstimateBearingNoise && o.Noise == 0 {
		t.scatter.add(o.Time, o.Bearing)
	}
}

// relinearise replaces the filter's state by the result of a search, if the
// search finds anything.
func (t *tracker) relinearise() {
	e, s, nodes := &t.latest, &t.search, t.history.nodes
	s.effort = 0
	if !t.runSearch() {
		return
	}
	weights := s.weights()
	state, processNoise := s.conclusion(weights, e.Ownship)
	if !state.Plausible() || !s.revisit(s.kept[0]) {
		return
	}
	for k := range nodes {
		nodes[k].wild = nodes[k].single && s.work[k].wild()
	}
	e.State, e.ProcessNoise, e.Status = state, processNoise, filter.OK
	if nodes[len(nodes)-1].wild {
		e.Status = filter.Outlier
	}
	t.judge.weigh(e.Time, s.kept, weights)
}

// runSearch searches until the bearing noise, if it is being estimated, settles.
func (t *tracker) runSearch() (ok bool) {
	const mostRounds, settled = 3, 0.2
	s, starts := &t.search, t.schedule.starts(t.latest.Status == filter.Outlier)
	for range mostRounds {
		var r review
		if r, ok = s.round(t.history.nodes, starts); !t.options.EstimateBearingNoise {
			break
		}
		// A failed round has an empty review, but may have failed for the noise.
		assumed := s.noise
		if s.noise = t.scatter.estimate(assumed, t.config.BearingNoise, r); math.Abs(s.noise-assumed) < settled*assumed {
			break
		}
	}
	return ok
}
