package scenario

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
)

// A drift is the departure from a route that white-noise acceleration causes.
type drift struct{ filter.Cartesian }

// advance draws the next step exactly, for a noise of intensity q.
func (d *drift) advance(rng *rand.Rand, q, dt float64) {
	kick := r2.Scale(math.Sqrt(q*dt), r2.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64()})
	rest := r2.Scale(math.Sqrt(q*dt/12)*dt, r2.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64()})
	meanVelocity := r2.Add(d.Velocity, r2.Scale(0.5, kick))
	d.Position = r2.Add(d.Position, r2.Add(r2.Scale(dt, meanVelocity), rest))
	d.Velocity = r2.Add(d.Velocity, kick)
}

// A sway is a smooth random process of unit variance, whose correlation after
// h time constants is (1 + h)·exp(−h): the Matérn process of order 3/2.
type sway struct{ value, slope float64 }

func newSway(rng *rand.Rand) sway { return sway{rng.NormFloat64(), rng.NormFloat64()} }

// advance draws the state h time constants later, exactly. The state's
// covariance stays the identity, so that of the noise is I − FFᵀ.
func (s *sway) advance(rng *rand.Rand, h float64) {
	decay := math.Exp(-h)
	fade := -math.Expm1(-2 * h)
	valueVar := fade - 2*h*(1+h)*decay*decay
	slopeVar := fade + 2*h*(1-h)*decay*decay
	gain := 2 * h * h * decay * decay / slopeVar

	kick := math.Sqrt(slopeVar) * rng.NormFloat64()
	rest := math.Sqrt(max(valueVar-gain*gain*slopeVar, 0)) * rng.NormFloat64()
	s.value, s.slope = decay*((1+h)*s.value+h*s.slope)+gain*kick+rest, decay*((1-h)*s.slope-h*s.value)+kick
}

// A voyage moves a target along its route, with its drift and wander.
type voyage struct {
	Target
	rng           *rand.Rand
	follower      follower
	drift         drift
	course, speed sway
	wandered      filter.Cartesian // the departure that the wander has caused
	time          float64
}

func newVoyage(target Target, rng *rand.Rand) *voyage {
	v := &voyage{Target: target, rng: rng, follower: newFollower(target.Route), course: newSway(rng), speed: newSway(rng)}
	if v.Wander.Time > 0 {
		v.wandered.Velocity = v.wanderVelocity(0)
	}
	return v
}

// at returns the state at time t, which must not be before that of the last call.
func (v *voyage) at(t float64) filter.Cartesian {
	if dt := t - v.time; dt > 0 {
		v.drift.advance(v.rng, v.ProcessNoise, dt)
		if v.Wander.Time > 0 {
			v.wander(dt)
		}
		v.time = t
	}
	planned := v.follower.at(t)
	return filter.Cartesian{
		Position: r2.Add(planned.position, r2.Add(v.drift.Position, v.wandered.Position)),
		Velocity: r2.Add(planned.velocity(), r2.Add(v.drift.Velocity, v.wandered.Velocity)),
	}
}

// wander integrates the wander over dt by the trapezium rule, in parts that
// are short beside its time constant.
func (v *voyage) wander(dt float64) {
	parts := min(math.Ceil(10*dt/v.Wander.Time), 100)
	part := dt / parts
	for i := 1.0; i <= parts; i++ {
		v.course.advance(v.rng, part/v.Wander.Time)
		v.speed.advance(v.rng, part/v.Wander.Time)
		velocity := v.wanderVelocity(v.time + i*part)
		v.wandered.Position = r2.Add(v.wandered.Position, r2.Scale(part/2, r2.Add(v.wandered.Velocity, velocity)))
		v.wandered.Velocity = velocity
	}
}

func (v *voyage) wanderVelocity(t float64) r2.Vec {
	planned := v.follower.at(t)
	actual := geo.Polar(planned.course+v.Wander.Course*v.course.value, max(planned.speed+v.Wander.Speed*v.speed.value, 0))
	return r2.Sub(actual, planned.velocity())
}
