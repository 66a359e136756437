package fix_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/fix"
)

func locate(t *testing.T, bearings []fix.Bearing, o fix.Options) fix.Fix {
	t.Helper()
	f, err := fix.Locate(bearings, o)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func calibrated(share float64) bool { return 0.92 <= share && share <= 0.98 }

func TestRegionsHoldTheTruthWhenToldTheNoise(t *testing.T) {
	for _, c := range []struct {
		name  string
		world world
		o     fix.Options
	}{
		{"two bearings", ring(2, 90*degree, 1000, 2*degree), told(2, 0)},
		{"at 100 m", ring(3, 90*degree, 100, 5*degree), told(5, 0)},
		{"at 100 km", ring(3, 120*degree, 1e5, 2*degree), told(2, 0)},
		{"far beyond the baseline", ring(5, 10*degree, 30e3, degree), told(1, 0)},
		{"rough", ring(4, 180*degree, 300, 20*degree), told(20, 0)},
		{"steady error", transect(6, degree, 3*degree, false), told(1, 3)},
	} {
		t.Run(c.name, func(t *testing.T) {
			if s := try(t, c.world, 1, 500, c.o); s.ok < 0.9 || !calibrated(s.inside) || !calibrated(s.inEllipse) {
				t.Fail()
			}
		})
	}
}

func TestHandHeldBearings(t *testing.T) {
	t.Run("told", func(t *testing.T) {
		if s := try(t, collars(false), 1, 300, told(20, 0)); s.okInside < 0.92 || s.ok < 0.8 || s.miss > s.ruler {
			t.Fail()
		}
	})
	t.Run("beside one observer", func(t *testing.T) {
		if s := try(t, lopsided, 1, 200, told(10, 0)); s.okInside < 0.92 || s.miss > s.ruler {
			t.Fail()
		}
	})
	t.Run("neat crossings do not vouch for the noise", func(t *testing.T) {
		if s := try(t, collars(true), 4, 50, told(0, 0)); s.ok > 0 || s.inside < 0.92 || s.miss > s.ruler {
			t.Fail()
		}
	})
	t.Run("nor do a few of five among them", func(t *testing.T) {
		// All are aimed at one wrong place.
		misled := func(rng *rand.Rand) []fix.Bearing {
			all, wrong := ring(3+rng.IntN(3), 200*degree, 300, 0)(rng), polar(between(rng, 0, 7), 70)
			for i, b := range all {
				all[i] = aim(b.From, wrong, 7*degree*rng.NormFloat64())
			}
			return all
		}
		if s := try(t, misled, 1, 40, told(0, 0)); s.ok > 0 {
			t.Fail()
		}
	})
	t.Run("a noise that is too small is found out", func(t *testing.T) {
		if s := try(t, collars(false), 2, 40, told(6, 0)); s.ok > 0 {
			t.Fail()
		}
	})
}

func TestALoneGroupEstimatesItsNoiseDespiteOutliers(t *testing.T) {
	for _, w := range []world{ring(7, 200*degree, 500, 3*degree), spoilt(ring(8, 200*degree, 500, 3*degree), 1)} {
		if s := try(t, w, 100, 1, told(0, 0)); s.ok < 0.95 || s.okInside < 0.91 || s.miss > 20 || math.Abs(s.scatter-3) > 0.5 {
			t.Fail()
		}
	}
}

func TestTwoReflectionsInNineDoNotPassForNoise(t *testing.T) {
	if s := try(t, spoilt(ring(9, 200*degree, 500, 3*degree), 2), 40, 1, told(0, 0)); s.ok < 0.95 || s.okInside < 0.9 || s.radius > 60 {
		t.Fail()
	}
}

func TestReflectionsHaveLittlePull(t *testing.T) {
	if s := try(t, car, 1, 50, told(4, 0)); s.ok < 0.96 || s.okInside < 0.85 || s.miss > s.ruler/10 {
		t.Fail()
	}
}

func TestSharedErrors(t *testing.T) {
	t.Run("sensors told apart by place", func(t *testing.T) {
		if s := try(t, sonobuoys(1, false), 3, 12, told(0, 0)); s.ok < 0.9 || s.inside < 0.88 || math.Abs(s.scatter-4) > 0.4 || math.Abs(s.shared-8) > 2.5 {
			t.Fail()
		}
	})
	t.Run("wandering", func(t *testing.T) {
		if s := try(t, sonobuoys(0.93, true), 3, 12, told(0, 0)); s.ok < 0.9 || s.inside < 0.88 {
			t.Fail()
		}
	})
	t.Run("wandering, and told", func(t *testing.T) {
		if s := try(t, sonobuoys(0.93, true), 3, 12, told(4, 8)); s.ok < 0.9 || s.inside < 0.9 || s.miss > 1.1*s.ruler {
			t.Fail()
		}
	})
	t.Run("wandering along a route", func(t *testing.T) {
		if s := try(t, drifting(transect(40, degree, 0, false), 0.8), 40, 1, told(0, 0)); s.ok < 0.9 || s.okInside < 0.9 {
			t.Fail()
		}
	})
	t.Run("stated to be absent", func(t *testing.T) {
		if s := try(t, sonobuoys(1, true), 1, 12, told(4, 0)); s.reasons[filter.ReasonMisfit] != 12 {
			t.Fail()
		}
	})
	t.Run("stated as part of the scatter", func(t *testing.T) {
		if s := try(t, sonobuoys(1, true), 30, 1, told(9, 0)); s.ok > 0.1 {
			t.Fail()
		}
	})
	t.Run("absent, with the scatter overstated", func(t *testing.T) {
		if s := try(t, transect(40, 2*degree, 0, false), 2, 20, told(9, 0)); s.ok < 1 {
			t.Fail()
		}
	})
	t.Run("a compass that is out", func(t *testing.T) {
		if s := try(t, transect(20, degree, 3*degree, false), 50, 1, told(0, 0)); s.inside < 0.85 || s.miss > s.ruler/2 {
			t.Fail()
		}
	})
}

// Two places cannot show their shared errors, however many bearings they give.
func TestManyBearingsFromTwoPlacesLeaveTheNoiseUnknown(t *testing.T) {
	bearings := slices.DeleteFunc(sonobuoys(1, true)(rand.New(rand.NewPCG(1, 0))), func(b fix.Bearing) bool { return b.Sensor > 1 })
	if f := locate(t, bearings, told(0, 0)); f.Status == filter.OK {
		t.Errorf("ok within %.0f m", f.Radius)
	}
	if f := locate(t, bearings, told(0, 8)); f.Status != filter.OK {
		t.Errorf("told the shared error, it is %v: %s", f.Status, f.Reason)
	}
}

func TestAnOutlierDoesNotCaptureItsSite(t *testing.T) {
	var bearings []fix.Bearing
	for k := range 4 {
		for i := range 10 {
			miss := 0.2 * degree * float64(i%3-1)
			if i == 0 {
				miss = 15 * degree
			}
			bearings = append(bearings, aim(polar(float64(k), 1000), origin, miss))
		}
	}
	if f := locate(t, bearings, told(0.2, 8)); !slices.Equal(f.Outliers, []int{0, 10, 20, 30}) {
		t.Errorf("the outliers are %v", f.Outliers)
	}
}

func TestMirrorBearings(t *testing.T) {
	if s := try(t, transect(12, 2*degree, 0, true), 1, 300, told(2, 0)); s.reasons[fix.ReasonMirror] < 290 || !calibrated(s.inAbeam) || s.inside < 0.92 {
		t.Error("on one leg")
	}

	// A turn tells the sides apart, whichever of the pair is listed first.
	var bearings []fix.Bearing
	at := r2.Vec{X: 700, Y: -1500}
	for i := range 20 {
		course := float64(i/10) * 40 * degree
		at = r2.Add(at, polar(course, 100))
		b := aim(at, origin, 0)
		b.Angle, b.Mirror, b.Mirrored = 2*course-b.Angle, b.Angle, true
		bearings = append(bearings, b)
	}
	if f := locate(t, bearings, told(2, 0)); f.Status != filter.OK || r2.Norm(f.Place) > 20 || f.Abeam != (fix.Interval{}) {
		t.Errorf("after a turn: %+v", f)
	}
}

func TestStatuses(t *testing.T) {
	from := func(x, degrees float64) fix.Bearing { return fix.Bearing{From: r2.Vec{X: x}, Angle: degrees * degree} }
	for _, c := range []struct {
		bearings []fix.Bearing
		status   filter.Status
		reason   filter.Reason
		located  bool
	}{
		{nil, filter.Unobservable, fix.ReasonNoBearing, false},
		{[]fix.Bearing{from(0, 10)}, filter.Unobservable, fix.ReasonOneBearing, false},
		{[]fix.Bearing{from(0.1, 10), from(0.1, 12), from(0.1, 9)}, filter.Unobservable, fix.ReasonOnePlace, false},
		{[]fix.Bearing{from(0, 10), from(500, 10)}, filter.Unobservable, fix.ReasonParallel, false},
		{[]fix.Bearing{from(0, 350), from(500, 10)}, filter.Unobservable, fix.ReasonDiverging, false},
		{[]fix.Bearing{from(0, 1), from(500, 359)}, filter.Unobservable, filter.ReasonWeakGeometry, true},
		{[]fix.Bearing{from(0, 45), from(500, 0), from(1000, 130)}, filter.Untrusted, filter.ReasonMisfit, true},
		{[]fix.Bearing{from(0, 45), from(500, 0), from(1000, 315)}, filter.OK, "", true},
	} {
		f := locate(t, c.bearings, told(2, 0))
		if f.Status != c.status || f.Reason != c.reason || f.Located != c.located || (len(f.Region()) > 0) != c.located {
			t.Errorf("%v gives %v (%s), located %t", c.bearings, f.Status, f.Reason, f.Located)
		}
	}
}

func TestAFirstGuessGivesAPlaceButNoTrust(t *testing.T) {
	o := fix.Options{BearingNoise: degree, Range: 2000, RangeError: 0.1}
	for _, bearings := range [][]fix.Bearing{{{}}, {{}, {From: r2.Vec{X: 10}, Angle: -0.005}}} {
		if f := locate(t, bearings, o); f.Status != filter.Unobservable || distance(f.Place, r2.Vec{Y: 2000}) > 50 || math.Abs(f.Radius-400) > 80 {
			t.Errorf("%+v", f)
		}
	}
}

func TestBearingsMayStateTheirOwnNoise(t *testing.T) {
	bearings := ring(3, 120*degree, 500, 0)(rand.New(rand.NewPCG(1, 0)))
	want := locate(t, bearings, told(3, 0))
	for i := range bearings {
		bearings[i].Noise = 3 * degree
	}
	if f := locate(t, bearings, told(0, 0)); f.Status != filter.OK || math.Abs(f.Radius/want.Radius-1) > 1e-9 {
		t.Errorf("%v within %g m, want %g m", f.Status, f.Radius, want.Radius)
	}
}

func TestTurningAndShiftingTheMapChangesNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for range 10 {
		bearings := ring(6, 100*degree, 800, 5*degree)(rng)
		want := locate(t, bearings, told(0, 0))
		angle, shift := between(rng, -10, 10), r2.Vec{X: 5e5, Y: 5e6}
		for i, b := range bearings {
			bearings[i].From, bearings[i].Angle = r2.Add(r2.Rotate(b.From, -angle, origin), shift), b.Angle+angle
		}
		f := locate(t, bearings, told(0, 0))
		if miss := distance(r2.Rotate(r2.Sub(f.Place, shift), angle, origin), want.Place); miss > 1e-3*want.Radius {
			t.Errorf("moved by %g m", miss)
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	for want, c := range map[string]struct {
		b fix.Bearing
		o fix.Options
	}{
		"bearing 2: the bearing": {b: fix.Bearing{Angle: math.NaN()}},
		"mirror":                 {b: fix.Bearing{Mirrored: true, Mirror: math.Inf(1)}},
		"position":               {b: fix.Bearing{From: r2.Vec{X: math.NaN()}}},
		"BearingNoise":           {o: fix.Options{BearingNoise: -1}},
		"BiasError":              {o: fix.Options{BiasError: math.NaN()}},
		"(Range,":                {o: fix.Options{Range: -5}},
	} {
		if _, err := fix.Locate([]fix.Bearing{{}, c.b}, c.o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error that says %q", err, want)
		}
	}
}

func TestATargetThatMovesIsNotOK(t *testing.T) {
	// chase draws a dog-leg, past a target that is at the origin half way through.
	chase := func(rng *rand.Rand) (all []fix.Bearing) {
		at, course := polar(between(rng, 0, 2*math.Pi), 6000), between(rng, 0, 2*math.Pi)
		velocity := polar(between(rng, 0, 2*math.Pi), 50)
		for i := range 40 {
			at = r2.Add(at, polar(course+float64(i/20)*math.Pi/2, 150))
			all = append(all, aim(at, r2.Scale(float64(i-20), velocity), 0.2*degree*rng.NormFloat64()))
		}
		return all
	}
	if s := try(t, chase, 20, 1, told(0, 0)); s.ok > 0.2 {
		t.Fail()
	}
}

func TestOneSensorThatIsFarOutHasLittlePull(t *testing.T) {
	faulty := func(rng *rand.Rand) (all []fix.Bearing) {
		for sensor, b := range ring(6, 300*degree, 2000, 3*degree)(rng) {
			if b.Sensor = sensor; sensor == 2 {
				b.Angle += 30 * degree
			}
			for range 8 {
				repeat := b
				repeat.Angle += 2 * degree * rng.NormFloat64()
				all = append(all, repeat)
			}
		}
		return all
	}
	if s := try(t, faulty, 1, 40, told(2, 3)); s.inside < 0.88 || s.miss > s.ruler/3 {
		t.Fail()
	}
}

func TestSeveralTargetsInOneGroupAreNotOK(t *testing.T) {
	season := func(rng *rand.Rand) (all []fix.Bearing) {
		for i := range 120 {
			all = append(all, aim(polar(float64(i%12), 400), r2.Vec{X: 300 * rng.NormFloat64(), Y: 300 * rng.NormFloat64()}, 0))
		}
		return all
	}
	if s := try(t, season, 3, 1, told(0, 0)); s.reasons[filter.ReasonMisfit] != 3 {
		t.Fail()
	}
}

func TestSeveralStationsInOneGroupAreNotOK(t *testing.T) {
	stations := func(rng *rand.Rand) (all []fix.Bearing) {
		for k := range 5 {
			target := polar(float64(k)*72*degree, 1100)
			for _, b := range sonobuoys(1, true)(rng)[:20] {
				b.From, b.Sensor = r2.Add(b.From, target), b.Sensor+4*k
				all = append(all, b)
			}
		}
		return all
	}
	if s := try(t, stations, 5, 1, told(0, 0)); s.ok > 0 {
		t.Fail()
	}
}
