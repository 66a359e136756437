package tma_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/tma"
)

// A sensor sails from start, and turns by 60° at a time if that is not zero.
type sensor struct {
	start    r2.Vec
	course   float64
	turnAt   float64
	mirrored bool
}

func (s sensor) at(time float64) (position r2.Vec, course float64) {
	const speed = 5
	if s.turnAt == 0 || time <= s.turnAt {
		return r2.Add(s.start, geo.Polar(s.course, speed*time)), s.course
	}
	corner, _ := s.at(s.turnAt)
	return r2.Add(corner, geo.Polar(s.course+60*degree, speed*(time-s.turnAt))), s.course + 60*degree
}

// fuse tracks a random target far to the north, where the platforms' maps differ
// most. It returns how many rows are ok, and how many of those are far out.
func fuse(t *testing.T, random *rand.Rand, sensors []sensor) (ok, wrong int, last tma.Solution) {
	t.Helper()
	origin := geo.Frame{Place: geo.PlaceAt(80*degree, 179.9*degree)}
	start, velocity := geo.Polar(2*math.Pi*random.Float64(), 9000), geo.Polar(2*math.Pi*random.Float64(), 3)
	platforms := make([]tma.Platform, len(sensors))
	tracker, _ := tma.NewTracker(tma.Estimator{})
	for i := range 120 {
		time, k := 15*float64(i), i%len(sensors)
		position, course := sensors[k].at(time)
		here, target := origin.At(position), origin.At(r2.Add(start, r2.Scale(time, velocity)))
		lat, lon := here.Place.Degrees()
		platforms[k].Geographic = true
		if _, err := platforms[k].Add(tma.LatLon(time, lat, lon).Moving(course+here.North, 5)); err != nil {
			t.Fatal(err)
		}
		pose, err := platforms[k].At(time)
		if err != nil {
			t.Fatal(err)
		}
		m := tma.Measurement{Pose: pose, Sensor: k, Mirrored: sensors[k].mirrored}
		m.Bearing = geo.Direction(geo.Frame{Place: here.Place}.RollTo(target.Place).Position) + 0.3*degree*random.NormFloat64()
		if m.Mirror = 2*pose.Course() - m.Bearing; m.Mirrored && random.IntN(2) == 0 {
			m.Bearing, m.Mirror = m.Mirror, m.Bearing
		}
		if last, err = tracker.Update(m); err != nil {
			t.Fatal(err)
		}
		if last.Status == filter.OK {
			low, high := last.RangeInterval()
			miss := r2.Norm(r2.Sub(last.Frame.RollTo(target.Place).Position, last.Target().Position))
			if ok++; miss > high-low+0.02*last.Range() {
				wrong++
			}
		}
	}
	return ok, wrong, last
}

func TestFusingNeverTrustsAGhost(t *testing.T) {
	for name, c := range map[string]struct {
		mirrored   [2]bool
		turnAt     float64
		leastEndOK int
	}{
		"neither mirrored":             {[2]bool{false, false}, 0, 9},
		"the first mirrored":           {[2]bool{true, false}, 0, 8},
		"the second mirrored":          {[2]bool{false, true}, 0, 8},
		"both mirrored":                {[2]bool{true, true}, 0, 0},
		"both mirrored, and both turn": {[2]bool{true, true}, 600, 8},
	} {
		var ok, wrong, endOK int
		for seed := range uint64(10) {
			random := rand.New(rand.NewPCG(seed, 9))
			some, far, last := fuse(t, random, []sensor{
				{r2.Vec{X: -2000}, 2 * math.Pi * random.Float64(), c.turnAt, c.mirrored[0]},
				{r2.Vec{X: 2000, Y: 1000}, 2 * math.Pi * random.Float64(), c.turnAt, c.mirrored[1]},
			})
			if ok, wrong = ok+some, wrong+far; last.Status == filter.OK {
				endOK++
			}
		}
		t.Logf("%s: %d rows are ok, of which %d are far out; %d of 10 runs end ok", name, ok, wrong, endOK)
		if 100*wrong > ok || endOK < c.leastEndOK {
			t.Fail()
		}
	}
}
