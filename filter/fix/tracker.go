package fix

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/fixed"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// A tracker integrates the posterior afresh whenever the new bearings could
// change it much. In between it moves a Gaussian by Kalman's update.
type tracker struct {
	options Options
	memory  memory
	time    float64
	start   r2.Vec // where the first bearing was taken

	fix   Fix // as last integrated
	place r2.Vec
	cov   symmetric
	// geometry is what cov would be if the scatter were the only error.
	geometry symmetric
	news     news
}

// news is what has come since the posterior was integrated.
type news struct {
	bearings, outliers int
	// information is theirs, as a share of the posterior's.
	information float64
}

// NewTracker returns a tracker of a target that does not move. Its memory, and
// its time for each bearing, are bounded. Any motion of the observer across the
// line of sight gives the range, and so do several sensors.
//
// The statuses are those of a [Fix], and Outlier. It returns an error that names
// an option out of range.
func NewTracker(o Options) (filter.Tracker, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	return &tracker{options: o, time: math.Inf(-1)}, nil
}

// Smooth returns an estimate for each observation, given all of them: one
// place, as seen from each.
func Smooth(o Options, observations []filter.Observation) ([]filter.Estimate, error) {
	if err := o.validate(); err != nil || len(observations) == 0 {
		return nil, err
	}
	t := &tracker{options: o, time: math.Inf(-1)}
	for i, observation := range observations {
		if _, err := t.Update(observation); err != nil {
			return nil, fmt.Errorf("observation %d: %w", i+1, err)
		}
	}
	t.integrate()
	estimates := make([]filter.Estimate, len(observations))
	for i := range observations {
		estimates[i] = t.estimate(&observations[i], t.compare(&observations[i]))
	}
	estimates[0].First = true
	return estimates, nil
}

func (t *tracker) Update(o filter.Observation) (filter.Estimate, error) {
	if err := o.Validate(t.time); err != nil {
		return filter.Estimate{}, err
	}
	first := math.IsInf(t.time, -1)
	t.time = o.Time
	b := Bearing{Time: o.Time, From: o.Ownship.Position, Angle: filter.WrapAngle(o.Bearing), Noise: o.Noise, Sensor: o.Sensor, PositionError: o.PositionError}
	if first {
		t.start = b.From
		t.memory.add(b, t.place, 0)
		t.integrate()
		c := t.compare(&o)
		e := t.estimate(&o, comparison{noise: c.noise, spread: c.noise})
		e.First = true
		return e, nil
	}

	c := t.compare(&o)
	t.correct(&o, c)
	t.memory.add(b, t.place, t.fix.BearingNoise)
	if t.stale() {
		t.integrate()
		c.outlier = slices.Contains(t.fix.Outliers, len(t.memory.looks)-1)
	}
	return t.estimate(&o, c), nil
}

// stale reports whether the news could have changed the posterior's shape, its
// status or the noise. As each limit is a share of what went before, the work
// grows with the logarithm of the number of bearings, until memory is full.
func (t *tracker) stale() bool {
	const information, growth, mostWaiting = 0.5, 4, 512
	before := t.fix.group.bearings
	return t.news.information > information || t.news.bearings > min(before/growth, mostWaiting) ||
		t.news.outliers > len(t.memory.looks)/(2*growth) && t.news.outliers > t.news.bearings/3
}

// integrate finds the fix, and the Gaussian that stands for it. That is fitted
// in bearing and log-range, where a wedge of probability is nearly an ellipse.
func (t *tracker) integrate() {
	looks := slices.Clone(t.memory.looks)
	for i := range looks {
		looks[i].index = i
	}
	g := newGroup(looks, t.options)
	if g.prior.guess != nil {
		g.prior.guess.from = t.start
	}
	var c cloud
	if t.fix, c = solve(g, assessErrors([]*group{g}, t.options)[0], t.options); !t.fix.Located {
		c, _ = t.fix.locate()
	}
	t.place, t.news = t.fix.Place, news{}
	t.geometry = g.peakAt(t.place, g.see(t.place, nil), noise{scatter: t.fix.BearingNoise}).information.inverse()

	view, depth := g.chartAt(t.place)
	for i := range c {
		to := r2.Sub(c[i].value, view.origin)
		c[i].value = r2.Vec{X: math.Atan2(r2.Cross(to, view.ahead), r2.Dot(to, view.ahead)), Y: math.Log(r2.Norm(to) / depth)}
	}
	const chiSquare = 5.991464547107979 // at 95 %, with two degrees of freedom
	across, ahead := r2.Scale(depth, clockwise(view.ahead)), r2.Scale(depth, view.ahead)
	t.cov = c.ellipse(r2.Vec{}, c.radius(r2.Vec{})).scale(1/chiSquare).onto(r2.Vec{X: across.X, Y: ahead.X}, r2.Vec{X: across.Y, Y: ahead.Y})
}

// A comparison is a bearing set against the Gaussian.
type comparison struct {
	residual, spread float64
	noise            float64 // the bearing's scatter
	slope            r2.Vec
	outlier          bool
}

func (t *tracker) compare(o *filter.Observation) comparison {
	const gate = 4 // deviations, about where the posterior too gives a bearing up
	to := r2.Sub(t.place, o.Ownship.Position)
	c := comparison{residual: filter.WrapAngle(o.Bearing - bearingOf(to)), noise: filter.Config{BearingNoise: t.fix.BearingNoise}.Noise(*o)}
	c.slope = r2.Scale(1/(r2.Norm2(to)+square(nearest)), clockwise(to))
	c.spread = math.Sqrt(max(t.cov.form(c.slope), 0) + square(o.PositionError.Widen(c.noise, r2.Norm(to))) + square(t.fix.BiasError))
	c.outlier = math.Abs(c.residual) > gate*c.spread
	return c
}

// correct makes Kalman's update of the place, as if all errors were independent.
// The region shrinks only if they are.
func (t *tracker) correct(o *filter.Observation, c comparison) {
	if t.news.bearings++; c.outlier {
		t.news.outliers++
		return
	}
	variance := square(o.PositionError.Widen(c.noise, 1/r2.Norm(c.slope)))
	predicted := max(t.geometry.form(c.slope), 0)
	t.news.information += predicted / variance
	// A range that is not bounded is too far from Gaussian to be moved so.
	if t.fix.Status == filter.Unobservable {
		return
	}
	gain := t.geometry.apply(c.slope)
	t.place = r2.Add(t.place, r2.Scale(c.residual/(predicted+variance), gain))
	t.geometry.add(-1/(predicted+variance), gain)
	if own := t.cov.form(c.slope); own > 0 && t.options.BearingNoise > 0 && t.options.BiasError == 0 {
		t.cov.add(-predicted/(predicted+variance)/own, t.cov.apply(c.slope))
	}
}

// estimate returns the Gaussian as the observer sees it.
func (t *tracker) estimate(o *filter.Observation, c comparison) filter.Estimate {
	// Inside the region the bearing and the log-range may be anything.
	const mostVariance, farthest, stillness = 4, 1e9, 1e-6 // and m, m/s
	relative := filter.Cartesian{Position: r2.Sub(t.place, o.Ownship.Position), Velocity: r2.Scale(-1, o.Ownship.Velocity)}
	distance := r2.Norm(relative.Position)
	if distance < nearest || distance > farthest {
		distance = min(max(distance, nearest), farthest)
		relative.Position = r2.Scale(distance, unit(bearingOf(relative.Position)))
	}
	p := t.cov.scale(min(1, mostVariance*square(distance)/(t.cov.xx+t.cov.yy)))
	least := 1e-12*(p.xx+p.yy) + square(1e-12*distance)
	cov := fixed.Matrix{{p.xx + least, p.xy}, {p.xy, p.yy + least}, {2: square(stillness)}, {3: square(stillness)}}
	jacobian := polar.PerCartesian(relative.Position, relative.Velocity)

	e := filter.Estimate{
		Time: o.Time, Ownship: o.Ownship, Sensor: o.Sensor,
		State:  filter.Gaussian{Mean: relative.LPC().Vector(), Cov: fixed.Sandwich(&jacobian, &cov)},
		Status: t.fix.Status, Reason: t.fix.Reason,
		Residual: c.residual, ResidualSpread: c.spread, BearingNoise: c.noise,
	}
	if c.outlier {
		e.Status, e.Reason = filter.Outlier, filter.ReasonOutlier
	}
	return e
}
