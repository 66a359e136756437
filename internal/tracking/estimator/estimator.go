// Package estimator makes trackers by name, so that every command offers the
// same ones.
package estimator

import (
	"fmt"
	"strings"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/auto"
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

// Defaults returns the settings that the named estimator uses when told
// nothing.
func Defaults(name string) Settings {
	e, _ := find(name) // New reports an unknown name.
	return Settings{Config: filter.DefaultConfig(), EstimateBearingNoise: e.adaptive, EstimateProcessNoise: e.adaptive, Seed: 1}
}

// New returns the named tracker.
func New(name string, s Settings) (filter.Tracker, error) {
	e, err := find(name)
	if err != nil {
		return nil, err
	}
	return e.make(s)
}

// Smooth returns an estimate for each observation, given all of them.
func Smooth(name string, s Settings, observations []filter.Observation) ([]filter.Estimate, error) {
	e, err := find(name)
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
