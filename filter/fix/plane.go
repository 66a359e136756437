package fix

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

const degree = math.Pi / 180

func square(x float64) float64 { return x * x }

// unit returns the unit vector along a bearing.
func unit(bearing float64) r2.Vec {
	sin, cos := math.Sincos(bearing)
	return r2.Vec{X: sin, Y: cos}
}

func bearingOf(v r2.Vec) float64 { return math.Atan2(v.X, v.Y) }

// clockwise returns v turned by a right angle, the way that bearings grow.
func clockwise(v r2.Vec) r2.Vec { return r2.Vec{X: v.Y, Y: -v.X} }

// A symmetric is a 2×2 covariance, or an information matrix.
type symmetric struct{ xx, xy, yy float64 }

// add adds weight·vvᵀ.
func (s *symmetric) add(weight float64, v r2.Vec) {
	s.xx += weight * v.X * v.X
	s.xy += weight * v.X * v.Y
	s.yy += weight * v.Y * v.Y
}

func (s symmetric) scale(k float64) symmetric { return symmetric{k * s.xx, k * s.xy, k * s.yy} }

func (s symmetric) apply(v r2.Vec) r2.Vec {
	return r2.Vec{X: s.xx*v.X + s.xy*v.Y, Y: s.xy*v.X + s.yy*v.Y}
}

// form returns vᵀsv.
func (s symmetric) form(v r2.Vec) float64 { return r2.Dot(v, s.apply(v)) }

// onto returns the covariance of (a·x, b·x), where s is that of x.
func (s symmetric) onto(a, b r2.Vec) symmetric {
	return symmetric{s.form(a), r2.Dot(a, s.apply(b)), s.form(b)}
}

// det stays positive where rounding would take a very thin ellipse below zero.
func (s symmetric) det() float64 { return max(s.xx*s.yy-s.xy*s.xy, 1e-15*square(s.xx+s.yy), 1e-150) }

func (s symmetric) inverse() symmetric { return symmetric{s.yy, -s.xy, s.xx}.scale(1 / s.det()) }

// ellipse returns the curve xᵀs⁻¹x = 1.
func (s symmetric) ellipse() Ellipse {
	larger := (s.xx+s.yy)/2 + math.Hypot((s.xx-s.yy)/2, s.xy)
	return Ellipse{
		Major:       math.Sqrt(larger),
		Minor:       math.Sqrt(min(s.det()/larger, larger)),
		Orientation: math.Mod(math.Atan2(2*s.xy, s.yy-s.xx)/2+math.Pi, math.Pi),
	}
}

// A chart is the plane seen in perspective from an origin: a point's coordinates
// are its offset and 1, each divided by its depth. Straight lines stay straight
// and infinity comes near, so bearings are almost linear in them, and a long
// wedge of probability becomes almost Gaussian.
type chart struct{ origin, ahead r2.Vec }

// chartAt returns a chart that sees x dead ahead, much as the observers do.
func (g *group) chartAt(x r2.Vec) (c chart, depth float64) {
	c.ahead, depth = unit(g.looks[0].Angle), g.distance(x)
	if away := r2.Sub(x, g.centre); r2.Norm(away) > nearest {
		c.ahead = r2.Unit(away)
	}
	c.origin = r2.Sub(x, r2.Scale(depth, c.ahead))
	return c, depth
}

// coordinates returns those of x. Y is positive for a point in front.
func (c chart) coordinates(x r2.Vec) r2.Vec {
	x = r2.Sub(x, c.origin)
	inverse := 1 / r2.Dot(x, c.ahead)
	return r2.Vec{X: r2.Dot(x, clockwise(c.ahead)) * inverse, Y: inverse}
}

// point is the inverse of coordinates.
func (c chart) point(u r2.Vec) r2.Vec {
	return r2.Add(c.origin, r2.Scale(1/u.Y, r2.Add(c.ahead, r2.Scale(u.X, clockwise(c.ahead)))))
}

// gradients returns those of the two coordinates, dead ahead at the given depth.
func (c chart) gradients(depth float64) (r2.Vec, r2.Vec) {
	return r2.Scale(1/depth, clockwise(c.ahead)), r2.Scale(-1/square(depth), c.ahead)
}
