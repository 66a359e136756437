package gen_test

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/logpolar-go/logpolar/gen"
)

// BenchmarkGenerate derives and prints every order up to N. The memory is all
// that the process has had from the system, so it covers the earlier rows too.
func BenchmarkGenerate(b *testing.B) {
	for _, n := range []int{5, 8} {
		for _, r := range []gen.Request{
			{Language: gen.Go, Kind: gen.Raw, Coords: gen.LPC},
			{Language: gen.C, Kind: gen.Raw, Coords: gen.LPC},
			{Language: gen.Python, Kind: gen.Raw, Coords: gen.LPC},
			{Language: gen.Go, Kind: gen.Central, Coords: gen.LPC},
			{Language: gen.Go, Kind: gen.Central, Coords: gen.MPC},
		} {
			r.MaxOrder = n
			b.Run(fmt.Sprintf("N=%d/%s/%s/%s", n, r.Language, r.Kind, r.Coords), func(b *testing.B) {
				for b.Loop() {
					if _, err := gen.Generate(b.Context(), r); err != nil {
						b.Fatal(err)
					}
				}
				var memory runtime.MemStats
				runtime.ReadMemStats(&memory)
				b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
			})
		}
	}
}
