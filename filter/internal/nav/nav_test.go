package nav

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

var unknown = r2.Vec{X: math.NaN(), Y: math.NaN()}

// A path is a platform's true motion.
type path func(time float64) filter.Cartesian

func circle(time float64) filter.Cartesian {
	const radius, speed = 600, 6
	sin, cos := math.Sincos(time * speed / radius)
	return filter.Cartesian{Position: r2.Vec{X: radius * sin, Y: radius * cos}, Velocity: r2.Vec{X: speed * cos, Y: -speed * sin}}
}

// dogleg turns at once from north to east.
func dogleg(at float64) path {
	return func(time float64) filter.Cartesian {
		if time < at {
			return filter.Cartesian{Position: r2.Vec{Y: 6 * time}, Velocity: r2.Vec{Y: 6}}
		}
		return filter.Cartesian{Position: r2.Vec{X: 6 * (time - at), Y: 6 * at}, Velocity: r2.Vec{X: 6}}
	}
}

// logOf returns the track of a path logged for 1,200 s, with each entry spoilt.
func logOf(p path, step float64, spoil func(*Entry)) *Track {
	t := new(Track)
	for time := 0.0; time <= 1200; time += step {
		f := Entry{Time: time, Position: p(time).Position, Velocity: p(time).Velocity}
		spoil(&f)
		_, _ = t.Append(f) // The times all differ.
	}
	t.Close()
	return t
}

// errorsOf returns the RMS errors of a track's position and velocity.
func errorsOf(t *testing.T, track *Track, p path, step float64) (position, velocity float64) {
	t.Helper()
	var n float64
	for time := 0.0; time <= 1200; time += step {
		s, err := track.At(time)
		if err != nil {
			t.Fatalf("%g s is not covered", time)
		}
		miss := s.Sub(p(time))
		position, velocity, n = position+r2.Norm2(miss.Position), velocity+r2.Norm2(miss.Velocity), n+1
	}
	return math.Sqrt(position / n), math.Sqrt(velocity / n)
}

func TestExactFixesPassUntouched(t *testing.T) {
	zigzag := func(time float64) filter.Cartesian { return dogleg(300)(math.Mod(time, 600)).Add(dogleg(0)(time)) }
	start := func(time float64) filter.Cartesian {
		if time < 300 {
			return filter.Cartesian{}
		}
		return dogleg(0)(time - 300)
	}
	for name, p := range map[string]path{"circle": circle, "dogleg": dogleg(610), "zigzag": zigzag, "standing start": start} {
		if position, velocity := errorsOf(t, logOf(p, 60, func(*Entry) {}), p, 60); position != 0 || velocity != 0 {
			t.Errorf("%s: errors of %g m and %g m/s", name, position, velocity)
		}
	}
}

func TestInterpolationFollowsTurns(t *testing.T) {
	for name, c := range map[string]struct {
		path
		most float64
	}{
		"steady turn":      {circle, 0.1}, // Straight lines would be 5 m out.
		"turn at an entry": {dogleg(600), 1e-9},
	} {
		if position, _ := errorsOf(t, logOf(c.path, 30, func(*Entry) {}), c.path, 7); position > c.most {
			t.Errorf("%s: an error of %g m", name, position)
		}
	}
}

func TestMissingHalfIsFilledIn(t *testing.T) {
	if _, velocity := errorsOf(t, logOf(circle, 5, func(f *Entry) { f.Velocity = unknown }), circle, 5); velocity > 0.02 {
		t.Errorf("the derived velocity is %g m/s out", velocity)
	}
	reckoned := logOf(circle, 5, func(f *Entry) {
		if f.Time != 100 {
			f.Position = unknown
		}
	})
	first, _ := reckoned.At(0)
	if miss := distance(first.Frame.Position, circle(0).Position); miss > 0.5 {
		t.Errorf("the position reckoned back from the one entry is %g m out", miss)
	}
}

func TestJitterAndRoundingAreSmoothed(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	// Along an axis, rounding would be a constant error, which nothing can remove.
	current := r2.Vec{X: 1.02, Y: 0.7}
	truth := func(time float64) filter.Cartesian {
		return dogleg(600)(time).Add(filter.Cartesian{Position: r2.Scale(time, current), Velocity: current})
	}
	for name, spoil := range map[string]func(float64) float64{
		"jitter":   func(x float64) float64 { return x + 5*random.NormFloat64() },
		"rounding": func(x float64) float64 { return 18.5 * math.Round(x/18.5) }, // to 0.01′, which also gives 5 m
	} {
		for _, logged := range []bool{true, false} {
			track := logOf(truth, 2, func(f *Entry) {
				if f.Position = (r2.Vec{X: spoil(f.Position.X), Y: spoil(f.Position.Y)}); !logged {
					f.Velocity = unknown
				}
			})
			// As logged, the errors are 7 m, and 2.5 m/s by central differences.
			position, velocity := errorsOf(t, track, truth, 2)
			if position > 3.5 || velocity > 0.6 {
				t.Errorf("%s, velocity logged %v: errors of %.2f m and %.2f m/s", name, logged, position, velocity)
			}
		}
	}
}

func TestTrackIsNeverExtrapolated(t *testing.T) {
	track := logOf(circle, 10, func(*Entry) {})
	for time, want := range map[float64]error{-0.001: ErrTooEarly, 0: nil, 1200: nil, 1200.001: ErrNotYet} {
		if _, got := track.At(time); !errors.Is(got, want) {
			t.Errorf("at %g s got %v, want %v", time, got, want)
		}
	}
	if _, got := track.Append(Entry{Time: 1200, Position: r2.Vec{X: 1e4}}); !errors.Is(got, ErrConflict) {
		t.Errorf("a second position gives %v", got)
	}
}

func TestForgettingChangesNothingRecent(t *testing.T) {
	whole, bounded := new(Track), new(Track)
	random := rand.New(rand.NewPCG(3, 4))
	for time := 0.0; time < 2000; time++ {
		f := Entry{Time: time, Position: circle(time).Position, Velocity: circle(time).Velocity}
		f.Position.X += 3*random.NormFloat64() + 5000*math.Floor(time/300)
		_, _ = whole.Append(f)
		_, _ = bounded.Append(f)
		bounded.Forget(200)
		got, _ := bounded.At(time)
		if want, _ := whole.At(time); got != want {
			t.Fatalf("at %g s, got %v, want %v", time, got, want)
		}
	}
	if len(bounded.entries) > 300 || len(bounded.list) > 1 {
		t.Errorf("it still holds %d entries and %d jumps", len(bounded.entries), len(bounded.list))
	}
}

func TestRoughPositionsGiveStraightLegs(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	track := logOf(dogleg(600), 60, func(f *Entry) {
		f.Position, f.Velocity = r2.Add(f.Position, r2.Vec{X: 40 * random.NormFloat64(), Y: 40 * random.NormFloat64()}), unknown
	})
	for _, leg := range [][2]float64{{0, 480}, {720, 1200}} {
		first, _ := track.At(leg[0])
		for time := leg[0]; time <= leg[1]; time += 10 {
			if s, _ := track.At(time); distance(s.Velocity, first.Velocity) > 0.01 {
				t.Fatalf("the velocity is %v at %g s, but %v at %g s", first.Velocity, leg[0], s.Velocity, time)
			}
		}
	}
	if position, _ := errorsOf(t, track, dogleg(600), 10); position > 30 {
		t.Errorf("an error of %.0f m is left of 57 m", position)
	}
}

func TestRoughPositionsCorrectOnlyTheDriftOfReckoning(t *testing.T) {
	current := r2.Vec{X: 0.15, Y: -0.1}
	track := logOf(circle, 1, func(f *Entry) {
		f.Position = r2.Vec{X: 100 * math.Round(f.Position.X/100), Y: 100 * math.Round(f.Position.Y/100)}
		f.Velocity, f.Resolution = r2.Sub(f.Velocity, current), 100
	})
	if position, _ := errorsOf(t, track, circle, 1); position > 15 {
		t.Errorf("an error of %.0f m is left of 41 m", position)
	}
}

// A fit in quadratic time would take hours over this.
func TestARouteOfManyFixes(t *testing.T) {
	entries := make([]mark, 200_000)
	for i := range entries {
		time := 20 * float64(i)
		entries[i] = mark{time: time, position: r2.Vec{X: 100 * math.Round(0.043*time)}}
	}
	if got := newRoute(entries, 29).at(1e6).Velocity; distance(got, r2.Vec{X: 4.3}) > 0.01 {
		t.Errorf("the velocity is %v", got)
	}
}
