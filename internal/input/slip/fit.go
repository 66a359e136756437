package slip

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A fit says how well one target explains a series. Its scores are deviances:
// −2 log likelihood, up to a constant, with the noise estimated.
type fit struct {
	steady   float64 // for a target at constant velocity
	score    float64 // for one that wanders as much as suits the bearings best
	distance float64 // at the middle time; infinite if the bearings show none
	oddity   float64 // the deviance of the steady target's place and speed
	bad      bool    // no target at constant velocity fits it well
	motion
}

// fitSeries fits a line, and lets the bearings wander from it as an integrated
// random walk. So a target's own manoeuvres cost little under any reading, and
// what tells readings apart is the bearings' sharp answer to the ownship's.
func fitSeries(series []tma.Measurement) fit {
	const rough = 5 * units.Degree
	points, scale := pointsOf(series)
	x := fitLine(points)
	sight := geo.Polar(x[0], 1)
	rows := linearise(points, func(p *point, bearing float64) [5]float64 {
		r, d := x.residual(sight, &point{p.time, p.departed, [2]float64{bearing, bearing}})
		return [5]float64{d[0], d[1], d[2], d[3], r}
	})
	f := fit{distance: scale / x[inverseRange], motion: motionOf(series)}
	f.oddity = oddity(series, x, scale)
	f.steady, f.score = deviances(points, rows, x[inverseRange])
	if f.bad = f.steady > f.score+misfit || f.steady > float64(len(points)-4)*math.Log(rough*rough); f.bad {
		_, free := deviances(points, freeRows(points), 0)
		f.score = min(f.score, free)
	}
	f.score = min(f.steady, f.score+misfit) // Many targets are steady.
	return f
}

// freeRows models a target that is far from any line as nothing but wandering,
// with the parallax of the ownship's departures on top. The parallax is taken
// across a mean of nearby bearings: across its own, it could cancel a bearing's noise.
func freeRows(points []point) [][5]float64 {
	rows := linearise(points, func(p *point, bearing float64) [5]float64 {
		return [5]float64{1, p.time, p.time * p.time, 0, bearing}
	})
	reach := max(2, len(rows)/16)
	for i := range rows {
		near, sum := rows[max(0, i-reach):min(i+reach+1, len(rows))], 0.0
		for j := range near {
			sum += near[j][4]
		}
		rows[i][3] = r2.Cross(geo.Polar(sum/float64(len(near)), 1), points[i].departed)
	}
	return rows
}

// oddity is a weak prior on a line. A wrong reading often fits only with a target
// that outruns any ship, or one that keeps station amid the ownship's own track.
// Both can be real, so neither costs more than showing no range.
func oddity(series []tma.Measurement, x line, scale float64) float64 {
	const fast = 15 // metres per second
	first, last := &series[0], &series[len(series)-1]
	switch {
	case x[inverseRange] <= 0:
		return 0
	case x[inverseRange] > 2:
		return rangeless
	}
	own, duration := r2.Sub(last.Position, first.Position), last.Time-first.Time
	run := r2.Add(own, r2.Scale(2*scale/x[inverseRange], r2.Vec{X: x[1], Y: x[2]}))
	return min(rangeless, rangeless/2*math.Pow(r2.Norm(run)/max(fast*duration, 2*r2.Norm(own)), 4))
}

// deviances returns the score with no wandering, and the best with any. The rows
// are derivatives and residuals, about some inverse range.
func deviances(points []point, rows [][5]float64, inverseRange float64) (steady, best float64) {
	const finest = 0.05 * units.Degree // noise, below which the navigation's own faults show
	n := float64(len(points))
	score := func(bandwidth float64) float64 {
		whitened, logDeterminant := whiten(points, rows, 2/(n*math.Pow(bandwidth, 4)))
		_, squares := whitened.solve(0, -inverseRange)
		return (n-4)*math.Log(squares/n+finest*finest) + logDeterminant
	}
	steady = score(math.Inf(1))
	best = steady
	// The bandwidth is the time over which wandering comes to matter beside the noise.
	// All are tried, since correlated errors give a second minimum among the narrowest.
	for bandwidth := 0.5; bandwidth*n > 1; bandwidth /= 2 {
		best = min(best, score(bandwidth))
	}
	return steady, best
}

// whiten returns the normal equations of generalised least squares, for unit
// white noise plus an integrated random walk of intensity q, and the logarithm
// of that covariance's determinant. One Kalman filter serves all five columns.
func whiten(points []point, rows [][5]float64, q float64) (n normal, logDeterminant float64) {
	var level, slope [5]float64
	var p00, p01, p11 float64
	var logs logSum
	for i := range rows {
		dt := points[i].time - points[max(0, i-1)].time
		p00, p01, p11 = p00+dt*(2*p01+dt*p11)+q*dt*dt*dt/3, p01+dt*p11+q*dt*dt/2, p11+q*dt
		s := p00 + 1
		k0, k1 := p00/s, p01/s
		var innovation [5]float64
		for j, y := range &rows[i] {
			level[j] += dt * slope[j]
			innovation[j] = y - level[j]
			level[j], slope[j] = level[j]+k0*innovation[j], slope[j]+k1*innovation[j]
		}
		p00, p01, p11 = k0, k1, p11-k1*p01
		n.add(1/s, &innovation)
		logs.add(s)
	}
	return n, logs.value()
}
