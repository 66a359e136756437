// Package estimator makes trackers by name, so that every command offers the
// same ones.
package estimator

import (
	"fmt"
	"strings"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/auto"
	"github.com/logpolar-go/logpolar/filter/fix"
	"github.com/logpolar-go/logpolar/filter/gsf"
	"github.com/logpolar-go/logpolar/filter/rbpf"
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

func (s Settings) autoOptions() auto.Options {
	return auto.Options{EstimateBearingNoise: s.EstimateBearingNoise, EstimateProcessNoise: s.EstimateProcessNoise}
}

type entry struct {
	name string
	make func(Settings) (filter.Tracker, error)
	// adaptive is set if it can estimate the noise levels.
	adaptive bool
	// smooth replaces the backward pass over its estimates, if set.
	smooth func(Settings, []filter.Observation) ([]filter.Estimate, error)
}

var entries = []entry{
	{name: "ukf", make: func(s Settings) (filter.Tracker, error) { return filter.NewUKF(s.Config) }},
	{name: "cfe", make: func(s Settings) (filter.Tracker, error) { return filter.NewCFE(s.Config) }},
	{name: "gsf", make: func(s Settings) (filter.Tracker, error) { return gsf.New(s.Config, gsf.Options{}) }},
	{name: "rbpf", make: func(s Settings) (filter.Tracker, error) { return rbpf.New(s.Config, rbpf.Options{Seed: s.Seed}) }},
	{
		name: "auto", adaptive: true,
		make: func(s Settings) (filter.Tracker, error) { return auto.New(s.Config, s.autoOptions()) },
		smooth: func(s Settings, observations []filter.Observation) ([]filter.Estimate, error) {
			return auto.Smooth(s.Config, s.autoOptions(), observations)
		},
	},
}

// still stands in for the default estimator when the target does not move.
var still = entry{
	make: func(s Settings) (filter.Tracker, error) { return fix.NewTracker(s.FixOptions()) },
	smooth: func(s Settings, observations []filter.Observation) ([]filter.Estimate, error) {
		return fix.Smooth(s.FixOptions(), observations)
	},
}

// Names lists the estimators.
func Names() []string {
	names := make([]string, len(entries))
	for i, e := range entries {
		names[i] = e.name
	}
	return names
}

func find(name string) (entry, error) {
	for _, e := range entries {
		if e.name == name {
			return e, nil
		}
	}
	return entry{}, fmt.Errorf("unknown filter %q: choose from %s", name, strings.Join(Names(), ", "))
}

// choose is find, for settings that may call for the still tracker.
func choose(name string, s Settings) (entry, error) {
	e, err := find(name)
	switch {
	case err != nil || !s.Still:
		return e, err
	case name != Default:
		return e, fmt.Errorf("the filter %s cannot hold a target still: use %s", name, Default)
	}
	return still, nil
}

// Defaults returns the settings that the named estimator uses when told
// nothing.
func Defaults(name string) Settings {
	e, _ := find(name) // New reports an unknown name.
	return Settings{Config: filter.DefaultConfig(), EstimateBearingNoise: e.adaptive, EstimateProcessNoise: e.adaptive, Seed: 1, NoFirstGuess: true}
}

// New returns the named tracker.
func New(name string, s Settings) (filter.Tracker, error) {
	e, err := choose(name, s)
	if err != nil {
		return nil, err
	}
	return e.make(s)
}

// Smooth returns an estimate for each observation, given all of them.
func Smooth(name string, s Settings, observations []filter.Observation) ([]filter.Estimate, error) {
	e, err := choose(name, s)
	if err != nil {
		return nil, err
	}
	if e.smooth != nil {
		return e.smooth(s, observations)
	}
	tracker, err := e.make(s)
	if err != nil {
		return nil, err
	}
	estimates := make([]filter.Estimate, len(observations))
	for i, o := range observations {
		if estimates[i], err = tracker.Update(o); err != nil {
			return nil, fmt.Errorf("observation %d: %w", i+1, err)
		}
	}
	return filter.Smooth(estimates)
}
