package tma

import (
	"errors"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/auto"
	"github.com/logpolar-go/logpolar/filter/fix"
)

// An Estimator is the filter that does the tracking. The zero value is the
// command's default: [Auto] with [filter.DefaultConfig], estimating both noises.
type Estimator struct {
	// New returns a filter that has seen nothing.
	New func() (filter.Tracker, error)
	// Smooth returns an estimate for each observation, given all of them.
	// Only a [Smoother] needs it.
	Smooth func([]filter.Observation) ([]filter.Estimate, error)
	// Still says that the filter holds the target still, so that it needs no
	// manoeuvre to find the range.
	Still bool
}

// Auto returns the estimator of package auto.
func Auto(c filter.Config, o auto.Options) Estimator {
	return Estimator{
		New:    func() (filter.Tracker, error) { return auto.New(c, o) },
		Smooth: func(all []filter.Observation) ([]filter.Estimate, error) { return auto.Smooth(c, o, all) },
	}
}

// Still returns the estimator of package fix, for a target that does not move.
func Still(o fix.Options) Estimator {
	return Estimator{
		New:    func() (filter.Tracker, error) { return fix.NewTracker(o) },
		Smooth: func(all []filter.Observation) ([]filter.Estimate, error) { return fix.Smooth(o, all) },
		Still:  true,
	}
}

func (e Estimator) orDefault() Estimator {
	if e.New != nil {
		return e
	}
	return Auto(filter.DefaultConfig(), auto.Options{EstimateBearingNoise: true, EstimateProcessNoise: true})
}

// A Measurement is one true bearing, and the pose from which it was taken.
type Measurement struct {
	Pose
	Bearing float64
	// Mirror is the bearing's twin, if Mirrored. A line array cannot tell
	// which is real, and they may come in either order.
	Mirror   float64
	Mirrored bool
	// Noise is the standard deviation of this bearing's error, if it has its own.
	Noise float64
	// Sensor tells the sensors of one target apart, counting from 0. They may
	// be on any mix of platforms, which must all be geographic or all not.
	Sensor int
}

// A Tracker follows one target. It is not safe for concurrent use, nor while
// another goroutine uses its platforms.
type Tracker struct {
	intake   intake
	resolver resolver
}

// NewTracker returns a tracker, or an error that names a bad setting.
func NewTracker(e Estimator) (*Tracker, error) {
	t := &Tracker{newIntake(e), resolver{estimator: e.orDefault()}}
	if err := t.resolver.rerun(); err != nil {
		return nil, err
	}
	return t, nil
}

// Update takes the next measurement and returns the solution at its time. A
// bad one gives an error, such as [ErrOutOfOrder], and is left out.
func (t *Tracker) Update(m Measurement) (Solution, error) {
	p, withdrawn, err := t.intake.take(&m)
	if withdrawn {
		err = errors.Join(err, t.resolver.forget(m.Time))
	}
	var s Solution
	if err == nil {
		err = t.resolver.update(p, &s)
	}
	if err != nil {
		return Solution{}, err
	}
	t.intake.finish(&s, t.intake.frame)
	return s, nil
}
