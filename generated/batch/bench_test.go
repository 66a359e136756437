package batch_test

import (
	"testing"

	"github.com/logpolar-go/logpolar/internal/dev/highprec"
)

// BenchmarkBatch gives the time for each of 1,000 priors, which are the turning
// reference cases in rotation, as for the SymPy baseline.
//
// Packed slices are cut from one array, as the baseline's are. Separate ones all
// start at the same place in a page, and so compete for one set of the cache.
func BenchmarkBatch(b *testing.B) {
	cases := highprec.Turning(reference(b))
	priors := make([]highprec.Prior, 1000)
	for i := range priors {
		priors[i] = cases[i%len(cases)].Prior
	}
	for _, k := range kernels {
		array := plainSlice((16 + k.results) * len(priors))
		packedSlice := func(n int) (s []float64) {
			s, array = array[:n], array[n:]
			return s
		}
		measure := func(name string, newSlice func(int) []float64) {
			in, out := k.arrange(priors, newSlice)
			run := func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if err := k.batch(in, out); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(priors)), "ns/op")
			}
			b.Run(k.name+"/"+name, func(b *testing.B) { onEveryPath(b, run) })
		}
		measure("packed", packedSlice)
		measure("separate", plainSlice)
	}
}
