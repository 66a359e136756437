package models

import (
	"math"

	"github.com/logpolar-go/logpolar/generated/cartesian"
	"github.com/logpolar-go/logpolar/internal/dev/highprec"
	"github.com/logpolar-go/logpolar/internal/dev/models/radar"
	"github.com/logpolar-go/logpolar/internal/dev/models/turn3d"
	"github.com/logpolar-go/logpolar/internal/dev/models/unicycle"
)

// A vector is a fixed-size array. Go compiles a generic function once for each, so every loop's bound is a constant.
type vector interface {
	[2]float64 | [3]float64 | [4]float64 | [5]float64 | [6]float64
}

// moments has room for what any example's transform returns.
type moments struct {
	mean       [6]float64
	cov, cross [6][6]float64
}

// cholesky finds the columns of the lower factor of scale·sigma.
func cholesky[X vector](sigma *[6]X, scale float64, columns *[6]X) {
	n := len(sigma[0])
	for j := range n {
		inverse := 0.0
		for i := j; i < n; i++ {
			sum := scale * sigma[i][j]
			for k := range j {
				sum -= columns[k][i] * columns[k][j]
			}
			if i == j {
				inverse = 1 / math.Sqrt(sum)
			}
			columns[j][i] = sum * inverse
		}
	}
}

// A baseline is a model's map at one prior, with the memory that its transforms need.
type baseline[X, Y vector] struct {
	f              func(x *X, y *Y)
	mu             X
	sigma, columns [6]X
	plus, minus    X
	centre         Y
	up, down       [6]Y
}

// evaluate applies the map at the mean, and at each column either side of it.
func (b *baseline[X, Y]) evaluate(scale float64) {
	cholesky(&b.sigma, scale, &b.columns)
	b.f(&b.mu, &b.centre)
	for j := range len(b.mu) {
		for i := range len(b.mu) {
			b.plus[i], b.minus[i] = b.mu[i]+b.columns[j][i], b.mu[i]-b.columns[j][i]
		}
		b.f(&b.plus, &b.up[j])
		b.f(&b.minus, &b.down[j])
	}
}

// unscented is Julier and Uhlmann's transform with n + κ = 3, which matches a Gaussian's
// kurtosis. It allocates nothing, copies no array, and uses the symmetry of its points and results.
func (b *baseline[X, Y]) unscented(out *moments) {
	const spread, weight = 3, 1.0 / 6
	b.evaluate(spread)

	// All is taken from the central point, whose own deviation is then 0.
	up, down, centre, columns := &b.up, &b.down, &b.centre, &b.columns
	var shift Y
	for j := range len(b.mu) {
		for k := range len(shift) {
			up[j][k], down[j][k] = up[j][k]-(*centre)[k], down[j][k]-(*centre)[k]
			shift[k] += weight * (up[j][k] + down[j][k])
		}
	}
	for k := range len(shift) {
		out.mean[k] = (*centre)[k] + shift[k]
		for l := range k + 1 {
			sum := 0.0
			for j := range len(b.mu) {
				sum += up[j][k]*up[j][l] + down[j][k]*down[j][l]
			}
			out.cov[k][l] = weight*sum - shift[k]*shift[l]
			out.cov[l][k] = out.cov[k][l]
		}
		for i := range len(b.mu) {
			sum := 0.0
			for j := range i + 1 {
				sum += columns[j][i] * (up[j][k] - down[j][k])
			}
			out.cross[i][k] = weight * sum
		}
	}
}

// linearised is the extended Kalman filter's transform. Its derivatives are central differences over a hundredth of a standard deviation.
func (b *baseline[X, Y]) linearised(out *moments) {
	const step = 0.01
	b.evaluate(step * step)
	*out = moments{}
	for j := range len(b.mu) {
		slope := func(k int) float64 { return (b.up[j][k] - b.down[j][k]) / (2 * step) }
		for k := range len(b.centre) {
			out.mean[k] = b.centre[k]
			for l := range len(b.centre) {
				out.cov[k][l] += slope(k) * slope(l)
			}
			for i := range len(b.mu) {
				out.cross[i][k] += b.columns[j][i] / step * slope(k)
			}
		}
	}
}

// methods are three ways to transform one prior. Each leaves its results in out.
type methods struct{ exact, unscented, linearised func(out *moments) }

func methodsOf[X, Y vector](p highprec.Point, f func(*X, *Y), exact func(mu *X, sigma *[6]X, out *moments)) methods {
	b := &baseline[X, Y]{f: f, mu: X(p.Mu)}
	for i, row := range p.Sigma {
		b.sigma[i] = X(row)
	}
	return methods{func(out *moments) { exact(&b.mu, &b.sigma, out) }, b.unscented, b.linearised}
}

func keep[Y vector](out *moments, mean Y, cov, cross []Y) {
	for k := range len(mean) {
		out.mean[k] = mean[k]
		for l := range cov {
			out.cov[l][k] = cov[l][k]
		}
		for i := range cross {
			out.cross[i][k] = cross[i][k]
		}
	}
}

// example returns the methods for a model, with its map written by hand.
func example(name string, p highprec.Point) methods {
	switch name {
	case "radar":
		return methodsOf(p, func(x, y *[2]float64) {
			sin, cos := math.Sincos(x[1])
			y[0], y[1] = x[0]*sin, x[0]*cos
		}, func(mu *[2]float64, sigma *[6][2]float64, out *moments) {
			mean, cov, cross := radar.Transform(*mu, [2][2]float64(sigma[:]))
			keep(out, mean, cov[:], cross[:])
		})
	case "unicycle":
		given := [3]float64(p.Given)
		return methodsOf(p, func(x *[5]float64, y *[3]float64) {
			speed, turn, dt := given[0], given[1], given[2]
			sin, cos := math.Sincos(x[2] + turn*dt/2)
			run := (speed + x[3]) * dt
			y[0], y[1], y[2] = x[0]+run*cos, x[1]+run*sin, x[2]+(turn+x[4])*dt
		}, func(mu *[5]float64, sigma *[6][5]float64, out *moments) {
			mean, cov, cross := unicycle.Transform(given, *mu, [5][5]float64(sigma[:]))
			keep(out, mean, cov[:], cross[:])
		})
	case "cartesian":
		return methodsOf(p, func(s, c *[4]float64) {
			sin, cos := math.Sincos(s[0])
			r := math.Exp(s[3])
			x, y := r*sin, r*cos
			c[0], c[1], c[2], c[3] = x, y, s[2]*x+s[1]*y, s[2]*y-s[1]*x
		}, func(mu *[4]float64, sigma *[6][4]float64, out *moments) {
			mean, cov, cross := cartesian.Transform(*mu, [4][4]float64(sigma[:]))
			keep(out, mean, cov[:], cross[:])
		})
	}
	dv := [3]float64(p.Given)
	return methodsOf(p, func(x, y *[6]float64) {
		sinB, cosB := math.Sincos(x[0])
		sinE, cosE := math.Sincos(x[1])
		s, along := math.Exp(-x[2]), dv[0]*sinB+dv[1]*cosB
		y[0], y[1], y[2] = x[0], x[1], x[2]
		y[3], y[4], y[5] = x[3]-s*(dv[0]*cosB-dv[1]*sinB), x[4]-s*(dv[2]*cosE-along*sinE), x[5]-s*(dv[2]*sinE+along*cosE)
	}, func(mu *[6]float64, sigma *[6][6]float64, out *moments) {
		mean, cov, cross := turn3d.Transform(dv, *mu, *sigma)
		keep(out, mean, cov[:], cross[:])
	})
}
