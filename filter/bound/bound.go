// Package bound computes the posterior Cramér-Rao bound of bearings-only
// tracking: the error covariance that no estimator can beat.
//
// The target moves with white-noise acceleration, so its motion is linear and
// the recursion of Tichavský, Muravchik and Nehorai (1998) for the information
// J reduces to
//
//	J ← (F J⁻¹ Fᵀ + Q)⁻¹ + E[h hᵀ] / σ²
//
// where h is the gradient of the bearing at the target's true position. The
// bearings may come from several sensors. With [filter.Config.BiasError], each
// sensor's steady error joins the state as a constant.
package bound

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

// A Cov is a covariance of the target's x, y, vx and vy.
type Cov [4][4]float64

// PositionError returns the root mean square error of the position.
func (c Cov) PositionError() float64 { return math.Sqrt(c[0][0] + c[1][1]) }

// RangeError returns the root mean square error of the position along the
// line of sight, which may have any length above zero.
func (c Cov) RangeError(lineOfSight r2.Vec) float64 {
	u := r2.Unit(lineOfSight)
	return math.Sqrt(max(u.X*u.X*c[0][0]+2*u.X*u.Y*c[0][1]+u.Y*u.Y*c[1][1], 0))
}

// A Bound follows an encounter, one bearing at a time, as a tracker does.
type Bound struct {
	config  filter.Config
	cov     Cov
	biases  *biases // nil if the sensors have no steady errors
	time    float64
	started bool
}

// New returns the bound for trackers of the given configuration. It uses the
// two noise levels, BiasError, RangeError and MaxSpeed. The prior is centred on
// the truth, so the first guess at the range plays no part.
func New(config filter.Config) (*Bound, error) {
	switch {
	case !positive(config.BearingNoise), !positive(config.RangeError), !positive(config.MaxSpeed):
		return nil, errors.New("bound: BearingNoise, RangeError and MaxSpeed must be positive and finite")
	case config.ProcessNoise != 0 && !positive(config.ProcessNoise):
		return nil, errors.New("bound: ProcessNoise must be finite and not negative")
	case config.BiasError != 0 && !positive(config.BiasError):
		return nil, errors.New("bound: BiasError must be finite and not negative")
	}
	b := &Bound{config: config}
	if config.BiasError > 0 {
		b.biases = &biases{variance: config.BiasError * config.BiasError}
	}
	return b, nil
}

// NewStill is like [New] for a target that is known not to move. It does not
// use MaxSpeed or ProcessNoise.
func NewStill(config filter.Config) (*Bound, error) {
	config.MaxSpeed, config.ProcessNoise = 1, 0
	b, err := New(config)
	if err == nil {
		b.config.MaxSpeed = 0
	}
	return b, err
}

func positive(x float64) bool { return x > 0 && !math.IsInf(x, 1) }

// Update returns the bound once a bearing has been taken, whose value does not
// matter. The expectation is taken over the given true positions of the
// target: pass one from each of many simulated tracks, or just one for the
// bound along that track. After an error the Bound is as it was.
func (b *Bound) Update(o filter.Observation, targets ...r2.Vec) (Cov, error) {
	if err := b.check(o, targets); err != nil {
		return Cov{}, err
	}
	noise, share := b.config.Noise(o), 1/float64(len(targets))
	if b.started {
		b.cov.predict(o.Time-b.time, b.config.ProcessNoise)
	}
	if b.biases != nil {
		b.biases.predict(o.Time-b.time, o.Sensor)
	}
	for _, target := range targets {
		sight := r2.Sub(target, o.Ownship.Position)
		if b.started {
			b.observe(sight, o.Sensor, noise*noise/share)
		} else {
			b.addPrior(sight, o.Sensor, noise, share)
		}
	}
	b.time, b.started = o.Time, true
	return b.cov, nil
}

func (b *Bound) check(o filter.Observation, targets []r2.Vec) error {
	switch {
	case len(targets) == 0:
		return errors.New("bound: no true position of the target")
	case math.IsNaN(o.Time) || math.IsInf(o.Time, 0) || b.started && o.Time < b.time:
		return fmt.Errorf("bound: time %v is not finite, or is before the last", o.Time)
	case o.Noise != 0 && !positive(o.Noise):
		return fmt.Errorf("bound: bearing noise %v is negative or not finite", o.Noise)
	case o.Sensor < 0 || o.Sensor >= filter.MaxSensors:
		return fmt.Errorf("bound: sensor %d is not from 0 to %d", o.Sensor, filter.MaxSensors-1)
	}
	for _, target := range targets {
		if !positive(r2.Norm2(r2.Sub(target, o.Ownship.Position))) {
			return fmt.Errorf("bound: the true range at time %v is zero or not finite", o.Time)
		}
	}
	return nil
}

// addPrior adds a share of the covariance after the first bearing, which is
// the paper's initial covariance in Cartesian terms.
func (b *Bound) addPrior(sight r2.Vec, sensor int, noise, share float64) {
	along := share * math.Log1p(b.config.RangeError*b.config.RangeError)
	across := share * noise * noise
	if b.biases != nil {
		// The first line of sight is out by the sensor's bias, the other way.
		bias := share * b.biases.variance
		across += bias
		b.biases.cross[sensor][0] -= bias * sight.Y
		b.biases.cross[sensor][1] += bias * sight.X
	}
	speed := share * b.config.MaxSpeed * b.config.MaxSpeed
	b.cov[0][0] += along*sight.X*sight.X + across*sight.Y*sight.Y
	b.cov[1][1] += along*sight.Y*sight.Y + across*sight.X*sight.X
	b.cov[0][1] += (along - across) * sight.X * sight.Y
	b.cov[1][0] = b.cov[0][1]
	b.cov[2][2] += speed
	b.cov[3][3] += speed
}

// predict replaces c with F c Fᵀ + Q.
func (c *Cov) predict(dt, q float64) {
	for i := range 2 {
		for j := range 4 {
			c[i][j] += dt * c[i+2][j]
		}
	}
	for i := range 2 {
		for j := range 4 {
			c[j][i] += dt * c[j][i+2]
		}
		c[i][i] += q * dt * dt * dt / 3
		c[i][i+2] += q * dt * dt / 2
		c[i+2][i] += q * dt * dt / 2
		c[i+2][i+2] += q * dt
	}
}

// observe adds the information in one bearing, by the matrix inversion lemma.
func (b *Bound) observe(sight r2.Vec, sensor int, variance float64) {
	c := &b.cov
	h := r2.Scale(1/r2.Norm2(sight), r2.Vec{X: sight.Y, Y: -sight.X})
	var ch [4]float64
	for i := range ch {
		ch[i] = c[i][0]*h.X + c[i][1]*h.Y
	}
	spread := ch[0]*h.X + ch[1]*h.Y + variance
	if b.biases != nil {
		spread = b.biases.observe(h, sensor, &ch, spread)
	}
	for i := range ch {
		for j := range i + 1 {
			c[i][j] -= ch[i] * ch[j] / spread
			c[j][i] = c[i][j]
		}
	}
}
