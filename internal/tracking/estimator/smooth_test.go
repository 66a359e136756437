package estimator

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

func TestSmoothingInBlocksChangesNothing(t *testing.T) {
	var observations []filter.Observation
	for i := range 200 {
		time := 10 * float64(i)
		ownship := filter.Cartesian{Position: r2.Vec{X: 5 * (995 - math.Abs(time-995))}, Velocity: r2.Vec{X: math.Copysign(5, 995-time)}}
		observations = append(observations, filter.Observation{Time: time, Bearing: math.Atan2(-ownship.Position.X, 9e3), Ownship: ownship})
	}
	observations[49].Bearing++ // an outlier where two blocks would meet
	settings := Defaults("cfe")
	settings.RangeError, settings.MaxSpeed = 0.2, 3
	got, err := Filter("cfe", settings, observations)
	if err != nil {
		t.Fatal(err)
	}
	want, err := filter.Smooth(got)
	if err != nil || want[0].Status != filter.OK {
		t.Fatalf("the first row is %v (%v)", want[0].Status, err)
	}
	if err := smoothInPlace(got, 30); err != nil || !slices.Equal(got, want) {
		t.Errorf("the blocks differ from the whole (%v)", err)
	}
}
