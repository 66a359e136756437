package auto_test

import (
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/auto"
	"github.com/logpolar-go/logpolar/filter/bound"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
)

func bias(angle float64) func(*scenario.Scenario) {
	return func(s *scenario.Scenario) {
		s.Sensor.Bias = angle
		for i := range s.Observers {
			s.Observers[i].Bias = angle
		}
	}
}

func TestFusionReachesTheBound(t *testing.T) {
	t.Parallel()
	for angle, most := range map[float64]float64{0: 1.1, 3 * degree: 1.3} {
		all, squares, spreads := trials(t, "fused", 50, bias(angle)), 0.0, 0.0
		for _, r := range all {
			limit, err := bound.New(r.Settings.Config)
			var cov bound.Cov
			for i := 0; err == nil && i < len(r.Observations); i++ {
				cov, err = limit.Update(r.Observations[i], r.Truth[i].Position)
			}
			if err != nil {
				t.Fatal(err)
			}
			squares += math.Pow(r.miss(r.estimates[r.last()])*r.Range(r.last())/cov.PositionError(), 2)
			own := r.estimates[r.last()].CartesianCov()
			spreads += math.Sqrt(own[0][0]+own[1][1]) / cov.PositionError()
		}
		if n := float64(len(all)); !(math.Sqrt(squares/n) < most && spreads/n < most) {
			t.Errorf("biases of %g°: the error is %.2f times the bound, and the stated one %.2f", angle/degree, math.Sqrt(squares/n), spreads/n)
		}
	}
}

func TestFusionIsHonestOnWanderingShips(t *testing.T) {
	for name, angle := range map[string]float64{"unbiased": 0, "biased": 3 * degree} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			all, limit := trials(t, "coast", 40, bias(angle)), score{miss: 1 + angle/degree, ok: 93, covered: 93, alerted: 100}
			scoreOf(all, 0).check(t, limit)
			for i, r := range all {
				var err error
				if all[i].estimates, err = auto.Smooth(r.Settings.Config, auto.Options{EstimateProcessNoise: true}, r.Observations); err != nil {
					t.Fatal(err)
				}
			}
			scoreOf(all, 0).check(t, limit)
		})
	}
}

// A station is a fixed sensor, with its errors in degrees.
type station struct {
	number      int
	place       r2.Vec
	noise, bias float64
}

// watch returns half an hour's bearings, from each station in turn, of a ship
// that passes 6 km to the north.
func watch(seed uint64, rows int, stations ...station) *scenario.Run {
	rng, run := rand.New(rand.NewPCG(seed, 9)), new(scenario.Run)
	run.Settings.Config, run.Settings.EstimateBearingNoise, run.Settings.EstimateProcessNoise = filter.DefaultConfig(), true, true
	for i := range rows {
		s, time := stations[i%len(stations)], 1800*float64(i)/float64(rows)
		target := r2.Vec{X: 6*time - 5000, Y: 6000}
		sight := r2.Sub(target, s.place)
		run.Truth = append(run.Truth, filter.Cartesian{Position: target})
		run.Observations = append(run.Observations, filter.Observation{
			Time: time, Bearing: math.Atan2(sight.X, sight.Y) + (s.bias+s.noise*rng.NormFloat64())*degree,
			Sensor: s.number, Ownship: filter.Cartesian{Position: s.place},
		})
	}
	return run
}

var west, east, north = r2.Vec{X: -4000}, r2.Vec{X: 4000}, r2.Vec{Y: 11000}

func TestTwoStationsGiveTheRangeAndTheirOwnNoises(t *testing.T) {
	for _, guess := range []float64{100, 10e3, 300e3} {
		run := watch(1, 400, station{7, west, 0.1, 0}, station{63, east, 2, 0})
		run.Settings.Range = guess
		r := trial{Run: run, estimates: track(t, run)}
		scoreOf([]trial{r}, 0).check(t, score{miss: 2, ok: 95, covered: 93})
		for i, e := range r.estimates {
			if e.Turned || e.Sensor != run.Observations[i].Sensor {
				t.Fatalf("row %d is of sensor %d, and turned is %v", i, e.Sensor, e.Turned)
			}
		}
		if fine, rough := r.estimates[398].BearingNoise/degree, r.estimates[399].BearingNoise/degree; math.Abs(fine-0.1) > 0.025 || math.Abs(rough-2) > 0.5 {
			t.Errorf("the noises came out as %.2f° and %.2f°", fine, rough)
		}
	}
}

func TestSensorsInOnePlaceGiveNoRange(t *testing.T) {
	run := watch(1, 200, station{0, west, 0.1, 0}, station{1, r2.Add(west, r2.Vec{X: 1}), 0.1, 0})
	run.Settings.MaxSpeed = 1 // which seems to say that so fast a bearing is of a near target
	for i, e := range track(t, run) {
		if e.Status == filter.OK {
			t.Fatalf("row %d is ok", i)
		}
	}
}

func TestASensorThatDisagreesIsNamed(t *testing.T) {
	t.Parallel()
	for _, angle := range []float64{0, 2, -8, 40} {
		var all []trial
		for seed := range uint64(12) {
			stations := []station{{3, west, 0.5, 0}, {1, east, 0.5, 0}, {2, north, 0.5, 0}}
			faulty := &stations[seed%3]
			faulty.bias = angle
			run := watch(seed, 240, stations...)
			r := trial{Run: run, estimates: track(t, run)}
			if e := r.estimates[r.last()]; math.Abs(e.SuspectBias/degree-angle) > 0.7 || (e.Suspect == faulty.number) != (angle != 0) {
				t.Errorf("sensor %d is out by %g°, but %d is blamed for %.1f° (%s)", faulty.number, angle, e.Suspect, e.SuspectBias/degree, e.Reason)
			}
			all = append(all, r)
		}
		scoreOf(all, 0).check(t, score{miss: 1, ok: 65, covered: 93})
	}
}

func TestAnOutlierIsNoEvidenceOfABias(t *testing.T) {
	run := watch(1, 80, station{0, west, 1, 0}, station{1, east, 1, 0})
	run.Observations[30].Bearing += 25 * degree
	run.Observations[36].Bearing += 30 * degree
	for i, e := range track(t, run) {
		if i > 40 && e.Status != filter.OK {
			t.Fatalf("row %d is %v: %s", i, e.Status, e.Reason)
		}
	}
}

func TestSensorsThatAllDisagreeAreNotTrusted(t *testing.T) {
	run := watch(1, 240, station{0, west, 0.3, 4}, station{1, east, 0.3, -3}, station{2, north, 0.3, 5})
	if e := track(t, run)[239]; e.Reason != filter.ReasonSensorBias || e.SuspectBias != 0 {
		t.Errorf("it ends %q, with sensor %d blamed for %g", e.Reason, e.Suspect, e.SuspectBias)
	}
	run.Settings.BiasError = 4 * degree
	if r := (trial{Run: run, estimates: track(t, run)}); r.estimates[239].Status != filter.OK || !r.covers(239) {
		t.Errorf("told of the biases, it ends %+v", r.estimates[239])
	}
}

func TestSmoothingADenseLogTakesLittleMemory(t *testing.T) {
	const rows = 60_000
	run := watch(1, rows, station{0, west, 1, 0}, station{1, east, 1, 0})
	run.Observations[rows/2].Bearing++
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	smoothed, err := auto.Smooth(run.Settings.Config, auto.Options{}, run.Observations)
	if err != nil {
		t.Fatal(err)
	}
	runtime.ReadMemStats(&after)
	if each := (after.TotalAlloc - before.TotalAlloc) / rows; each > 700 {
		t.Errorf("it allocated %d bytes a row, garbage included", each)
	}
	scoreOf([]trial{{Run: run, estimates: smoothed}}, 0).check(t, score{miss: 0.2, ok: 99.9, covered: 85})
	if e := smoothed[rows/2]; e.Status != filter.Outlier {
		t.Errorf("an outlier is %v", e.Status)
	}
}

// Bearings that make no sense, from any number of sensors, must still give
// finite estimates, filtered and smoothed.
func TestFusingNonsenseStaysFinite(t *testing.T) {
	t.Parallel()
	d := dice{rand.New(rand.NewPCG(10, 0))}
	size := func(low, high float64) float64 { return math.Pow(10, d.between(low, high)) }
	for n := range 40 {
		run, sensors := new(scenario.Run), []int{2, 3, 5, filter.MaxSensors}[n%4]
		run.Settings.Config, run.Settings.EstimateBearingNoise = filter.DefaultConfig(), d.IntN(2) == 0
		run.Settings.BiasError, run.Settings.BearingNoise = float64(d.IntN(2))*size(-9, -0.2), size(-8, 0)
		var o filter.Observation
		for range 20 {
			o.Time += float64(d.IntN(2)) * size(-3, 5)
			o.Sensor, o.Bearing = d.IntN(sensors), o.Bearing+d.sign()*size(-6, 0.5)
			o.Ownship.Position = r2.Rotate(r2.Vec{X: float64(d.IntN(3)) * size(-3, 7)}, d.between(0, 7), r2.Vec{})
			run.Observations = append(run.Observations, o)
		}
		smoothed, err := auto.Smooth(run.Settings.Config, auto.Options{EstimateProcessNoise: true}, run.Observations)
		if err != nil {
			t.Fatal(err)
		}
		for i, e := range append(track(t, run), smoothed...) {
			low, high := e.RangeInterval()
			if sum := low + high + e.Speed() + e.Residual + e.BearingNoise + e.SuspectBias; math.IsNaN(sum - sum) {
				t.Fatalf("run %d, estimate %d: %+v", n, i, e)
			}
		}
	}
}

func TestTheFirstCrossingsDoNotRestOnAGuessedNoise(t *testing.T) {
	for _, noise := range []float64{0.3, 3, 6} {
		var all []trial
		for seed := range uint64(100) {
			run := watch(seed, 120, station{0, west, noise, 0}, station{1, east, noise, 0})
			run.Observations, run.Truth = run.Observations[:12], run.Truth[:12]
			all = append(all, trial{Run: run, estimates: track(t, run)})
		}
		scoreOf(all, 0).check(t, score{miss: 2.5 * noise, ok: 85, covered: 90})
	}
}
