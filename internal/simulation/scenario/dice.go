package scenario

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// dice draw the parts that the families share.
type dice struct{ *rand.Rand }

func (d dice) uniform(lo, hi float64) float64    { return lo + (hi-lo)*d.Float64() }
func (d dice) logUniform(lo, hi float64) float64 { return lo * math.Pow(hi/lo, d.Float64()) }
func (d dice) direction() float64                { return d.uniform(-math.Pi, math.Pi) }
func (d dice) sign() float64                     { return float64(2*d.IntN(2) - 1) }

// encounter draws an ownship of so many legs and a straight-running target at
// the given range, with the bearing noise in degrees.
func (d dice) encounter(legs int, distance, noise float64) Scenario {
	own := Leg{Course: d.direction(), Speed: d.uniform(5, 20) * units.Knot}
	target := Leg{Course: d.direction(), Speed: d.uniform(0, 20) * units.Knot}
	legTime := max(d.uniform(0.2, 0.7)*distance/own.Speed, 300)
	s := Scenario{
		Step:    math.Ceil(legTime / d.logUniform(12, 120)),
		Ownship: Route{Legs: []Leg{own}},
		Target:  Target{Route: Route{Position: geo.Polar(d.direction(), distance), Legs: []Leg{target}}},
		Sensor:  Sensor{Noise: noise * units.Degree},
		Prior: Prior{
			Range:      distance * d.logUniform(1.0/3, 3),
			RangeError: d.uniform(0.5, 1),
			MaxSpeed:   d.uniform(6, 15),
		},
	}
	gradual := d.IntN(2) == 0
	for range legs - 1 {
		turn := d.uniform(50, 150)
		own.Start += own.TurnTime + legTime*d.uniform(0.7, 1.3)
		own.Course += d.sign() * turn * units.Degree
		if gradual {
			own.TurnTime = turn / d.logUniform(0.3, 3) // degrees a second
		}
		s.Ownship.Legs = append(s.Ownship.Legs, own)
	}
	s.Duration = s.Step * math.Ceil((own.Start+own.TurnTime+legTime*d.uniform(0.7, 1.3))/s.Step)
	return s
}

// addObservers adds one to three observers around the target, each with a noise
// and a clock of its own. Half of them are fixed, and so is one ownship in three.
func (d dice) addObservers(s Scenario) Scenario {
	if d.IntN(3) == 0 {
		s.Ownship.Legs = []Leg{{}}
	}
	for i := range 1 + d.IntN(3) {
		step := math.Ceil(s.Step * d.logUniform(0.7, 3))
		leg := Leg{Course: d.direction(), Speed: float64(d.IntN(2)) * d.uniform(5, 20) * units.Knot}
		place := r2.Add(s.Target.Position, geo.Polar(d.direction(), s.initialRange()*d.logUniform(0.5, 2)))
		s.Observers = append(s.Observers, Observer{
			Name:  defaultName(i),
			Start: math.Floor(d.uniform(0, step)), Step: step,
			Route:  Route{Position: place, Legs: []Leg{leg}},
			Sensor: Sensor{Noise: s.Sensor.Noise * d.logUniform(0.5, 2)},
		})
	}
	return s
}
