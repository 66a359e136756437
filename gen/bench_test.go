package gen_test

import (
	"fmt"
	"os"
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

// BenchmarkModels derives and prints each example's kernels, and all its cumulants to order 4, in Go.
func BenchmarkModels(b *testing.B) {
	for _, name := range []string{"radar", "unicycle", "cartesian", "turn3d"} {
		text, err := os.ReadFile("../cmd/momentgen/examples/" + name + ".model")
		if err != nil {
			b.Fatal(err)
		}
		m, err := gen.ParseModel(name, text)
		if err != nil {
			b.Fatal(err)
		}
		for _, r := range []gen.Request{{Model: m, Kernels: true}, {Model: m, MaxOrder: 4, Kind: gen.Cumulant}} {
			b.Run(fmt.Sprintf("%s/N=%d", name, r.MaxOrder), func(b *testing.B) {
				for b.Loop() {
					if _, err := gen.Generate(b.Context(), r); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
