package slip

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// steadySeries has an ownship on three legs, and a target at constant velocity.
func steadySeries(random *rand.Rand, speed float64) []tma.Measurement {
	const step = 60
	var own r2.Vec
	course, series := 0.0, make([]tma.Measurement, 60)
	target, velocity := geo.Polar(2*math.Pi*random.Float64(), 15e3+15e3*random.Float64()), geo.Polar(2*math.Pi*random.Float64(), speed)
	for i := range series {
		if i%20 == 0 {
			course += (0.7 + 1.5*random.Float64()) * float64(2*random.IntN(2)-1)
		}
		m := &series[i]
		m.Time, m.Position, m.Velocity = step*float64(i), own, geo.Polar(course, 5)
		m.Bearing = geo.Direction(r2.Sub(target, own)) + 0.7*units.Degree*random.NormFloat64()
		own, target = r2.Add(own, r2.Scale(step, m.Velocity)), r2.Add(target, r2.Scale(step, velocity))
	}
	return series
}

// A fit that stalls makes any other reading look better than the right one.
func TestTheLineFitSeldomStalls(t *testing.T) {
	const logs, noise = 3000, 0.7 * units.Degree / outlying
	random, stalled := rand.New(rand.NewPCG(1, 2)), 0
	for range logs {
		points, _, _ := pointsOf(steadySeries(random, 10*random.Float64()))
		if x := fitLine(points); x.loss(points, 1, nil)/float64(len(points)) > 2*noise*noise {
			stalled++
		}
	}
	if t.Log(stalled); stalled > logs/500 {
		t.Errorf("%d of %d fits left twice the noise's variance", stalled, logs)
	}
}

func TestOnlyAFastTargetIsOdd(t *testing.T) {
	const logs = 50
	random := rand.New(rand.NewPCG(3, 4))
	oddity := func(speed float64) (mean float64) {
		for range logs {
			series := steadySeries(random, speed)
			points, scale, run := pointsOf(series)
			x, prior := fitLine(points), newPrior(motionOf(series), scale, run)
			steady, _ := x.noises(points)
			_, oddity := prior.marginal(&x, &steady)
			mean += oddity / logs
		}
		return mean
	}
	// Every line costs something; and however fast, a target stays possible.
	if still, slow, fast := oddity(0), oddity(5), oddity(25); slow > odd || fast < still+4 || fast > still+8 {
		t.Errorf("the mean cost is %g at rest, %g at 5 m/s, and %g at 25 m/s", still, slow, fast)
	}
}

// A model that can cancel noise favours whichever reading lets it cancel most.
func TestCorrelatedErrorsFavourNoReading(t *testing.T) {
	const noise = 2 * units.Degree
	random := rand.New(rand.NewPCG(5, 6))
	for range 100 {
		series, slow := make([]tma.Measurement, 240), 0.0
		flipped, turn := make([]tma.Measurement, len(series)), 2*math.Pi*random.Float64()
		for i := range series {
			// The target is far off and weaves, so no line fits, and there is no parallax.
			slow = 0.7*slow + 0.7*noise*random.NormFloat64()
			m := &series[i]
			m.Time, m.Position = 10*float64(i), r2.Vec{X: 30 * float64(i), Y: 40 * math.Abs(float64(i-120))}
			m.Bearing = turn + 0.5*math.Sin(float64(i)/25) + slow
			flipped[i] = *m
			flipped[i].Bearing += math.Pi
		}
		if a, b := fitSeries(series, true).score, fitSeries(flipped, true).score; math.Abs(a-b) > 30 {
			t.Fatalf("on %.0f° the deviance is %.0f, but %.0f from the target", units.Degrees(turn), a, b)
		}
	}
}
