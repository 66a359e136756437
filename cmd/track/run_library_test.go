package main

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A Go program that is given the log's numbers must get the command's answers.
func TestRunAgreesWithTheLibrary(t *testing.T) {
	for _, noise := range []float64{0, 30} {
		random := rand.New(rand.NewPCG(5, 6))
		ownship := tma.Platform{Geographic: true}
		var all []tma.Measurement
		log := newVoyage().write("time,bearing,mirror,lat,lon", func(m moment) string {
			here := geo.Frame{Place: geo.PlaceAt(units.Radians(m.lat), units.Radians(m.lon))}
			lat, lon := here.At(r2.Vec{X: noise * random.NormFloat64(), Y: noise * random.NormFloat64()}).Place.Degrees()
			mirror := math.Mod(720+2*m.trueCourse-m.trueBearing, 360)
			if _, err := ownship.Add(tma.LatLon(m.t, lat, lon)); err != nil {
				t.Fatal(err)
			}
			all = append(all, tma.Measurement{Pose: tma.Pose{Time: m.t}, Bearing: units.Radians(mirror), Mirror: units.Radians(m.trueBearing), Mirrored: true})
			return fmt.Sprintf("%g,%g,%g,%g,%g", m.t, mirror, m.trueBearing, lat, lon)
		})
		ownship.Close()

		tracker, _ := tma.NewTracker(tma.Estimator{})
		smoother := tma.NewSmoother(tma.Estimator{})
		filtered := make([]tma.Solution, len(all))
		for i := range all {
			var err error
			if all[i].Pose, err = ownship.At(all[i].Time); err == nil {
				filtered[i], err = tracker.Update(all[i])
			}
			if err := errors.Join(err, smoother.Add(all[i])); err != nil {
				t.Fatal(err)
			}
		}
		smoothed, err := smoother.Solutions()
		if err != nil {
			t.Fatal(err)
		}
		path := tempFile(t, "log.csv", log)
		checkSolutions(t, track(t, "run", path).succeeds("Status ok").rows(), filtered)
		checkSolutions(t, track(t, "run", "-smooth", path).succeeds("Status ok").rows(), slices.Collect(smoothed))
	}
}

func checkSolutions(t *testing.T, rows []csvRow, want []tma.Solution) {
	t.Helper()
	if len(rows) != len(want) {
		t.Fatalf("got %d rows, want %d", len(rows), len(want))
	}
	for i, s := range want {
		lat, lon := s.LatLon()
		low, high := s.RangeInterval()
		for column, value := range map[string]float64{
			"range_lo_m": low, "range_hi_m": high, "lat_deg": lat, "lon_deg": lon, "speed_mps": s.Speed(),
			"bearing_deg": units.Degrees(s.Bearing()), "course_deg": units.Degrees(s.Course()), "measured_deg": units.Degrees(s.Measured),
		} {
			if got := rows[i].number(t, column); math.Abs(got-value) > 1e-4+1e-6*math.Abs(value) {
				t.Fatalf("at %g s, %s is %g, and %g in the library", s.Time, column, got, value)
			}
		}
		if row := rows[i]; row["status"] != s.Status.String() || row["reason"] != string(s.Reason) || row["mirror"] != s.Side.String() {
			t.Fatalf("got %v, and %v (%s), %v in the library", row, s.Status, s.Reason, s.Side)
		}
	}
}
