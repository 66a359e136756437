package summary

import (
	"fmt"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/tracking/solution"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// Noises states the filter, and the noises that it was told or estimated.
func (c Contact) Noises() []string {
	s := &c.Options.Settings
	line := "Filter " + c.Options.Estimator
	if c.Options.Smooth {
		line += ", smoothed"
	}
	if s.Still {
		line += ", with the target still"
	}
	if len(c.Sensors) == 1 {
		line += "; bearing noise sigma " + c.noise(c.Sensors[0])
	}
	if s.BiasError > 0 {
		line += fmt.Sprintf("; bias error %.3g°", units.Degrees(s.BiasError))
	}
	switch {
	case s.Still:
	case s.EstimateProcessNoise:
		line += fmt.Sprintf("; process noise q %.3g m²/s³ (estimated)", c.Last.ProcessNoise)
	default:
		line += fmt.Sprintf("; process noise q %.3g m²/s³", s.ProcessNoise)
	}
	lines := []string{line + "."}
	for i, sensor := range c.Sensors {
		if len(c.Sensors) > 1 && sensor.Rows > 0 {
			lines = append(lines, fmt.Sprintf("From %s: %s, with noise sigma %s.", c.SensorName(i), logfile.Count(sensor.Rows, "bearing"), c.noise(sensor)))
		}
	}
	return lines
}

func (c Contact) noise(sensor solution.Sensor) string {
	s := &c.Options.Settings
	noise := fmt.Sprintf("%.3g°", units.Degrees(s.BearingNoise))
	if s.EstimateBearingNoise {
		noise = fmt.Sprintf("%.3g° (estimated)", units.Degrees(sensor.Noise))
	}
	if sensor.Noise == 0 {
		noise = "not known"
	}
	switch sensor.OwnNoise {
	case 0:
		return noise
	case sensor.Rows:
		return "as each row gives it"
	}
	return noise + ", or the accuracy given in " + logfile.Count(sensor.OwnNoise, "row")
}

// FirstGuess states what the filter assumed before it had a bearing, if anything.
func (c Contact) FirstGuess() []string {
	s := &c.Options.Settings
	guess, speed := units.Length(s.Range).String(), units.Speed(s.MaxSpeed).String()
	if c.Units != units.Metric {
		guess, speed = c.Units.Length(s.Range), c.Units.Speed(s.MaxSpeed)
	}
	guess = fmt.Sprintf("First guess: range %s, range error %g", guess, s.RangeError)
	switch {
	case !s.Still:
		return []string{guess + ", vmax " + speed + "."}
	case s.NoFirstGuess:
		return nil
	}
	return []string{guess + "."}
}
