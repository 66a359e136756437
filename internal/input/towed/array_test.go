package towed

import (
	"math"
	"math/rand/v2"
	"sort"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// The ship turns, changes speed and lies still, and an odometer says where the array is.
func TestAsternFollowsTheWake(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var track tma.Platform
	var path []r2.Vec
	var odometer []float64
	var position r2.Vec
	var course, rate, sailed float64
	speed, wanted := 5.0, 5.0
	for second := range 20_000 {
		if second%100 == 99 {
			rate, wanted = float64(random.IntN(5)-2)*units.Degree*float64(random.IntN(2)), 3*float64(random.IntN(4))
		}
		if path, odometer = append(path, position), append(odometer, sailed); second%5 == 0 {
			if _, err := track.Add(tma.XY(float64(second), position.X, position.Y).Moving(course, speed)); err != nil {
				t.Fatal(err)
			}
		}
		course, speed = course+rate*min(1, speed), speed+min(max(wanted-speed, -0.2), 0.2)
		position, sailed = r2.Add(position, geo.Polar(course, speed)), sailed+speed
	}
	track.Close()

	for range 500 {
		second, offset := random.IntN(len(path)-5), 1500*random.Float64()
		ship, err := track.At(float64(second))
		if err != nil {
			t.Fatal(err)
		}
		want := r2.Vec{Y: odometer[second] - offset} // before the track starts
		if i := sort.SearchFloat64s(odometer, want.Y); want.Y > 0 {
			want = r2.Add(path[i], r2.Scale((odometer[i]-want.Y)/(odometer[i]-odometer[i-1]), r2.Sub(path[i-1], path[i])))
		}
		got := Astern(&track, ship, offset)
		if miss := r2.Norm(r2.Sub(got.Position, want)); !(miss < 2+offset/100) || got.Time != ship.Time ||
			math.Abs(r2.Norm(got.Velocity)-r2.Norm(ship.Velocity)) > 1e-9 {
			t.Fatalf("at %d s and %.0f m astern, the array is %.1f m out: %+v", second, offset, miss, got)
		}
	}
}
