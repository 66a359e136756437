package auto

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

// A node stands for one bearing, or for several in a row from one sensor.
//
// A bearing is a pseudo-linear measurement: the target's distance from a line
// is zero. For a target that runs straight, that distance is linear in its
// state, so the weighted mean of several such measurements is again one. Merging
// needs no estimate of the track, and holds whatever the ownship did meanwhile.
type node struct {
	sensor      int
	time        float64 // the weighted mean
	first, last float64
	ownship     r2.Vec // the weighted mean

	// The mean distance from the lines, for a target at p with velocity v, is
	// across·(p − ownship) + sweep·v − offset.
	across, sweep r2.Vec
	offset        float64

	weight float64
	// The variance of the node's angle is stated + unstated·σ², where σ is the
	// noise of the bearings that did not state their own.
	stated, unstated float64

	single  bool
	outlier bool // only a single bearing can be
}

// newNode returns the node for o, given the filter's estimate at its time.
func newNode(o *filter.Observation, e *filter.Estimate, sensor int) node {
	sin, cos := math.Sincos(o.Bearing)
	n := node{
		time: o.Time, first: o.Time, last: o.Time, ownship: o.Ownship.Position,
		across: r2.Vec{X: cos, Y: -sin}, weight: 1 / (e.BearingNoise * e.BearingNoise), stated: o.Noise * o.Noise, single: true,
		sensor: sensor, outlier: e.Status == filter.Outlier,
	}
	if o.Noise == 0 {
		n.unstated = 1
	}
	if o.PositionError.Independent > 0 {
		// At each hypothesis's own range, a cautious error would favour the far ones.
		n.stated = math.Pow(o.PositionError.Widen(o.Noise, e.Range()), 2)
	}
	return n
}

// absorb merges into n its sensor's next node.
func (n *node) absorb(next *node) {
	n.weight += next.weight
	b := next.weight / n.weight
	a := 1 - b
	later, moved, turned := next.time-n.time, r2.Sub(next.ownship, n.ownship), r2.Sub(next.across, n.across)

	n.sweep = r2.Add(r2.Add(r2.Scale(a, n.sweep), r2.Scale(b, next.sweep)), r2.Scale(a*b*later, turned))
	n.offset = a*n.offset + b*next.offset + a*b*r2.Dot(turned, moved)
	n.across = r2.Add(n.across, r2.Scale(b, turned))
	n.ownship = r2.Add(n.ownship, r2.Scale(b, moved))
	n.time, n.last = min(n.time+b*later, next.time), next.last
	n.stated, n.unstated = a*a*n.stated+b*b*next.stated, a*a*n.unstated+b*b*next.unstated
	n.single = false
}

// variance returns that of the node's angle, given the noise of the bearings
// that did not state their own.
func (n *node) variance(noise float64) float64 { return n.stated + n.unstated*noise*noise }

// at returns the point at the given distance along the node's bearing.
func (n *node) at(distance float64) r2.Vec {
	return r2.Add(n.ownship, r2.Scale(distance, r2.Vec{X: -n.across.Y, Y: n.across.X}))
}

// linearise returns the measured bearing less that of the target, and the
// gradient of the target's bearing.
func (n *node) linearise(target vec) (residual float64, gradient vec) {
	x, y := target.x-n.ownship.X, target.y-n.ownship.Y
	aside := n.across.X*x + n.across.Y*y + (n.sweep.X*target.vx + n.sweep.Y*target.vy - n.offset)
	ahead := n.across.X*y - n.across.Y*x
	inverse := 1 / (aside*aside + ahead*ahead)
	sin, cos := aside*inverse, ahead*inverse // each over the range
	gradient = vec{cos*n.across.X + sin*n.across.Y, cos*n.across.Y - sin*n.across.X, cos * n.sweep.X, cos * n.sweep.Y}

	// With x = sin θ cos θ, θ = x + ⅔x³ + …, here to a millionth of itself.
	if x := sin * ahead; 32*math.Abs(aside) < ahead {
		return -x * (1 + 2.0/3*x*x), gradient
	}
	return -math.Atan2(aside, ahead), gradient
}
