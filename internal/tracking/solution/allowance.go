package solution

import (
	"cmp"
	"math"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
)

// An allowance is a tracker that honours an observation's position error.
type allowance struct {
	filter.Tracker
	settings         estimator.Settings
	last             filter.Estimate
	noise            float64
	duration, weight float64
}

func (a *allowance) widen(o *filter.Observation) {
	s, distance, noise := &a.settings, a.settings.Range, a.settings.Noise(*o)
	if a.weight > 0 {
		distance = a.last.Range()
	}
	p := o.PositionError
	if s.EstimateBearingNoise && o.Noise == 0 {
		if noise = cmp.Or(a.noise, noise); p.Independent < noise*distance/2 {
			return
		}
	}
	if p.Independent > 0 {
		o.Noise = p.Widen(noise, distance)
	}
}

func (a *allowance) Update(o filter.Observation) (filter.Estimate, error) {
	a.widen(&o)
	e, err := a.Tracker.Update(o)
	if err != nil {
		return e, err
	}
	if o.Noise == 0 {
		a.noise = e.BearingNoise
	}
	var elapsed float64
	if a.weight > 0 {
		elapsed = e.Time - a.last.Time
	}
	keep := 3600 / (3600 + elapsed)
	a.last, a.duration, a.weight = e, keep*(a.duration+elapsed), keep*a.weight+1/(e.BearingNoise*e.BearingNoise)
	a.widenRange(&e, o.PositionError)
	return e, nil
}

func (a *allowance) widenRange(e *filter.Estimate, p filter.PositionError) {
	if p.Correlated == 0 {
		return
	}
	variance, angle := &e.State.Cov[3][3], p.Correlated/e.Range()
	share := math.Min(1, angle*angle*a.weight**variance)
	if *variance += share*share + share/(1+a.duration/p.CorrelationTime); share > 0.25 && (e.Status == filter.OK || e.Status == filter.Untrusted) {
		e.Status, e.Reason = filter.Untrusted, filter.ReasonPositionError
	}
}

func (o *Options) newTracker() (filter.Tracker, error) {
	t, err := estimator.New(o.Estimator, o.Settings)
	return &allowance{Tracker: t, settings: o.Settings}, err
}

func (o *Options) smooth(all []filter.Observation) ([]filter.Estimate, error) {
	t, _ := o.newTracker()
	a := t.(*allowance)
	for i, original := range all {
		a.widen(&all[i])
		if _, err := a.Update(original); err != nil {
			return nil, err
		}
	}
	estimates, err := estimator.Smooth(o.Estimator, o.Settings, all)
	for i := range estimates {
		a.widenRange(&estimates[i], all[i].PositionError)
	}
	return estimates, err
}
