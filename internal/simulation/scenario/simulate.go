package scenario

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/input/geo"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
)

// A Run is one simulated encounter.
type Run struct {
	Observations []filter.Observation
	Truth        []filter.Cartesian // the target, at each observation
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
	steps := s.Steps()
	run.Observations = slices.Grow(run.Observations[:0], steps+1)
	run.Truth = slices.Grow(run.Truth[:0], steps+1)

	ownship := newHelm(s.Ownship)
	target := newVoyage(s.Target, newStream(seed, number, motionStream))
	noise, faults := newStream(seed, number, noiseStream), newStream(seed, number, faultStream)
	for k := range steps + 1 {
		t := float64(k) * s.Step
		own, truth := ownship.at(t), target.at(t)
		offset := r2.Sub(truth.Position, own.position)
		bearing := geo.Direction(offset) + s.Sensor.Noise*noise.NormFloat64()

		missed, wild, anywhere := faults.Float64() < s.Sensor.Dropout, faults.Float64() < s.Sensor.Wild, faults.Float64()
		if wild {
			bearing = 2 * math.Pi * anywhere
		}
		if k > 0 && k < steps && (missed || s.Sensor.inGap(t)) {
			continue
		}
		run.Truth = append(run.Truth, truth)
		run.Observations = append(run.Observations, filter.Observation{
			Time:    t,
			Bearing: filter.WrapAngle(bearing),
			Ownship: filter.Cartesian{Position: own.position, Velocity: own.velocity()},
		})
	}
	run.Settings = s.settings(newStream(seed, number, priorStream))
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
)

func newStream(seed uint64, number int, kind stream) *rand.Rand {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[0:], seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(number))
	binary.LittleEndian.PutUint64(key[16:], uint64(kind))
	return rand.New(rand.NewChaCha8(key))
}
