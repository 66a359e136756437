package scenario

import (
	"encoding/binary"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
)

// A Run is one simulated encounter.
type Run struct {
	Observations []filter.Observation
	Truth        []filter.Cartesian // the target, at each observation
	Names        []string           // of the observers, by Observation.Sensor
	Settings     estimator.Settings // what the estimators are told
}

// Range returns the true range at the i-th observation.
func (r *Run) Range(i int) float64 {
	return r2.Norm(r2.Sub(r.Truth[i].Position, r.Observations[i].Ownship.Position))
}

// Simulate returns the run with the given number.
func (s Scenario) Simulate(seed uint64, number int) *Run {
	run := new(Run)
	s.SimulateInto(run, seed, number)
	return run
}

// SimulateInto is like Simulate, and reuses the memory of an earlier run.
func (s Scenario) SimulateInto(run *Run, seed uint64, number int) {
	run.Observations = slices.Grow(run.Observations[:0], s.Steps()+1)
	run.Truth, run.Names = slices.Grow(run.Truth[:0], s.Steps()+1), run.Names[:0]

	target := newVoyage(s.Target, newStream(seed, number, motionStream))
	sensors := make([]simulatedSensor, 1+len(s.Observers))
	for i, o := range s.observers() {
		sensors[i] = newSimulatedSensor(o, seed, number, i)
		run.Names = append(run.Names, o.Name)
	}
	for o := range s.looks() {
		truth, sensor := target.at(o.Time), &sensors[o.Sensor]
		bearing, missed := sensor.measure(o.Time, r2.Sub(truth.Position, o.Ownship.Position))
		// The ownship's first and last bearings are the ends of the run.
		if missed && (o.Sensor > 0 || o.Time > 0 && o.Time < s.end()) {
			continue
		}
		if o.Bearing = bearing; len(s.Observers) > 0 && !s.Prior.WithholdBearingNoise {
			o.Noise = sensor.Noise
		}
		run.Observations, run.Truth = append(run.Observations, o), append(run.Truth, truth)
	}
	run.Settings = s.settings(newStream(seed, number, priorStream))
}

// end returns the time of the ownship's last bearing, after which there is none.
func (s Scenario) end() float64 { return float64(s.Steps()) * s.Step }

// looks yields, in order of time, an observation with no bearing for each time
// at which an observer tries to take one.
func (s Scenario) looks() iter.Seq[filter.Observation] {
	return func(yield func(filter.Observation) bool) {
		observers := s.observers()
		followers, taken := make([]follower, len(observers)), make([]float64, len(observers))
		for i, o := range observers {
			followers[i] = newFollower(o.Route)
		}
		for end := s.end(); ; {
			next, t := 0, math.Inf(1)
			for i := range observers {
				if due := observers[i].Start + taken[i]*observers[i].Step; due < t {
					next, t = i, due
				}
			}
			taken[next]++
			at := followers[next].at(t)
			if t > end+tick || !yield(filter.Observation{Time: t, Sensor: next, Ownship: filter.Cartesian{Position: at.position, Velocity: at.velocity()}}) {
				return
			}
		}
	}
}

// A simulatedSensor is a sensor with its random errors in one run.
type simulatedSensor struct {
	Sensor
	bias          float64
	noise, faults *rand.Rand
}

func newSimulatedSensor(o Observer, seed uint64, number, index int) simulatedSensor {
	own := func(kind stream) *rand.Rand { return newStream(seed, number, kind+stream(index)<<32) }
	return simulatedSensor{o.Sensor, o.Bias * own(biasStream).NormFloat64(), own(noiseStream), own(faultStream)}
}

// measure returns the bearing of a target at the given offset.
func (s *simulatedSensor) measure(t float64, offset r2.Vec) (bearing float64, missed bool) {
	bearing = geo.Direction(offset) + s.bias + s.Noise*s.noise.NormFloat64()
	dropped, outlier, anywhere := s.faults.Float64() < s.Dropout, s.faults.Float64() < s.Outliers, s.faults.Float64()
	if outlier {
		bearing = 2 * math.Pi * anywhere
	}
	return filter.WrapAngle(bearing), dropped || s.inGap(t)
}

func (s Sensor) inGap(t float64) bool {
	return slices.ContainsFunc(s.Gaps, func(gap Span) bool { return gap.Contains(t) })
}

func (s Scenario) initialRange() float64 {
	return r2.Norm(r2.Sub(s.Target.Position, s.Ownship.Position))
}

// settings returns what the estimators are told. A noise level that is
// withheld keeps its default, as in a "track run" without its flag.
func (s Scenario) settings(rng *rand.Rand) estimator.Settings {
	settings := estimator.Settings{
		Config:               filter.DefaultConfig(),
		EstimateBearingNoise: s.Prior.WithholdBearingNoise,
		EstimateProcessNoise: s.Prior.WithholdProcessNoise,
		Seed:                 rng.Uint64(),
		Still:                s.Prior.Still,
	}
	settings.Range, settings.RangeError, settings.MaxSpeed = s.Prior.Range, s.Prior.RangeError, s.Prior.MaxSpeed
	if settings.Range == 0 {
		settings.Range = s.initialRange()
	}
	if s.Prior.Drawn {
		settings.Range *= math.Exp(math.Sqrt(math.Log1p(s.Prior.RangeError*s.Prior.RangeError)) * rng.NormFloat64())
	}
	if !s.Prior.WithholdBearingNoise {
		settings.BearingNoise = s.Sensor.Noise
	}
	if !s.Prior.WithholdBias {
		settings.BiasError = s.Bias()
	}
	if !s.Prior.WithholdProcessNoise {
		settings.ProcessNoise = s.Target.ProcessNoise
	}
	return settings
}

// Each kind of chance has its own stream of random numbers, so that changing
// one part of a scenario leaves the others' draws as they were.
type stream uint64

const (
	geometryStream stream = iota
	motionStream
	noiseStream
	faultStream
	priorStream
	biasStream
)

func newStream(seed uint64, number int, kind stream) *rand.Rand {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[0:], seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(number))
	binary.LittleEndian.PutUint64(key[16:], uint64(kind))
	return rand.New(rand.NewChaCha8(key))
}
