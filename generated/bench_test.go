package generated_test

import (
	"testing"

	"github.com/logpolar-go/logpolar/generated"
	"github.com/logpolar-go/logpolar/internal/dev/highprec"
)

// rotate calls f on each turning reference case in turn, as the SymPy baseline does.
func rotate(b *testing.B, f func(*highprec.Prior)) {
	cases := highprec.Turning(reference(b))
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		if i == len(cases) {
			i = 0
		}
		f(&cases[i].Prior)
	}
}

func BenchmarkRawMoments(b *testing.B) {
	rotate(b, func(p *highprec.Prior) { generated.RawMoments(p.DV, p.Mu, p.Sigma) })
}

func BenchmarkMeanCovariance(b *testing.B) {
	rotate(b, func(p *highprec.Prior) { generated.MeanCovariance(p.DV, p.Mu, p.Sigma) })
}

func BenchmarkCumulants(b *testing.B) {
	rotate(b, func(p *highprec.Prior) { generated.Cumulants(p.DV, p.Mu, p.Sigma) })
}

func BenchmarkMetrics(b *testing.B) {
	rotate(b, func(p *highprec.Prior) { generated.Metrics(p.DV, p.Mu, p.Sigma) })
}
