package fix

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// confidence is the probability that every circle, ellipse, interval and region holds.
const confidence = 0.95

// median returns the spatial median, by Weiszfeld's iteration with Ostresh's
// longer step. Distances are softened a little, or it would stick at a point.
func (c cloud) median() r2.Vec {
	const mostSteps, stride, soft, settled = 200, 1.8, 0.05, 1e-3
	x := resample(c, 1)[0]
	var reach float64 // the harmonic mean of the distances
	for _, p := range c {
		reach += p.weight * math.Sqrt(r2.Norm2(r2.Sub(p.value, x)))
	}
	for range mostSteps {
		var pull r2.Vec
		var sum float64
		floor := square(soft*reach) + 1e-24
		for _, p := range c {
			to := r2.Sub(p.value, x)
			w := p.weight / math.Sqrt(r2.Norm2(to)+floor)
			pull, sum = r2.Add(pull, r2.Scale(w, to)), sum+w
		}
		x, reach = r2.Add(x, r2.Scale(stride/sum, pull)), 1/sum
		if r2.Norm(pull) < settled {
			break
		}
	}
	return x
}

// radius returns that of the 95 % circle about x.
func (c cloud) radius(x r2.Vec) float64 {
	return math.Sqrt(distributionOf(c, func(p r2.Vec) float64 { return r2.Norm2(r2.Sub(p, x)) }).quantile(confidence))
}

// ellipse returns the 95 % ellipse about x, as the S for which it is dᵀS⁻¹d = 1.
// Its shape is the second moment of what it holds, which the far tail would
// otherwise decide. It starts from the circle of the given radius.
func (c cloud) ellipse(x r2.Vec, radius float64) symmetric {
	shape := symmetric{xx: square(radius), yy: square(radius)}
	for range 2 {
		inverse := shape.inverse()
		shape = symmetric{}
		for _, p := range c {
			if d := r2.Sub(p.value, x); inverse.form(d) <= 1+1e-9 {
				shape.add(p.weight, d)
			}
		}
		least := 1e-14*(shape.xx+shape.yy) + 1e-30
		shape.xx, shape.yy = shape.xx+least, shape.yy+least
		inverse = shape.inverse()
		shape = shape.scale(distributionOf(c, func(p r2.Vec) float64 { return inverse.form(r2.Sub(p, x)) }).quantile(confidence))
	}
	return shape
}

// abeam returns the distance off the observer's line, if there is one.
func (g *group) abeam(c cloud) Interval {
	across, straight := g.leg()
	if !straight {
		return Interval{}
	}
	d := distributionOf(c, func(p r2.Vec) float64 { return math.Abs(r2.Dot(r2.Sub(p, g.centre), across)) })
	return Interval{d.quantile(0.5), d.quantile((1 - confidence) / 2), d.quantile((1 + confidence) / 2)}
}

// leg returns the normal to the line through the observer's places, and whether
// they keep to it: within what a satellite fix jitters, or a turn of about 8°.
func (g *group) leg() (across r2.Vec, straight bool) {
	const jitter, mostJitter, mostBend = 8, 0.15, 0.035 // metres, and shares of the spread
	var places symmetric
	for i := range g.looks {
		places.add(g.looks[i].count/float64(g.bearings), r2.Sub(g.looks[i].From, g.centre))
	}
	e := places.ellipse()
	allowed := max(mostBend*e.Major, min(jitter, mostJitter*e.Major))
	return clockwise(unit(e.Orientation)), g.sensors == 1 && g.spread > 0 && e.Minor <= allowed
}

// likelierSide returns the part of the posterior on one side of the mirror
// bearings, and whether the other side is still possible. Between sides that
// are about as likely, it takes that of the bearing over that of its twin.
func (g *group) likelierSide(c cloud) (side cloud, open bool) {
	const even, possible = 0.35, (1 - confidence) / 2
	var from, normal r2.Vec // of the mirror that parts its two bearings most
	for i := range g.looks {
		if l := &g.looks[i]; l.Mirrored {
			if apart := r2.Sub(unit(l.Angle), unit(l.Mirror)); r2.Norm2(apart) > r2.Norm2(normal)+1e-12 {
				from, normal = l.From, apart
			}
		}
	}
	var share float64
	ours := func(x r2.Vec) bool { return r2.Dot(r2.Sub(x, from), normal) >= 0 }
	for _, p := range c {
		if ours(p.value) {
			share += p.weight
		}
	}
	if min(share, 1-share) < possible {
		return c, false
	}
	keep := share > even
	if !keep {
		share = 1 - share
	}
	for _, p := range c {
		if ours(p.value) == keep {
			side = append(side, weighted[r2.Vec]{p.value, p.weight / share})
		}
	}
	return side, true
}
