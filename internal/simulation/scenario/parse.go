package scenario

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/internal/util/tomlfile"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// formatVersion is the newest version of the file format. Version 2 only adds
// keys: observers, biases, and what does not move.
const formatVersion = 2

// The limits of a scenario file, beside tomlfile.MaxSize.
const (
	maxSteps  = 2_000_000
	maxGaps   = 1000
	minStep   = 1e-3
	maxTime   = 1e8 // about three years
	maxLength = 1e8
	maxSpeed  = 5e3
	maxAngle  = 20 * math.Pi
)

// ParseRangeError reads a δr.
func ParseRangeError(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || !(1e-6 <= x && x <= 100) {
		return 0, fmt.Errorf("%q is not a relative error from 1e-6 to 100", text)
	}
	return x, nil
}

// Parse reads a scenario file.
func Parse(data []byte) (Scenario, error) {
	top, err := tomlfile.Parse(data, formatVersion, "step", "duration", "ownship", "target", "sensor", "observer", "estimator")
	if err != nil {
		return Scenario{}, err
	}
	ownship := top.Table("ownship", "position", "legs")
	target := top.Table("target", "position", "range", "bearing", "legs", "q", "wander", "still")
	sensor := top.Table("sensor", sensorKeys()...)
	told := top.Table("estimator", "range", "range_error", "vmax", "q", "sigma", "bias")

	top.Require("step", "duration")
	var s Scenario
	s.Step = seconds.read(top, "step", minStep, maxTime)
	s.Duration = seconds.read(top, "duration", s.Step, maxTime)
	if s.Duration > maxSteps*s.Step {
		top.Failf("duration", "is %.0f steps, above the limit of %d", s.Duration/s.Step, maxSteps)
	}
	s.Ownship = readRoute(ownship, s.Duration, top.Has("observer"))
	s.Target = readTarget(target, s.Duration, s.Ownship.Position)
	if s.initialRange() < 1 {
		target.Failf("position", "must be at least 1 m from the ownship's")
	}
	s.Sensor = readSensor(sensor, s.Duration)
	s.Observers = readObservers(top, s)
	s.Prior = readPrior(told, s.Target)
	s.Prior.Still = target.Bool("still") && !told.Has("vmax")
	return s, top.Err()
}

// readRoute returns a route, which needs no legs if it may stay in one place.
func readRoute(t tomlfile.Table, duration float64, mayStay bool) Route {
	route := Route{Position: metres.readVector(t, "position", maxLength)}
	legs := t.Tables("legs", "course", "speed", "velocity", "start", "turn", "turn_time")
	if len(legs) == 0 {
		if route.Legs = []Leg{{}}; !mayStay {
			t.Failf("legs", "must hold at least one leg, as in [{ course = 90, speed = 5 }]")
		}
		return route
	}
	route.Legs = []Leg{readFirstLeg(legs[0])}
	for i, leg := range legs[1:] {
		route.Legs = append(route.Legs, readNextLeg(leg, route.Legs[i], duration))
	}
	return route
}

func readFirstLeg(t tomlfile.Table) Leg {
	for _, key := range []string{"turn", "turn_time"} {
		if t.Has(key) {
			t.Failf(key, "has no meaning on the first leg")
		}
	}
	if t.Quantity("start", 0, units.ParseSeconds) != 0 {
		t.Failf("start", "must be 0 on the first leg")
	}
	if !t.Has("velocity") {
		t.Require("course", "speed")
	}
	return readMotion(t, Leg{})
}

func readNextLeg(t tomlfile.Table, before Leg, duration float64) Leg {
	t.Require("start")
	leg := readMotion(t, before)
	leg.Start = seconds.read(t, "start", max(before.Start+minStep, before.Start+before.TurnTime), duration)
	leg.TurnTime = seconds.read(t, "turn_time", 0, maxTime)
	return leg
}

// readMotion returns a leg's course and speed. What is not given carries over
// from the leg before, and a new course is reached the shorter way round.
func readMotion(t tomlfile.Table, before Leg) Leg {
	t.Exclusive("velocity", "course", "speed", "turn")
	t.Exclusive("turn", "course")
	leg := Leg{Course: before.Course + degrees.read(t, "turn", -maxAngle, maxAngle), Speed: before.Speed}
	steer := func(course float64) {
		if turn := filter.WrapAngle(course - before.Course); math.Abs(turn) > 1e-12 {
			leg.Course += turn
		}
	}
	if t.Has("course") {
		steer(degrees.read(t, "course", -maxAngle, maxAngle))
	}
	if t.Has("speed") {
		leg.Speed = metresPerSecond.read(t, "speed", 0, maxSpeed)
	}
	if t.Has("velocity") {
		v := metresPerSecond.readVector(t, "velocity", maxSpeed)
		if leg.Speed = r2.Norm(v); leg.Speed > 0 {
			steer(geo.Direction(v))
		}
	}
	return leg
}

func readTarget(t tomlfile.Table, duration float64, ownship r2.Vec) Target {
	if t.Bool("still") {
		t.Exclusive("still", "legs", "q", "wander")
	}
	target := Target{Route: readRoute(t, duration, t.Bool("still")), ProcessNoise: plain.read(t, "q", 0, 1e4)}
	t.Exclusive("position", "range", "bearing")
	if t.Has("range") || t.Has("bearing") {
		t.Require("range", "bearing")
		offset := geo.Polar(degrees.read(t, "bearing", -maxAngle, maxAngle), metres.read(t, "range", 1, maxLength))
		target.Position = r2.Add(ownship, offset)
	} else {
		t.Require("position")
	}
	if wander := t.Table("wander", "course", "speed", "time"); t.Has("wander") {
		wander.Require("time")
		target.Wander = Wander{
			Course: degrees.read(wander, "course", 0, math.Pi),
			Speed:  metresPerSecond.read(wander, "speed", 0, maxSpeed),
			Time:   seconds.read(wander, "time", minStep, maxTime),
		}
	}
	return target
}

func readPrior(t tomlfile.Table, target Target) Prior {
	// These defaults belong to the file format, so they do not follow the
	// filter's. No q describes a target that wanders.
	prior := Prior{
		RangeError:           t.Quantity("range_error", 0.5, ParseRangeError),
		MaxSpeed:             10,
		WithholdProcessNoise: withheld(t, "q", target.Wander.Time > 0),
		WithholdBearingNoise: withheld(t, "sigma", false),
		WithholdBias:         withheld(t, "bias", false),
	}
	switch {
	case !t.Has("range"), t.Is("range", "drawn"):
		prior.Drawn = true
	case !t.Is("range", "truth"):
		prior.Range = dimension{parseGuess, 1, " m"}.read(t, "range", 1, maxLength)
	}
	if t.Has("vmax") {
		prior.MaxSpeed = metresPerSecond.read(t, "vmax", 1e-6, maxSpeed)
	}
	return prior
}

func withheld(t tomlfile.Table, key string, absent bool) bool {
	if !t.Has(key) {
		return absent
	}
	if !t.Is(key, "given") && !t.Is(key, "withheld") {
		t.Failf(key, `must be "given" or "withheld"`)
	}
	return t.Is(key, "withheld")
}

func parseGuess(text string) (float64, error) {
	length, err := units.ParseLength(text)
	if err != nil {
		return 0, errors.New(`it is not "truth", "drawn" or a length such as "40km"`)
	}
	return length, nil
}
