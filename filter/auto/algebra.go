package auto

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/fixed"
)

// A fit spends its time in the few operations below. They are written on
// structs, which the compiler keeps in registers, and on one triangle, which
// keeps a matrix exactly symmetric.

// vec is a Cartesian state, a change in one, or a gradient with respect to one.
type vec struct{ x, y, vx, vy float64 }

func vecOf(position, velocity r2.Vec) vec { return vec{position.X, position.Y, velocity.X, velocity.Y} }

func (a vec) position() r2.Vec { return r2.Vec{X: a.x, Y: a.y} }
func (a vec) velocity() r2.Vec { return r2.Vec{X: a.vx, Y: a.vy} }

func (a vec) cartesian() filter.Cartesian {
	return filter.Cartesian{Position: a.position(), Velocity: a.velocity()}
}

func (a vec) dot(b vec) float64   { return a.x*b.x + a.y*b.y + (a.vx*b.vx + a.vy*b.vy) }
func (a vec) times(f float64) vec { return vec{f * a.x, f * a.y, f * a.vx, f * a.vy} }
func (a vec) minus(b vec) vec     { return vec{a.x - b.x, a.y - b.y, a.vx - b.vx, a.vy - b.vy} }

// plus returns a + f·b.
func (a vec) plus(f float64, b vec) vec {
	return vec{a.x + f*b.x, a.y + f*b.y, a.vx + f*b.vx, a.vy + f*b.vy}
}

// advanced returns Fa, where F is steady motion for the time dt.
func (a vec) advanced(dt float64) vec { return vec{a.x + dt*a.vx, a.y + dt*a.vy, a.vx, a.vy} }

// retraced returns Fᵀa.
func (a vec) retraced(dt float64) vec { return vec{a.x, a.y, a.vx + dt*a.x, a.vy + dt*a.y} }

// outwardAt returns the gradient of the log-range of a target in the given state.
func outwardAt(state vec, ownship r2.Vec) vec {
	x, y := state.x-ownship.X, state.y-ownship.Y
	inverse := 1 / (x*x + y*y)
	return vec{x: x * inverse, y: y * inverse}
}

// sym is a symmetric matrix over vec; u and v stand for vx and vy.
type sym struct {
	xx, xy, xu, xv float64
	yy, yu, yv     float64
	uu, uv         float64
	vv             float64
}

// wander returns the covariance that white acceleration of intensity q builds
// up in the time dt.
func wander(q, dt float64) (position, cross, velocity float64) {
	velocity = q * dt
	return velocity * dt * dt * (1.0 / 3), velocity * dt / 2, velocity
}

func (s *sym) apply(a vec) vec {
	return vec{
		s.xx*a.x + s.xy*a.y + (s.xu*a.vx + s.xv*a.vy),
		s.xy*a.x + s.yy*a.y + (s.yu*a.vx + s.yv*a.vy),
		s.xu*a.x + s.yu*a.y + (s.uu*a.vx + s.uv*a.vy),
		s.xv*a.x + s.yv*a.y + (s.uv*a.vx + s.vv*a.vy),
	}
}

// addSquare adds f·aaᵀ.
func (s *sym) addSquare(f float64, a vec) {
	b := a.times(f)
	s.xx, s.xy, s.xu, s.xv = s.xx+a.x*b.x, s.xy+a.x*b.y, s.xu+a.x*b.vx, s.xv+a.x*b.vy
	s.yy, s.yu, s.yv = s.yy+a.y*b.y, s.yu+a.y*b.vx, s.yv+a.y*b.vy
	s.uu, s.uv, s.vv = s.uu+a.vx*b.vx, s.uv+a.vx*b.vy, s.vv+a.vy*b.vy
}

// addProduct adds abᵀ + baᵀ.
func (s *sym) addProduct(a, b vec) {
	s.xx += 2 * a.x * b.x
	s.xy += a.x*b.y + b.x*a.y
	s.xu += a.x*b.vx + b.x*a.vx
	s.xv += a.x*b.vy + b.x*a.vy
	s.yy += 2 * a.y * b.y
	s.yu += a.y*b.vx + b.y*a.vx
	s.yv += a.y*b.vy + b.y*a.vy
	s.uu += 2 * a.vx * b.vx
	s.uv += a.vx*b.vy + b.vx*a.vy
	s.vv += 2 * a.vy * b.vy
}

// advance replaces S by FSFᵀ + Q, where Q is the wander of intensity q.
func (s *sym) advance(q, dt float64) {
	position, cross, velocity := wander(q, dt)
	xu, xv, yu, yv := s.xu+dt*s.uu, s.xv+dt*s.uv, s.yu+dt*s.uv, s.yv+dt*s.vv
	s.xx, s.xy, s.yy = s.xx+dt*(s.xu+xu)+position, s.xy+dt*(s.yu+xv), s.yy+dt*(s.yv+yv)+position
	s.xu, s.xv, s.yu, s.yv = xu+cross, xv, yu, yv+cross
	s.uu, s.vv = s.uu+velocity, s.vv+velocity
}

// retrace replaces S by FᵀSF.
func (s *sym) retrace(dt float64) {
	xu, xv, yu, yv := s.xu+dt*s.xx, s.xv+dt*s.xy, s.yu+dt*s.xy, s.yv+dt*s.yy
	s.uu, s.uv, s.vv = s.uu+dt*(s.xu+xu), s.uv+dt*(s.yu+xv), s.vv+dt*(s.yv+yv)
	s.xu, s.xv, s.yu, s.yv = xu, xv, yu, yv
}

func (s *sym) matrix() fixed.Matrix {
	return fixed.Matrix{
		{s.xx, s.xy, s.xu, s.xv},
		{s.xy, s.yy, s.yu, s.yv},
		{s.xu, s.yu, s.uu, s.uv},
		{s.xv, s.yv, s.uv, s.vv},
	}
}
