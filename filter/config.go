package filter

import (
	"fmt"
	"math"
)

// Config holds what a tracker assumes before it has seen a bearing. Start from
// [DefaultConfig] and change what you know.
type Config struct {
	// BearingNoise is the standard deviation of a bearing's error.
	BearingNoise float64
	// Range is the first guess at the range, and RangeError its relative
	// error δr: the log-range starts with the variance log(1 + δr²).
	Range, RangeError float64
	// MaxSpeed is the paper's v_max: a standard deviation for each component
	// of the velocity, not a cap.
	MaxSpeed float64
	// ProcessNoise is the intensity of the target's random acceleration, in
	// m²/s³. Zero means that it runs perfectly straight.
	ProcessNoise float64
	// Thresholds are the largest metrics at which one Gaussian is trusted
	// through a turn. A zero threshold is not checked.
	Thresholds Metrics
	// BiasError is the standard deviation of each sensor's steady error, which
	// repeated bearings do not average away. Only the auto tracker takes any but 0.
	BiasError float64
}

// DefaultConfig returns wide assumptions for a ship heard at sea: 1° of noise,
// 10 km with δr = 1, 10 m/s, 1e-5 m²/s³, and [DefaultThresholds].
func DefaultConfig() Config {
	return Config{
		BearingNoise: math.Pi / 180,
		Range:        10e3,
		RangeError:   1,
		MaxSpeed:     10,
		ProcessNoise: 1e-5,
		Thresholds:   DefaultThresholds(),
	}
}

// The limits on a bearing's noise. Those on the other settings are as far
// beyond any real use, and keep products of variances within a float64.
const leastNoise, mostNoise, mostBias = 1e-9, math.Pi, math.Pi / 4

// Validate returns an error that names the first setting out of range.
func (c Config) Validate() error {
	for _, s := range []struct {
		name               string
		value, least, most float64
	}{
		{"bearing noise (BearingNoise, in radians)", c.BearingNoise, leastNoise, mostNoise},
		{"first guess at the range (Range, in metres)", c.Range, 1e-3, 1e8},
		{"relative range error (RangeError)", c.RangeError, 1e-9, 1e3},
		{"speed spread (MaxSpeed, in m/s)", c.MaxSpeed, 1e-9, 1e6},
		{"process noise (ProcessNoise, in m²/s³)", c.ProcessNoise, 0, 1e6},
		{"steady bearing error (BiasError, in radians)", c.BiasError, 0, mostBias},
		{"threshold on M3", c.Thresholds.M3, 0, math.Inf(1)},
		{"threshold on M4", c.Thresholds.M4, 0, math.Inf(1)},
		{"threshold on skewness", c.Thresholds.Skewness, 0, math.Inf(1)},
		{"threshold on kurtosis", c.Thresholds.Kurtosis, 0, math.Inf(1)},
	} {
		if !within(s.value, s.least, s.most) {
			return fmt.Errorf("the %s is %g, but must be from %.3g to %.3g", s.name, s.value, s.least, s.most)
		}
	}
	return nil
}

// within is false for NaN.
func within(x, least, most float64) bool { return least <= x && x <= most }

// Noise returns the standard deviation of the error in o's bearing: its own if
// it states one, and otherwise c's.
func (c Config) Noise(o Observation) float64 {
	if o.Noise != 0 {
		return o.Noise
	}
	return c.BearingNoise
}

// Start returns the paper's initial state, from one bearing: the target at the
// guessed range, with no motion relative to the ownship.
func (c Config) Start(first Observation) Gaussian {
	noise, rate := c.Noise(first), c.MaxSpeed/c.Range
	g := Gaussian{Mean: [4]float64{bearing: WrapAngle(first.Bearing), logRange: math.Log(c.Range)}}
	g.Cov[bearing][bearing] = noise * noise
	g.Cov[bearingRate][bearingRate] = rate * rate
	g.Cov[logRangeRate][logRangeRate] = rate * rate
	g.Cov[logRange][logRange] = math.Log1p(c.RangeError * c.RangeError)
	return g
}
