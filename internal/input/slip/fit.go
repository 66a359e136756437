package slip

import (
	"math"

	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A fit says how well one target explains a series.
type fit struct {
	score    float64 // the deviance: −2 log of the marginal likelihood, up to a constant
	turning  float64 // the score of a target that manoeuvres
	distance float64 // at the middle time; infinite if the bearings show none
	logRange float64 // of the target that suits it best, held finite
	bad      bool    // no target fits it well without wandering
	suspect  bool    // none that is likely fits it with white noise
	motion
}

// fitSeries scores a series by the target that suits it best: a steady one, one
// whose bearings wander from a line as an integrated random walk, or either of
// those with one manoeuvre, if it may turn. Each pays for its
// freedom, so what tells readings apart is the bearings' sharp answer to the
// ownship's turns.
func fitSeries(series []tma.Measurement, mayTurn bool) fit {
	const rough = 5 * units.Degree
	points, scale, run := pointsOf(series)
	x := fitLine(points)
	f := fit{score: math.Inf(1), turning: math.Inf(1), distance: scale / x[inverseRange], motion: motionOf(series)}
	prior := newPrior(f.motion, scale, run)
	consider := func(x *line) (score, oddity float64, bad, correlated bool) {
		steady, wandering := x.noises(points)
		score, oddity = prior.marginal(x, &steady)
		if wandering.deviance+misfit/2 < steady.deviance+oddity { // Otherwise it cannot win.
			other, _ := prior.marginal(x, &wandering)
			score = min(score, other+misfit) // Many targets are steady.
		}
		if score < f.score {
			f.score, f.logRange = score, math.Log(scale/max(x[inverseRange], prior.inverseRange/16))
		}
		return score, oddity, steady.deviance > wandering.deviance+misfit || steady.variance > rough*rough, steady.correlated
	}
	_, oddity, bad, correlated := consider(&x)
	f.bad, f.suspect = bad, bad || f.turned > realTurn && (correlated || oddity > odd)
	if bad { // The line may then be far from the target, so it may also wander from none.
		x = keepingStation(points, 0)
		consider(&x)
	}
	if mayTurn {
		x = fitTurn(points, prior.inverseRange/2)
		f.turning, _, bad, _ = consider(&x)
		f.bad = f.bad && bad
	}
	return f
}

// A noise is a model of a line's residuals, and the normal equations under it.
type noise struct {
	normal
	correlated                  bool
	deviance, variance, squares float64 // at their solution
}

// noises returns the best model with no wandering, and the best with some.
func (x *line) noises(points []point) (steady, wandering noise) {
	const (
		finest   = 0.05 * units.Degree // noise, below which the navigation's own faults show
		uncommon = 4                   // the cost of correlated errors
	)
	n, rows := float64(len(points)), x.linearise(points)
	try := func(best *noise, bandwidth, correlation, cost float64) float64 {
		whitened, logDeterminant := whiten(points, rows, 2/(n*math.Pow(bandwidth, 4)), correlation)
		_, squares := whitened.solve(0, -x[inverseRange])
		variance := squares/(n-4) + finest*finest
		deviance := (n-4)*math.Log(variance) + logDeterminant
		if deviance+cost < best.deviance {
			*best = noise{whitened, correlation > 0, deviance + cost, variance, squares}
		}
		return deviance
	}
	steady.deviance, wandering.deviance = math.Inf(1), math.Inf(1)
	last := try(&steady, math.Inf(1), 0, 0)
	// Correlated errors, taken as white, would count each chance swerve many times.
	for _, correlation := range [...]float64{0.35, 0.6, 0.8} {
		next := try(&steady, math.Inf(1), correlation, uncommon)
		if next > last {
			break
		}
		last = next
	}
	// The bandwidth is the time over which wandering comes to matter beside the noise.
	for bandwidth := 0.5; bandwidth*n > 1; bandwidth /= 2 {
		try(&wandering, bandwidth, 0, 0)
	}
	return steady, wandering
}

// whiten returns the normal equations of generalised least squares, for AR(1)
// errors driven by unit white noise plus an integrated random walk of intensity q, and the
// logarithm of that covariance's determinant. One Kalman filter serves all the columns.
func whiten(points []point, rows []row, q, correlation float64) (n normal, logDeterminant float64) {
	var level, slope row
	var p00, p01, p11 float64
	var logs logSum
	var last row
	gain := math.Sqrt(1 - correlation*correlation) // The first row has no predecessor.
	for i := range rows {
		dt := points[i].time - points[max(0, i-1)].time
		p00, p01, p11 = p00+dt*(2*p01+dt*p11)+q*dt*dt*dt/3, p01+dt*p11+q*dt*dt/2, p11+q*dt
		s := p00 + 1
		k0, k1 := p00/s, p01/s
		var innovation row
		for j, y := range &rows[i] {
			level[j] += dt * slope[j]
			innovation[j] = gain*y - correlation*last[j] - level[j]
			level[j], slope[j] = level[j]+k0*innovation[j], slope[j]+k1*innovation[j]
		}
		p00, p01, p11 = k0, k1, p11-k1*p01
		last, gain = rows[i], 1
		n.add(1/s, &innovation)
		logs.add(s)
	}
	return n, logs.value() - math.Log1p(-correlation*correlation)
}
