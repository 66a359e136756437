package main

import (
	"errors"
	"flag"
	"strings"

	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// scenarioFlags are the flags that simulate, study and calibrate share.
type scenarioFlags struct {
	name string
	seed uint64
	bias float64
}

func declareScenario(flags *flag.FlagSet) *scenarioFlags {
	f := new(scenarioFlags)
	flags.StringVar(&f.name, "scenario", "paper", "a TOML file, or a built-in `name`: "+strings.Join(scenario.Names(), ", "))
	flags.Uint64Var(&f.seed, "seed", 1, "seed of the random numbers")
	return f
}

func (f *scenarioFlags) declareBias(flags *flag.FlagSet) {
	flags.Func("bias-error", "give each sensor a steady error, drawn with this standard deviation in `degrees`", func(text string) (err error) {
		if f.bias, err = units.ParseAngle(text); err == nil && !(0 < f.bias && f.bias <= 45*units.Degree) {
			return errors.New("it must be above 0°, and at most 45°")
		}
		return err
	})
}

func (f *scenarioFlags) load() (scenario.Source, error) {
	source, err := scenario.Load(f.name)
	if errors.Is(err, scenario.ErrUnknown) {
		return nil, usageError{err}
	}
	return source, err
}

func declareCores(flags *flag.FlagSet, cores *int) {
	flags.IntVar(cores, "cores", 0, "the most cores to use, as a `number`; 0 means all")
}
