// Package belief matches moments, for the trackers that keep more than one
// Gaussian.
package belief

import (
	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/fixed"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// Moments gathers the mean and covariance of weighted states and Gaussians.
type Moments struct {
	// Origin should be a likely state. Sums are taken about it, which keeps
	// small spreads exact and bearings clear of the wrap.
	Origin fixed.Vector

	weight float64
	first  fixed.Vector
	second fixed.Matrix // the upper triangle
}

// Add takes in one state.
func (m *Moments) Add(weight float64, x *fixed.Vector) {
	o := &m.Origin
	d0, d1, d2, d3 := filter.WrapAngle(x[0]-o[0]), x[1]-o[1], x[2]-o[2], x[3]-o[3]
	w0, w1, w2, w3 := weight*d0, weight*d1, weight*d2, weight*d3
	f, s := &m.first, &m.second
	m.weight += weight
	f[0], f[1], f[2], f[3] = f[0]+w0, f[1]+w1, f[2]+w2, f[3]+w3
	s[0][0], s[0][1], s[0][2], s[0][3] = s[0][0]+w0*d0, s[0][1]+w0*d1, s[0][2]+w0*d2, s[0][3]+w0*d3
	s[1][1], s[1][2], s[1][3] = s[1][1]+w1*d1, s[1][2]+w1*d2, s[1][3]+w1*d3
	s[2][2], s[2][3], s[3][3] = s[2][2]+w2*d2, s[2][3]+w2*d3, s[3][3]+w3*d3
}

// AddGaussian takes in a whole distribution.
func (m *Moments) AddGaussian(weight float64, g *filter.Gaussian) {
	m.Add(weight, &g.Mean)
	for i := range g.Cov {
		for j := i; j < len(g.Cov); j++ {
			m.second[i][j] += weight * g.Cov[i][j]
		}
	}
}

// Gaussian returns the mean and covariance of all that has been added.
func (m *Moments) Gaussian() (g filter.Gaussian) {
	share := 1 / m.weight
	for i := range g.Mean {
		shift := share * m.first[i]
		g.Mean[i] = m.Origin[i] + shift
		for j := i; j < len(g.Mean); j++ {
			g.Cov[i][j] = share * (m.second[i][j] - shift*m.first[j])
			g.Cov[j][i] = g.Cov[i][j]
		}
	}
	g.Mean[polar.Bearing] = filter.WrapAngle(g.Mean[polar.Bearing])
	return g
}
