package paper

import (
	"math"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// firstRun is the number of the run behind every figure that shows only one.
const firstRun = 1

// verify returns the mean size of the difference between the two filters'
// states, on the paper's scenario with almost no noise.
func verify(seed uint64) (difference [4]float64, err error) {
	s := scenario.Paper()
	s.Target.ProcessNoise, s.Sensor.Noise = 1e-8, units.Radians(0.001)
	run := s.Simulate(seed, firstRun)

	closed, err := estimator.Filter("cfe", run.Settings, run.Observations)
	if err != nil {
		return difference, err
	}
	unscented, err := estimator.Filter("ukf", run.Settings, run.Observations)
	if err != nil {
		return difference, err
	}
	for i := range closed {
		for k := range difference {
			d := closed[i].State.Mean[k] - unscented[i].State.Mean[k]
			if k == 0 {
				d = filter.WrapAngle(d)
			}
			difference[k] += math.Abs(d) / float64(len(closed))
		}
	}
	return difference, nil
}

// measureTurns records the CFE-UKF's metrics. Each of the scenario's turns is
// over within one step.
func (r *Results) measureTurns() error {
	run := scenario.Paper().Simulate(r.Seed, firstRun)
	estimates, err := estimator.Filter("cfe", run.Settings, run.Observations)
	for _, e := range estimates {
		if m := e.Metrics; e.Turned {
			r.TurnTimes = append(r.TurnTimes, e.Time)
			r.M3, r.M4 = append(r.M3, m.M3), append(r.M4, m.M4)
			r.Skewness, r.Kurtosis = append(r.Skewness, m.Skewness), append(r.Kurtosis, m.Kurtosis)
		}
	}
	return err
}
