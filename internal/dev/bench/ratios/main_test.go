package main

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestTableDividesMedians(t *testing.T) {
	results := map[string]result{}
	collect(results, []byte(`cpu: any
BenchmarkStep-2   100   900.0 ns/op   0 B/op   0 allocs/op
BenchmarkStep-2   100   100.0 ns/op   0 B/op   0 allocs/op
BenchmarkStep-2   100   120.0 ns/op   0 B/op   0 allocs/op
BenchmarkTextbookTranscendentals   100   100 ns/op
BenchmarkStudy/cores=1-2   1   2000000 ns/op   9 B/op   7 allocs/op
BenchmarkStudy/cores=2-2   1   1034567 ns/op   9 B/op   8 allocs/op
`))
	var out strings.Builder
	if err := write(&out, results); err != nil {
		t.Fatal(err)
	}
	var got []string
	for line := range strings.Lines(out.String()) {
		if !strings.Contains(line, "not measured") {
			_, figures, _ := strings.Cut(line, "  ")
			got = append(got, strings.Join(strings.Fields(figures), " "))
		}
	}
	want := []string{"Time Baseline Ratio Target Allocations", "120ns 100ns 1.2 ≤ 1, MISSED 0", "1.03ms 2ms 0.517 ≤ 0.556, met 8"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
