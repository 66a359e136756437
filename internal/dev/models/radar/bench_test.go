package radar

import (
	"math/rand/v2"
	"testing"
)

// BenchmarkPlots converts 1,000 plots, one at a time and all at once.
func BenchmarkPlots(b *testing.B) {
	const n = 1000
	var in Priors
	var mean [2][]float64
	var cov, cross [2][2][]float64
	for _, pair := range []*[2][]float64{&in.Mu, &in.Sigma[0], &in.Sigma[1], &mean, &cov[0], &cov[1], &cross[0], &cross[1]} {
		*pair = [2][]float64{make([]float64, n), make([]float64, n)}
	}
	plots := make([]struct {
		mu, mean          [2]float64
		sigma, cov, cross [2][2]float64
	}, n)
	r := rand.New(rand.NewPCG(1, 1))
	for i := range plots {
		p := &plots[i]
		p.mu, p.sigma = [2]float64{1e5 * r.Float64(), 6.28 * r.Float64()}, [2][2]float64{{400, 0}, {0, 1e-3 * r.Float64()}}
		in.Mu[0][i], in.Mu[1][i], in.Sigma[0][0][i], in.Sigma[1][1][i] = p.mu[0], p.mu[1], p.sigma[0][0], p.sigma[1][1]
	}

	b.Run("scalar", func(b *testing.B) {
		for b.Loop() {
			for i := range plots {
				p := &plots[i]
				p.mean, p.cov, p.cross = Transform(p.mu, p.sigma)
			}
		}
	})
	b.Run("batch", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			if err := BatchTransform(&in, &mean, &cov, &cross); err != nil {
				b.Fatal(err)
			}
		}
	})
}
