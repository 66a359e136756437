package lex

import (
	"encoding/csv"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"0", "-0.1", "123456789.012345", "0.30000000000000004", "1e-3", "1.", ".5", "1,5", "1,234.5", "0x10", "Inf", "--1"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		want, wantErr := strconv.ParseFloat(cell, 64)
		usual := wantErr == nil && strings.Trim(cell, "0123456789+-.eE") == "" && !strings.ContainsAny(cell, "xX_")
		for _, n := range []Numbers{{}, {Given: '.'}} {
			if got, err := n.Parse(cell, false); usual && (err != nil || got != want) || err == nil && (math.IsNaN(got) || math.IsInf(got, 0)) {
				t.Errorf("%q gives %v, %v; strconv gives %v, %v", cell, got, err, want, wantErr)
			}
		}
	})
}

func FuzzCells(f *testing.F) {
	f.Add(`a "b"`, "c,d\ne")
	f.Add("", `"`)
	f.Fuzz(func(t *testing.T, first, second string) {
		var row strings.Builder
		if err := csv.NewWriter(&row).WriteAll([][]string{{first, second}}); err != nil {
			t.Fatal(err)
		}
		got, err := SplitCells(nil, row.String(), ',')
		if strings.HasPrefix(first, "'") || strings.HasPrefix(second, "'") {
			return // A single quote opens a cell here, but not in encoding/csv.
		}
		if diff := cmp.Diff([]string{strings.TrimSpace(first), strings.TrimSpace(second)}, got); diff != "" || err != nil {
			t.Errorf("%q: %v\n%s", row.String(), err, diff)
		}
	})
}
