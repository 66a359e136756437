package main

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"
)

func TestPaperWritesPageAndResults(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "folder")
	track(t, "paper", "-o", dir, "-runs", "4").succeeds("M3 and M4 fall", "index.html")

	text := readFile(t, filepath.Join(dir, "results.json"))
	var results struct {
		Difference []float64            `json:"cfe_vs_ukf"`
		M3         []float64            `json:"m3"`
		M4         []float64            `json:"m4"`
		Sweep      []map[string]float64 `json:"range_error_sweep"`
	}
	if err := json.Unmarshal([]byte(text), &results); err != nil {
		t.Fatal(err)
	}
	if len(results.Difference) != 4 || len(results.M3) != 3 || len(results.M4) != 3 || len(results.Sweep) < 2 {
		t.Fatalf("results.json is incomplete:\n%s", text)
	}
	first, last := results.Sweep[0], results.Sweep[len(results.Sweep)-1]
	if first["range_error"] != 0.05 || last["range_error"] != 2 || !(first["mre"] > 0 && last["mre"] < 1 && first["m3"] > 0 && first["m4"] > 0) {
		t.Errorf("the sweep runs from %v to %v", first, last)
	}

	page := readFile(t, filepath.Join(dir, "index.html"))
	for _, name := range []string{"samples-near-mpc", "samples-far-lpc", "scenario", "turn-metrics", "sweep-mre", "sweep-m3", "sweep-m4"} {
		if !strings.Contains(page, readFile(t, filepath.Join(dir, "figures", name+".svg"))) {
			t.Errorf("the page lacks the figure %s", name)
		}
	}

	t.Setenv("GOMAXPROCS", "1")
	track(t, "paper", "-o", dir, "-runs", "4").succeeds()
	if readFile(t, filepath.Join(dir, "results.json")) != text {
		t.Error("one core gives other results")
	}
}

func TestPaperRefuses(t *testing.T) {
	track(t, "paper", "-runs", "0").exits(exitBadUsage, "-runs")
	track(t, "paper", "-o", "").exits(exitBadUsage, "-o")
	track(t, "paper", "-o", tempFile(t, "taken", "")).exits(exitBadData, "taken")
}
