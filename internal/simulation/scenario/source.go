package scenario

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/internal/util/tomlfile"
)

// A Source gives the scenario of each run. A Scenario gives itself; a Family
// draws a new geometry every time.
type Source interface {
	Draw(seed uint64, number int) Scenario
}

// Draw returns s.
func (s Scenario) Draw(uint64, int) Scenario { return s }

//go:embed builtin/*.toml
var builtin embed.FS

// Names lists the built-in scenarios, and then the families.
func Names() []string {
	return []string{"paper", "moderate", "high", "random", "harbour", "evasive", "fused", "coast", "still"}
}

// ErrUnknown means that a name is neither built in nor that of a file.
var ErrUnknown = errors.New("unknown scenario")

// Load returns the built-in source with the given name, or else the scenario
// in the file at that path.
func Load(name string) (Source, error) {
	if family, ok := families[name]; ok {
		return family, nil
	}
	text, ok := Text(name)
	if !ok {
		var err error
		text, err = tomlfile.Read(name)
		if errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(name, `./\`) {
			return nil, fmt.Errorf("%w %q: give a file, or one of %s", ErrUnknown, name, strings.Join(Names(), ", "))
		} else if err != nil {
			return nil, err
		}
	}
	s, err := Parse(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return s, nil
}

// Text returns the file of a built-in scenario. A family has none.
func Text(name string) ([]byte, bool) {
	text, err := builtin.ReadFile("builtin/" + name + ".toml")
	return text, err == nil
}

// Paper returns the paper's scenario.
func Paper() Scenario {
	source, err := Load("paper")
	if err != nil {
		panic(err) // The file is compiled in.
	}
	return source.(Scenario)
}

// Overrides change a scenario's errors, and what the estimators are told. The
// zero value changes nothing.
type Overrides struct {
	// RangeError replaces δr. A first guess that is left to chance, as in
	// every family, is then drawn with that error.
	RangeError float64
	// Bias replaces that of every sensor.
	Bias float64

	WithholdProcessNoise, WithholdBearingNoise, WithholdBias bool
}

// Draw returns the source's scenario for a run, with the overrides applied.
func (o Overrides) Draw(source Source, seed uint64, number int) Scenario {
	s := source.Draw(seed, number)
	if o.RangeError > 0 {
		s.Prior.RangeError = o.RangeError
		if _, ok := source.(Family); ok {
			s.Prior.Range, s.Prior.Drawn = 0, true
		}
	}
	if o.Bias > 0 {
		s.Sensor.Bias, s.Observers = o.Bias, slices.Clone(s.Observers)
		for i := range s.Observers {
			s.Observers[i].Bias = o.Bias
		}
	}
	s.Prior.WithholdBias = s.Prior.WithholdBias || o.WithholdBias
	s.Prior.WithholdProcessNoise = s.Prior.WithholdProcessNoise || o.WithholdProcessNoise
	s.Prior.WithholdBearingNoise = s.Prior.WithholdBearingNoise || o.WithholdBearingNoise
	return s
}
