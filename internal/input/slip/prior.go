package slip

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"
)

// A prior says which lines are likely. A wrong reading often fits only with a
// target that outruns any ship, lies beyond any horizon, or sails amid the
// ownship's own track. All three can be real, so its tails are heavy.
type prior struct {
	inverseRange float64 // the likeliest: that of the distance which the ownship sails
	speed        float64 // the spread of each part of a ship's velocity, at unit inverse range
	ownship      r2.Vec  // its mean velocity, likewise
}

func newPrior(m motion, scale float64, run r2.Vec) prior {
	const ship = 5 // metres per second; a faster ownship follows faster targets
	sailed := max(m.sailed, scale)
	return prior{scale / sailed, max(ship*m.duration, 0.7*sailed) / 2 / scale, r2.Scale(1/scale, run)}
}

// marginal returns the deviance of the bearings with the line integrated out,
// and how much of that comes of the line's being an unlikely one.
//
// The prior is a sum of Gaussians, one for each octave of range and class of
// speed, and the bearings are linear about x, so each term is exact.
func (p *prior) marginal(x *line, e *noise) (deviance, oddity float64) {
	const octaves = 4 // the variance of the range's logarithm
	var terms []float64
	oddity = math.Inf(1)
	add := func(centre, speed, weight float64) {
		misfit, volume := p.term(x, e, centre, speed)
		misfit -= 2 * math.Log(weight)
		terms, oddity = append(terms, -(misfit+volume)/2), min(oddity, misfit)
	}
	for k := -7.0; k <= 6; k++ {
		centre := p.inverseRange * math.Exp2(k)
		for _, class := range [...]struct{ speed, share float64 }{{1, 0.94}, {3, 0.05}, {20, 0.01}} {
			add(centre, class.speed*p.speed*centre, class.share*math.Exp(-k*k/(2*octaves)))
		}
	}
	// About one target in twenty shows no range, however its bearing drifts.
	add(p.inverseRange/1024, 0.1, 0.3)
	return e.deviance - 2*floats.LogSumExp(terms), oddity
}

// term returns what one Gaussian adds to χ², and Occam's factor: twice the
// logarithm of its volume over the posterior's.
func (p *prior) term(x *line, e *noise, centre, speed float64) (misfit, volume float64) {
	n, volume := e.normal, 1.0
	expect := func(d row, mean, spread float64) {
		d[residual] = mean - floats.Dot(d[:residual], x[:])
		n.add(e.variance/(spread*spread), &d)
		volume *= spread * spread / e.variance
	}
	expect(row{inverseRange: 1}, centre, 0.35*centre)
	expect(row{velocityX: 1, inverseRange: p.ownship.X}, 0, speed)
	expect(row{velocityY: 1, inverseRange: p.ownship.Y}, 0, speed)
	// A manoeuvre comes at any time, and leaves a like speed.
	const lost, fresh = 0.4, 0.8 // shares of the velocity: (1 − lost)² + fresh² = 1
	expect(row{turnTime: 1}, x[turnTime], 0.8)
	expect(row{changeX: 1, velocityX: lost, inverseRange: lost * p.ownship.X}, 0, fresh*speed)
	expect(row{changeY: 1, velocityY: lost, inverseRange: lost * p.ownship.Y}, 0, fresh*speed)
	n.eliminate(residual, 0)
	for i := range residual {
		volume *= max(n[i][i], 1e-9)
	}
	misfit = max(0, n[residual][residual]-e.squares) / e.variance
	// A Gaussian's tail reaches past zero, where bearings with the wrong parallax would hide.
	if below := min(0, x[inverseRange]+n[inverseRange][residual]/n[inverseRange][inverseRange]); below < 0 {
		misfit += below * below * n[inverseRange][inverseRange] / e.variance
	}
	return misfit, math.Log(volume)
}
