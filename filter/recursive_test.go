package filter_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/gsf"
	"github.com/logpolar-go/logpolar/filter/internal/fixed"
	"github.com/logpolar-go/logpolar/filter/rbpf"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
)

// A maker makes one of the trackers that keep more than one Gaussian.
type maker func(filter.Config) (filter.Tracker, error)

// each runs a test on both trackers, with a small cloud for speed.
func each(t *testing.T, test func(*testing.T, maker)) {
	t.Run("gsf", func(t *testing.T) {
		test(t, func(c filter.Config) (filter.Tracker, error) { return gsf.New(c, gsf.Options{}) })
	})
	t.Run("rbpf", func(t *testing.T) {
		test(t, func(c filter.Config) (filter.Tracker, error) { return rbpf.New(c, rbpf.Options{Particles: 400}) })
	})
}

func (m maker) must(t *testing.T, c filter.Config) filter.Tracker {
	t.Helper()
	tracker, err := m(c)
	if err != nil {
		t.Fatal(err)
	}
	return tracker
}

// track returns every estimate, having checked that its numbers are finite.
func (m maker) track(t *testing.T, c filter.Config, observations []filter.Observation) []filter.Estimate {
	t.Helper()
	tracker := m.must(t, c)
	estimates := make([]filter.Estimate, len(observations))
	for i, o := range observations {
		e, err := tracker.Update(o)
		if err != nil {
			t.Fatal(err)
		}
		low, high := e.RangeInterval()
		sum := low + high + e.Speed() + e.Residual + e.ResidualSpread + e.Metrics.M3 + e.Metrics.Kurtosis
		for _, row := range e.State.Cov {
			sum += row[0] + row[1] + row[2] + row[3]
		}
		if math.IsNaN(sum) || math.IsInf(sum, 0) {
			t.Fatalf("observation %d gave %+v, with %+v", i, e, c)
		}
		estimates[i] = e
	}
	return estimates
}

func simulate(t *testing.T, name string, number int) *scenario.Run {
	t.Helper()
	source, err := scenario.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return source.Draw(1, number).Simulate(1, number)
}

// endsWell checks that the track ends trusted, and within 15 % of the range.
func endsWell(t *testing.T, run *scenario.Run, estimates []filter.Estimate) {
	t.Helper()
	e, want := estimates[len(estimates)-1], run.Range(len(run.Truth)-1)
	if e.Status != filter.OK || math.Abs(e.Range()/want-1) > 0.15 {
		t.Errorf("ended %s at %.0f m, want ok near %.0f m", e.Status, e.Range(), want)
	}
}

func TestBadSettingIsNamed(t *testing.T) {
	each(t, func(t *testing.T, m maker) {
		c := filter.DefaultConfig()
		c.RangeError = math.NaN()
		if tracker, err := m(c); tracker != nil || err == nil || !strings.Contains(err.Error(), "RangeError") {
			t.Errorf("got %v, %v", tracker, err)
		}
	})
}

func TestBadObservationLeavesTheTrackerAsItWas(t *testing.T) {
	each(t, func(t *testing.T, m maker) {
		run := simulate(t, "moderate", 0)
		want := m.track(t, run.Settings.Config, run.Observations)
		tracker := m.must(t, run.Settings.Config)
		for i, o := range run.Observations {
			for fault, bad := range map[string]filter.Observation{
				"time":     {Time: math.NaN()},
				"bearing":  {Time: o.Time, Bearing: math.Inf(1)},
				"noise":    {Time: o.Time, Noise: -1},
				"velocity": {Time: o.Time, Ownship: filter.Cartesian{Velocity: r2.Vec{X: math.NaN()}}},
			} {
				if _, err := tracker.Update(bad); err == nil || !strings.Contains(err.Error(), fault) {
					t.Fatalf("a bad %s gave the error %v", fault, err)
				}
			}
			got, _ := tracker.Update(o)
			if diff := cmp.Diff(want[i], got); diff != "" {
				t.Fatalf("observation %d:\n%s", i, diff)
			}
			if _, err := tracker.Update(filter.Observation{Time: o.Time - 1}); err == nil {
				t.Fatal("time went backwards without an error")
			}
		}
	})
}

func TestRotatingTheScenarioRotatesTheEstimates(t *testing.T) {
	each(t, func(t *testing.T, m maker) {
		for n, name := range []string{"moderate", "high", "random", "random"} {
			run := simulate(t, name, n)
			want := m.track(t, run.Settings.Config, run.Observations)
			// The second angle puts the first bearings on the wrap.
			for _, angle := range []float64{1, math.Pi - run.Observations[0].Bearing} {
				rotated := slices.Clone(run.Observations)
				for i := range rotated {
					o := &rotated[i]
					o.Bearing += angle
					o.Ownship.Position = r2.Rotate(o.Ownship.Position, -angle, r2.Vec{})
					o.Ownship.Velocity = r2.Rotate(o.Ownship.Velocity, -angle, r2.Vec{})
				}
				for i, got := range m.track(t, run.Settings.Config, rotated) {
					off := math.Abs(got.Range()/want[i].Range()-1) + math.Abs(filter.WrapAngle(got.Bearing()-want[i].Bearing()-angle))
					if off > 1e-6 || got.Status != want[i].Status {
						t.Fatalf("%s turned by %.2f, row %d: off by %g, and %s for %s", name, angle, i, off, got.Status, want[i].Status)
					}
				}
			}
		}
	})
}

func TestOutliersDoNotLoseTheTrack(t *testing.T) {
	each(t, func(t *testing.T, m maker) {
		for _, outliers := range [][]int{{0}, {1}, {2}, {0, 1}, {9, 10, 25}} {
			for _, by := range []float64{0.8, -2, math.Pi} {
				t.Run(fmt.Sprint(outliers, by), func(t *testing.T) {
					run := simulate(t, "moderate", 1)
					for _, i := range outliers {
						run.Observations[i].Bearing += by
					}
					estimates := m.track(t, run.Settings.Config, run.Observations)
					endsWell(t, run, estimates)
					if last := outliers[len(outliers)-1]; last > 2 && estimates[last].Status != filter.Outlier {
						t.Errorf("the outlier is %s", estimates[last].Status)
					}
				})
			}
		}
	})
}

func TestBearingsAtEqualTimesAddUp(t *testing.T) {
	each(t, func(t *testing.T, m maker) {
		run := simulate(t, "moderate", 2)
		var twice []filter.Observation
		for _, o := range run.Observations {
			o.Noise = math.Sqrt2 * run.Settings.BearingNoise
			twice = append(twice, o, o)
		}
		want, got := m.track(t, run.Settings.Config, run.Observations), m.track(t, run.Settings.Config, twice)
		a, b := want[len(want)-1].State, got[len(got)-1].State
		if spread := math.Sqrt(a.Cov[3][3]); math.Abs(a.Mean[3]-b.Mean[3]) > spread || math.Abs(math.Log(b.Cov[3][3]/a.Cov[3][3])) > 1 {
			t.Errorf("two bearings of half the precision gave %v, and one gave %v", b, a)
		}
	})
}

func TestPreciseBearingsAndNoProcessNoise(t *testing.T) {
	each(t, func(t *testing.T, m maker) {
		source, err := scenario.Load("moderate")
		if err != nil {
			t.Fatal(err)
		}
		for n := range 5 {
			s := source.Draw(1, n)
			s.Sensor.Noise, s.Target.ProcessNoise = 2e-5, 0
			run := s.Simulate(1, n)
			estimates := m.track(t, run.Settings.Config, run.Observations)
			e, want := estimates[len(estimates)-1], run.Range(len(estimates)-1)
			off := math.Abs(math.Log(e.Range() / want))
			if off > 1e-3 || e.Status == filter.OK && off > 4*math.Sqrt(e.State.Cov[3][3]) {
				t.Errorf("run %d ended %s, off by %.2g with a deviation of %.2g", n, e.Status, off, math.Sqrt(e.State.Cov[3][3]))
			}
		}
	})
}

func TestLongLegIsNeverOKAndAllocatesNothing(t *testing.T) {
	each(t, func(t *testing.T, m maker) {
		for _, q := range []float64{0, 1e-2} {
			c := filter.DefaultConfig()
			c.ProcessNoise = q
			tracker, random := m.must(t, c), rand.New(rand.NewPCG(1, 2))
			o := filter.Observation{Ownship: filter.Cartesian{Velocity: r2.Vec{X: 4, Y: 3}}}
			// The first call, which is not counted, lets the buffers grow.
			allocations := testing.AllocsPerRun(1, func() {
				for range 2000 {
					o.Time += 5
					o.Ownship.Position = r2.Scale(o.Time, o.Ownship.Velocity)
					o.Bearing = math.Atan2(o.Time, 15e3) + c.BearingNoise*random.NormFloat64()
					e, err := tracker.Update(o)
					if _, definite := fixed.Cholesky(&e.State.Cov); err != nil || !definite || e.Status == filter.OK {
						t.Fatalf("q = %g, time %g: %v, %v", q, o.Time, e, err)
					}
				}
			})
			if allocations > 0 {
				t.Errorf("q = %g: %g allocations", q, allocations)
			}
		}
	})
}

func TestTargetThatTurnsIsNotTrustedAgain(t *testing.T) {
	each(t, func(t *testing.T, m maker) {
		var trusted, held float64
		for n := range 8 {
			run := simulate(t, "evasive", n)
			for i, e := range m.track(t, run.Settings.Config, run.Observations) {
				if low, high := e.RangeInterval(); e.Status == filter.OK {
					trusted++
					if low < run.Range(i) && run.Range(i) < high {
						held++
					}
				}
			}
		}
		if !(held/trusted >= 0.85) {
			t.Errorf("%g of %g ok rows hold the truth", held, trusted)
		}
	})
}

// TestExtremesStayFinite draws settings and observations from the whole of the
// ranges that are accepted.
func TestExtremesStayFinite(t *testing.T) {
	each(t, func(t *testing.T, m maker) {
		random := rand.New(rand.NewPCG(3, 4))
		between := func(low, high float64) float64 { return low * math.Pow(high/low, random.Float64()) }
		vector := func(most float64) r2.Vec {
			return r2.Rotate(r2.Vec{X: between(1e-9, most)}, 7*random.Float64(), r2.Vec{})
		}
		for range 150 {
			c := filter.Config{
				BearingNoise: between(1e-9, 3), Range: between(1e-3, 1e8), RangeError: between(1e-9, 1e3),
				MaxSpeed: between(1e-9, 1e6), ProcessNoise: float64(random.IntN(2)) * between(1e-30, 1e6),
			}
			observations := make([]filter.Observation, 12)
			for i := 1; i < len(observations); i++ {
				o := observations[i-1]
				step := float64(min(random.IntN(5), 1)) * between(1e-9, 1e9)
				o.Time, o.Bearing = o.Time+step, o.Bearing+between(1e-9, 3)*random.NormFloat64()
				if random.IntN(3) == 0 {
					o.Ownship = filter.Cartesian{Position: vector(1e11), Velocity: vector(1e7)}
				}
				observations[i] = o
			}
			m.track(t, c, observations)
		}
	})
}

// TestAccuracy holds each tracker, at its default size, to a third of the UKF's
// error and to an honest interval. The median speaks for the UKF, whose RMS
// error is far larger.
func TestAccuracy(t *testing.T) {
	const runs = 40
	finalErrors := func(m maker, name string) (squares []float64, held int) {
		for n := range runs {
			run := simulate(t, name, n)
			last := len(run.Truth) - 1
			e := m.track(t, run.Settings.Config, run.Observations)[last]
			squares = append(squares, r2.Norm2(r2.Sub(e.Target().Position, run.Truth[last].Position)))
			if low, high := e.RangeInterval(); low < run.Range(last) && run.Range(last) < high {
				held++
			}
		}
		return squares, held
	}
	for _, name := range []string{"moderate", "high"} {
		baseline, _ := finalErrors(filter.NewUKF, name)
		slices.Sort(baseline)
		for tracker, m := range map[string]maker{
			"gsf":  func(c filter.Config) (filter.Tracker, error) { return gsf.New(c, gsf.Options{}) },
			"rbpf": func(c filter.Config) (filter.Tracker, error) { return rbpf.New(c, rbpf.Options{}) },
		} {
			squares, held := finalErrors(m, name)
			if rms, most := math.Sqrt(stat.Mean(squares, nil)), math.Sqrt(baseline[runs/2])/3; rms > most || held < runs*85/100 {
				t.Errorf("%s on %s: RMS error %.0f m, want under %.0f m; %d of %d intervals hold the truth", tracker, name, rms, most, held, runs)
			}
		}
	}
}
