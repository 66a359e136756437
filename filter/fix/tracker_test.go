package fix_test

import (
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/fix"
)

func observe(bearings []fix.Bearing) []filter.Observation {
	all := make([]filter.Observation, len(bearings))
	for i, b := range bearings {
		all[i] = filter.Observation{Time: float64(i), Bearing: b.Angle, Sensor: b.Sensor, Ownship: filter.Cartesian{Position: b.From, Velocity: r2.Vec{Y: 3}}}
	}
	return all
}

func track(t testing.TB, bearings []fix.Bearing, o fix.Options) []filter.Estimate {
	t.Helper()
	tracker, err := fix.NewTracker(o)
	if err != nil {
		t.Fatal(err)
	}
	estimates := make([]filter.Estimate, len(bearings))
	for i, observation := range observe(bearings) {
		if estimates[i], err = tracker.Update(observation); err != nil {
			t.Fatal(err)
		}
	}
	return estimates
}

func holdsOrigin(e filter.Estimate) bool {
	low, high := e.RangeInterval()
	truth := r2.Norm(e.Ownship.Position)
	return low <= truth && truth <= high
}

func TestTrackedRowsHoldTheTruth(t *testing.T) {
	for _, c := range []struct {
		name  string
		world world
		runs  int
		o     fix.Options
	}{
		{"straight walk", transect(30, 3*degree, 0, false), 25, told(3, 0)},
		{"car, noise unknown", car, 4, told(0, 0)},
		{"sonobuoys", sonobuoys(1, true), 10, told(4, 8)},
	} {
		t.Run(c.name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(3, 0))
			var rows, ok, held float64
			for range c.runs {
				for _, e := range track(t, c.world(rng), c.o) {
					if rows++; e.Status == filter.OK {
						if ok++; holdsOrigin(e) {
							held++
						}
					}
					if e.Speed() > 1e-9 {
						t.Fatalf("the target moves at %g m/s", e.Speed())
					}
				}
			}
			t.Logf("%.3f of the rows are ok, and %.3f of those hold the truth", ok/rows, held/ok)
			if ok < 0.5*rows || held < 0.9*ok {
				t.Fail()
			}
		})
	}
}

func TestOnePlaceNeverGivesARange(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 0))
	for _, jitter := range []float64{0, 3} {
		var bearings []fix.Bearing
		for range 200 {
			from := r2.Vec{X: jitter * rng.NormFloat64(), Y: -2000 + jitter*rng.NormFloat64()}
			bearings = append(bearings, aim(from, origin, 5*degree*rng.NormFloat64()))
		}
		for i, e := range track(t, bearings, told(5, 0)) {
			if e.Status == filter.OK || i > 10 && math.Abs(filter.WrapAngle(e.Bearing())) > 5*degree {
				t.Fatalf("with %g m of jitter, row %d is %v on %.0f°", jitter, i, e.Status, e.Bearing()/degree)
			}
		}
	}
}

// circuit drives round the target, with one outlier in ten.
func circuit(n int) (all []fix.Bearing) {
	rng := rand.New(rand.NewPCG(5, 0))
	for i := range n {
		b := aim(polar(2*float64(i)/float64(n), 1500), origin, 4*degree*rng.NormFloat64())
		if i%10 == 9 {
			b.Angle = between(rng, 0, 2*math.Pi)
		}
		all = append(all, b)
	}
	return all
}

func TestBoundedMemoryLosesLittle(t *testing.T) {
	bearings := circuit(3000)
	whole, err := fix.Locate(bearings, told(4, 0))
	if err != nil {
		t.Fatal(err)
	}
	last := track(t, bearings, told(4, 0))[len(bearings)-1]
	cov := last.CartesianCov()
	ratio := math.Sqrt(5.99*(cov[0][0]+cov[1][1])) / math.Hypot(whole.Ellipse.Major, whole.Ellipse.Minor)
	if apart := distance(last.Target().Position, whole.Place); apart > whole.Radius/2 || ratio < 0.9 || ratio > 1.2 {
		t.Errorf("%.1f m from the fix of all the bearings, whose radius is %.1f m; and %.2f times as wide", apart, whole.Radius, ratio)
	}
}

func TestMemoryIsBounded(t *testing.T) {
	heap := func() float64 {
		var m runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&m)
		return float64(m.HeapAlloc)
	}
	observations := observe(circuit(5000))
	tracker, _ := fix.NewTracker(told(4, 0))
	before := heap()
	for _, o := range observations {
		if _, err := tracker.Update(o); err != nil {
			t.Fatal(err)
		}
	}
	if grown := heap() - before; grown > 200e3 {
		t.Errorf("the tracker holds %.0f bytes", grown)
	}
	runtime.KeepAlive(tracker)
	runtime.KeepAlive(observations)
}

func TestATargetThatMovesAwayIsNotOK(t *testing.T) {
	bearings := circuit(1000)
	for i := 800; i < len(bearings); i++ {
		bearings[i].Angle += 40 * degree
	}
	for i, e := range track(t, bearings, told(4, 0))[900:] {
		if e.Status == filter.OK {
			t.Fatalf("row %d is ok", 900+i)
		}
	}
}

func TestSmoothingGivesOnePlace(t *testing.T) {
	bearings := circuit(50)
	whole, _ := fix.Locate(bearings, told(4, 0))
	estimates, err := fix.Smooth(told(4, 0), observe(bearings))
	if err != nil {
		t.Fatal(err)
	}
	for i, e := range estimates {
		if distance(e.Target().Position, whole.Place) > 1e-6 || e.Status != filter.OK && i%10 != 9 {
			t.Errorf("row %d is %v at %v, and the fix at %v", i, e.Status, e.Target().Position, whole.Place)
		}
	}
}

func TestABadObservationChangesNothing(t *testing.T) {
	bearings := circuit(20)
	want := track(t, bearings, told(0, 0))
	tracker, _ := fix.NewTracker(told(0, 0))
	for i, good := range observe(bearings) {
		bad := good
		bad.Bearing = math.NaN()
		if _, err := tracker.Update(bad); err == nil {
			t.Fatal("a bearing of NaN was taken")
		}
		if got, err := tracker.Update(good); err != nil || got != want[i] {
			t.Fatalf("row %d: %v", i, err)
		}
	}
}

func TestNonsenseGivesFiniteEstimates(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 0))
	magnitude := func(least, most float64) float64 {
		return least * math.Pow(most/least, rng.Float64()) * float64(min(rng.IntN(3), 1))
	}
	for trial := range 40 {
		o := fix.Options{BearingNoise: magnitude(1e-9, 3), BiasError: magnitude(1e-9, 0.7), Range: magnitude(1e-3, 1e8), RangeError: magnitude(1e-9, 1e3)}
		var b fix.Bearing
		var bearings []fix.Bearing
		for range 1 + rng.IntN(7) {
			b.From = r2.Add(b.From, polar(magnitude(1e-3, 10), magnitude(1e-6, 1e9)))
			b.Angle, b.Sensor = b.Angle+magnitude(1e-9, 10), rng.IntN(2)
			bearings = append(bearings, b)
		}
		for i, e := range track(t, bearings, o) {
			if low, high := e.RangeInterval(); !e.State.Plausible() || !(0 < low && low <= high) || math.IsNaN(e.Residual/e.ResidualSpread) {
				t.Fatalf("trial %d, row %d, with %+v: %+v", trial, i, o, e)
			}
		}
		f, err := fix.Locate(bearings, o)
		sum := f.Place.X + f.Place.Y + f.Radius + f.Ellipse.Major + f.Ellipse.Minor + f.Ellipse.Orientation + f.Abeam.High
		for _, outline := range f.Region() {
			for _, p := range outline {
				sum += p.X + p.Y
			}
		}
		if err != nil || math.IsNaN(sum) || math.IsInf(sum, 0) {
			t.Fatalf("trial %d, with %+v: %v, %+v", trial, o, err, f)
		}
	}
}

// BenchmarkTracker gives the time for each bearing of a short log and a long one.
func BenchmarkTracker(b *testing.B) {
	for name, n := range map[string]int{"short": 100, "long": 10_000} {
		bearings := circuit(n)
		for noise, o := range map[string]fix.Options{"told": told(4, 0), "estimated": {}} {
			b.Run(name+"/"+noise, func(b *testing.B) {
				for b.Loop() {
					track(b, bearings, o)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/bearing")
			})
		}
	}
}
