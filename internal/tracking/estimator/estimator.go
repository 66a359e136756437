// Package estimator makes trackers by name, so that every command offers the
// same ones.
package estimator

import (
	"fmt"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/auto"
	"github.com/logpolar-go/logpolar/filter/fix"
	"github.com/logpolar-go/logpolar/filter/gsf"
	"github.com/logpolar-go/logpolar/filter/rbpf"
	"github.com/logpolar-go/logpolar/filter/tma"
)

// Default is the estimator to use when none is named.
const Default = "auto"

// Settings are all that any estimator can be told. Each ignores what it has no
// use for.
type Settings struct {
	filter.Config
	// These ask for a noise level to be estimated from the data, by an
	// estimator that can. The others use the value in Config.
	EstimateBearingNoise, EstimateProcessNoise bool
	Seed                                       uint64
	// Still says that the target does not move.
	Still bool
	// NoFirstGuess says that Range is only a default. A still target needs none.
	NoFirstGuess bool
}

// FixOptions returns the settings as they apply to a still target.
func (s Settings) FixOptions() fix.Options {
	o := fix.Options{BiasError: s.BiasError}
	if !s.EstimateBearingNoise {
		o.BearingNoise = s.BearingNoise
	}
	if !s.NoFirstGuess {
		o.Range, o.RangeError = s.Range, s.RangeError
	}
	return o
}

// recursive lists the estimators beside the default. They take each bearing
// once, estimate no noise, and are smoothed by a backward pass.
var recursive = []struct {
	name string
	make func(Settings) (filter.Tracker, error)
}{
	{"ukf", func(s Settings) (filter.Tracker, error) { return filter.NewUKF(s.Config) }},
	{"cfe", func(s Settings) (filter.Tracker, error) { return filter.NewCFE(s.Config) }},
	{"gsf", func(s Settings) (filter.Tracker, error) { return gsf.New(s.Config, gsf.Options{}) }},
	{"rbpf", func(s Settings) (filter.Tracker, error) { return rbpf.New(s.Config, rbpf.Options{Seed: s.Seed}) }},
}

// Names lists the estimators.
func Names() (names []string) {
	for _, e := range recursive {
		names = append(names, e.name)
	}
	return append(names, Default)
}

// Defaults returns the settings that the named estimator uses when told
// nothing.
func Defaults(name string) Settings {
	adaptive := name == Default
	return Settings{Config: filter.DefaultConfig(), EstimateBearingNoise: adaptive, EstimateProcessNoise: adaptive, Seed: 1, NoFirstGuess: true}
}

// Make returns the named estimator. Its functions report a bad name or setting.
func Make(name string, s Settings) tma.Estimator {
	switch {
	case name == Default && s.Still:
		return tma.Still(s.FixOptions())
	case name == Default:
		return tma.Auto(s.Config, auto.Options{EstimateBearingNoise: s.EstimateBearingNoise, EstimateProcessNoise: s.EstimateProcessNoise})
	}
	return tma.Estimator{
		New: func() (filter.Tracker, error) { return newRecursive(name, s) },
		Smooth: func(observations []filter.Observation) ([]filter.Estimate, error) {
			estimates, err := Filter(name, s, observations)
			if err != nil {
				return nil, err
			}
			return estimates, smoothInPlace(estimates, 1<<14)
		},
	}
}

// smoothInPlace is [filter.Smooth] in blocks of about the given size, which
// spares a copy of a long log. Each block ends on the first row of the next.
func smoothInPlace(estimates []filter.Estimate, size int) error {
	for last := len(estimates) - 1; last > 0; {
		first := max(last-size, 0)
		for first > 0 && estimates[first].Status == filter.Outlier { // It has no verdict to hand on.
			first--
		}
		block, err := filter.Smooth(estimates[first : last+1])
		if err != nil {
			return err
		}
		copy(estimates[first:], block)
		last = first
	}
	return nil
}

func newRecursive(name string, s Settings) (filter.Tracker, error) {
	switch i := slices.Index(Names(), name); {
	case i < 0:
		return nil, fmt.Errorf("unknown filter %q: choose from %s", name, strings.Join(Names(), ", "))
	case s.Still:
		return nil, fmt.Errorf("the filter %s cannot hold a target still: use %s", name, Default)
	default:
		return recursive[i].make(s)
	}
}

// New returns the named tracker.
func New(name string, s Settings) (filter.Tracker, error) { return Make(name, s).New() }

// Filter returns an estimate for each observation, given those up to it.
func Filter(name string, s Settings, observations []filter.Observation) ([]filter.Estimate, error) {
	tracker, err := New(name, s)
	if err != nil {
		return nil, err
	}
	estimates := make([]filter.Estimate, len(observations))
	for i, o := range observations {
		if estimates[i], err = tracker.Update(o); err != nil {
			return nil, fmt.Errorf("observation %d: %w", i+1, err)
		}
	}
	return estimates, nil
}

// Smooth returns an estimate for each observation, given all of them.
func Smooth(name string, s Settings, observations []filter.Observation) ([]filter.Estimate, error) {
	return Make(name, s).Smooth(observations)
}
