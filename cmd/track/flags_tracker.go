package main

import (
	"flag"
	"strings"

	"github.com/logpolar-go/logpolar/internal/simulation/calibrate"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// trackerFlags are the flags of every command that runs a tracker on a log.
type trackerFlags struct {
	flags          *flag.FlagSet
	name           string
	values         estimator.Settings
	thresholdsFile string
}

func addTrackerFlags(flags *flag.FlagSet) *trackerFlags {
	f := &trackerFlags{flags: flags, values: estimator.Defaults(estimator.Default)}
	v := &f.values
	flags.StringVar(&f.name, "filter", estimator.Default, "the estimator's `name`: "+strings.Join(estimator.Names(), ", "))
	flags.Var((*units.Angle)(&v.BearingNoise), "sigma", "the bearing noise, in `degrees`; if not given, auto estimates it")
	flags.Var((*units.Angle)(&v.BiasError), "bias-error", "the standard deviation of each sensor's steady error, in `degrees`, which repeated bearings do not average away")
	flags.BoolVar(&v.Still, "still", false, "the target does not move; -vmax 0 means the same")
	flags.Var((*units.Length)(&v.Range), "range", "the first guess at the range: a `length` such as 5000, 40km, 20nmi or 9000yd")
	flags.Float64Var(&v.RangeError, "range-error", v.RangeError, "the relative `error` of that guess")
	flags.Var((*units.Speed)(&v.MaxSpeed), "vmax", "the standard deviation of each component of the velocity: a `speed` such as 6 or 12kn")
	flags.Float64Var(&v.ProcessNoise, "q", v.ProcessNoise, "the process noise `intensity`, in m²/s³; if not given, auto estimates it")
	flags.Uint64Var(&v.Seed, "seed", v.Seed, "the `number` that seeds rbpf")
	flags.StringVar(&f.thresholdsFile, "thresholds", "", "a `file` of thresholds on the metrics, from track calibrate")
	return f
}

// settings returns the chosen estimator's defaults, with the flags that were given.
func (f *trackerFlags) settings() (name string, s estimator.Settings, err error) {
	name = strings.ToLower(f.name)
	s = estimator.Defaults(name)
	s.Still = f.values.Still || given(f.flags, "vmax") && f.values.MaxSpeed == 0
	if s.Still && (given(f.flags, "vmax") && f.values.MaxSpeed != 0 || given(f.flags, "q") && f.values.ProcessNoise != 0) {
		return "", s, usageErrorf("a still target has no speed and no process noise: leave out -vmax and -q")
	}
	for _, setting := range []struct {
		flag  string
		to    *float64
		value float64
	}{
		{"sigma", &s.BearingNoise, f.values.BearingNoise},
		{"bias-error", &s.BiasError, f.values.BiasError},
		{"range", &s.Range, f.values.Range},
		{"range-error", &s.RangeError, f.values.RangeError},
		{"vmax", &s.MaxSpeed, f.values.MaxSpeed},
		{"q", &s.ProcessNoise, f.values.ProcessNoise},
	} {
		if !given(f.flags, setting.flag) || s.Still && setting.flag == "vmax" {
			continue
		}
		*setting.to = setting.value
		if err := s.Validate(); err != nil {
			return "", s, usageErrorf("-%s %s: %w", setting.flag, f.flags.Lookup(setting.flag).Value, err)
		}
	}
	s.Seed, s.NoFirstGuess = f.values.Seed, !given(f.flags, "range")
	s.EstimateBearingNoise = s.EstimateBearingNoise && !given(f.flags, "sigma")
	s.EstimateProcessNoise = s.EstimateProcessNoise && !given(f.flags, "q")
	if _, err := estimator.New(name, s); err != nil {
		return "", s, usageError{err}
	}
	if f.thresholdsFile != "" {
		s.Thresholds, err = calibrate.ReadThresholds(f.thresholdsFile)
	}
	return name, s, err
}
