package tma_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/auto"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/tma"
)

const degree = math.Pi / 180

// A row is one line of a log, in degrees, with the truth beside it.
type row struct {
	Time, Lat, Lon, Bearing, Mirror float64
	TrueLat, TrueLon, trueRange     float64
}

// towedArrayLog simulates a ship that sails north, east and north again, with
// the given noise in its positions. The pairs come in either order.
func towedArrayLog(seed uint64, noise float64) (rows []row) {
	const step, speed = 15, 6
	random := rand.New(rand.NewPCG(seed, 0))
	frame := geo.Frame{Place: geo.PlaceAt(50*degree, -4*degree)}
	for time, course := 0.0, 0.0; time <= 2400; time += step {
		offset := r2.Sub(r2.Vec{X: 6000 - 2.5*time, Y: 8000 + 1.3*time}, frame.Position)
		bearing := geo.Direction(offset) + 0.3*degree*random.NormFloat64()
		r := row{Time: time, Bearing: (bearing + frame.North) / degree, Mirror: (2*course - bearing + frame.North) / degree, trueRange: r2.Norm(offset)}
		if random.IntN(2) == 0 {
			r.Bearing, r.Mirror = r.Mirror, r.Bearing
		}
		r.Lat, r.Lon = frame.At(r2.Add(frame.Position, r2.Vec{X: noise * random.NormFloat64(), Y: noise * random.NormFloat64()})).Place.Degrees()
		r.TrueLat, r.TrueLon = frame.At(r2.Add(frame.Position, offset)).Place.Degrees()
		rows = append(rows, r)

		frame = frame.At(r2.Add(frame.Position, geo.Polar(course, speed*step)))
		course = 90 * degree * (min(max(time-700, 0), 90) - min(max(time-1600, 0), 90)) / 90
	}
	return rows
}

// follow tracks a log as it arrives, and returns the solution of each row that gave one.
func follow(t *testing.T, rows []row) (solutions []tma.Solution, refused int) {
	t.Helper()
	ownship := tma.Platform{Geographic: true, Live: true}
	tracker, err := tma.NewTracker(tma.Estimator{})
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range rows {
		if _, err := ownship.Add(tma.LatLon(r.Time, r.Lat, r.Lon)); errors.Is(err, tma.ErrOutOfOrder) {
			refused++
			continue
		}
		pose, err := ownship.At(r.Time)
		if err != nil {
			continue // A velocity takes a few positions.
		}
		s, err := tracker.Update(r.measurement(pose))
		if err != nil {
			refused++
			continue
		}
		solutions = append(solutions, s)
	}
	return solutions, refused
}

func (r row) measurement(pose tma.Pose) tma.Measurement {
	return tma.Measurement{Pose: pose, Bearing: r.Bearing * degree, Mirror: r.Mirror * degree, Mirrored: true}
}

func measurements(t *testing.T, rows []row) (all []tma.Measurement) {
	t.Helper()
	ownship := tma.Platform{Geographic: true}
	for _, r := range rows {
		if _, err := ownship.Add(tma.LatLon(r.Time, r.Lat, r.Lon)); err != nil {
			t.Fatal(err)
		}
	}
	ownship.Close()
	for _, r := range rows {
		pose, err := ownship.At(r.Time)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, r.measurement(pose))
	}
	return all
}

func holds(s *tma.Solution, r row) bool {
	low, high := s.RangeInterval()
	return low <= r.trueRange && r.trueRange <= high
}

func TestOKRowsHoldTheTruthDespiteRoughPositions(t *testing.T) {
	var total, ok, held int
	for seed := range uint64(20) {
		rows := towedArrayLog(seed, 30)
		tracker, _ := tma.NewTracker(tma.Estimator{})
		for i, m := range measurements(t, rows) {
			s, err := tracker.Update(m)
			if err != nil {
				t.Fatal(err)
			}
			if total++; s.Status == filter.OK {
				if ok++; holds(&s, rows[i]) {
					held++
				}
			}
			if (s.Reason == "") != (s.Status == filter.OK) || s.Status == filter.OK && (s.Side != tma.Resolved || s.Time < 700) {
				t.Fatalf("seed %d at %g s: %v (%s), with the side %v", seed, s.Time, s.Status, s.Reason, s.Side)
			}
		}
	}
	t.Logf("the interval holds the truth in %d of %d ok rows, of %d", held, ok, total)
	if 2*ok < total || 100*held < 95*ok {
		t.Fail()
	}
}

func TestSmoothPutsEveryRowOnTheRealSide(t *testing.T) {
	for seed := range uint64(4) { // The first row gives the real side first in some.
		rows := towedArrayLog(seed, 0)
		smoother := tma.NewSmoother(tma.Estimator{})
		for _, m := range measurements(t, rows) {
			if err := smoother.Add(m); err != nil {
				t.Fatal(err)
			}
		}
		solutions, err := smoother.Solutions()
		if err != nil {
			t.Fatal(err)
		}
		for i, s := range slices.Collect(solutions) {
			truth := s.Frame.RollTo(geo.PlaceAt(rows[i].TrueLat*degree, rows[i].TrueLon*degree))
			miss := r2.Norm(r2.Sub(truth.Position, s.Target().Position))
			if s.Side != tma.Resolved || miss > 0.1*rows[i].trueRange || math.Abs(filter.WrapAngle(s.Measured-s.Bearing())) > 2*degree {
				t.Fatalf("seed %d, row %d: %.0f m off, side %v, with %g rad measured for %g", seed, i, miss, s.Side, s.Measured, s.Bearing())
			}
		}
	}
}

func TestAMistypedTimeIsWithdrawn(t *testing.T) {
	clean, _ := follow(t, towedArrayLog(2, 0))
	want := clean[len(clean)-1]
	for _, mistyped := range []int{0, 20, 150} {
		rows := towedArrayLog(2, 0)
		rows[mistyped].Time += 86400
		solutions, refused := follow(t, rows)
		got := solutions[len(solutions)-1]
		if refused > 2 || got.Status != filter.OK || got.Time != want.Time || math.Abs(got.Range()/want.Range()-1) > 0.02 {
			t.Errorf("with row %d a day ahead: %d refused, and %v at %.0f m, want %.0f m", mistyped, refused, got.Status, got.Range(), want.Range())
		}
		for _, s := range solutions {
			if s.Status == filter.OK && s.Time < 700 {
				t.Errorf("with row %d a day ahead, %g s is ok before any turn", mistyped, s.Time)
			}
		}
	}
}

// The navigation is right, and covers the wrong time.
func TestAMistypedBearingTimeIsWithdrawn(t *testing.T) {
	all := measurements(t, towedArrayLog(2, 0))
	all[30].Pose = all[150].Pose
	tracker, _ := tma.NewTracker(tma.Estimator{})
	smoother := tma.NewSmoother(tma.Estimator{})
	var last tma.Solution
	for i, m := range all {
		s, err := tracker.Update(m)
		if errors.Is(err, tma.ErrOutOfOrder) != (i == 31) || errors.Is(smoother.Add(m), tma.ErrOutOfOrder) != (i == 31) {
			t.Fatalf("row %d gives %v", i, err)
		}
		last = s
	}
	solutions, err := smoother.Solutions()
	if err != nil {
		t.Fatal(err)
	}
	smoothed := slices.Collect(solutions)
	if len(smoothed) != len(all)-2 || smoothed[30].Time != all[32].Time || !holds(&last, towedArrayLog(2, 0)[len(all)-1]) {
		t.Errorf("%d of %d rows were smoothed; the track ends %v at %.0f m", len(smoothed), len(all), last.Status, last.Range())
	}
}

func TestRowsThatAreSentAgainWithdrawNothing(t *testing.T) {
	rows := towedArrayLog(2, 0)
	want, _ := follow(t, rows)
	got, refused := follow(t, slices.Insert(slices.Clone(rows), 100, rows[90:99]...))
	if refused != 9 || !slices.Equal(got, want) {
		t.Errorf("%d rows were refused, and %d of %d solved, alike: %v", refused, len(got), len(want), slices.Equal(got, want))
	}
}

func TestBadInputIsRefusedAndLeavesNoTrace(t *testing.T) {
	nan := math.NaN()
	ownship := tma.Platform{Geographic: true}
	if _, err := ownship.At(0); !errors.Is(err, tma.ErrNotYet) || ownship.Close().Positions != 0 {
		t.Errorf("an empty platform gives %v", err)
	}
	for _, p := range []tma.Position{tma.LatLon(nan, 1, 1), tma.LatLon(0, 91, 1), tma.LatLon(0, 1, math.Inf(1)), tma.LatLon(0, nan, 1), tma.XY(0, nan, nan), tma.LatLon(0, 1, 1).Moving(0, math.Inf(1))} {
		if _, err := ownship.Add(p); err == nil {
			t.Errorf("%v is taken", p)
		}
	}

	all := measurements(t, towedArrayLog(3, 0))
	clean, _ := tma.NewTracker(tma.Estimator{})
	tracker, _ := tma.NewTracker(tma.Estimator{})
	for _, m := range all {
		bad := []tma.Measurement{m, m, m, m}
		bad[0].Bearing, bad[1].Mirror, bad[2].Time, bad[3].Noise = nan, nan, nan, -1
		for i := range bad {
			if _, err := tracker.Update(bad[i]); err == nil {
				t.Fatalf("fault %d is taken", i)
			}
		}
		want, _ := clean.Update(m)
		if got, err := tracker.Update(m); err != nil || got != want {
			t.Fatalf("at %g s: %v, and %v for %v", m.Time, err, got, want)
		}
	}
	if _, err := tma.NewTracker(tma.Auto(filter.Config{}, auto.Options{})); err == nil {
		t.Error("an empty configuration is taken")
	}
}
