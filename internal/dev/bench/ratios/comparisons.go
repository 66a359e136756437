package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// A comparison divides one benchmark's time by another's.
type comparison struct {
	what, benchmark, baseline string
	most                      float64 // the target; 0 if there is none
}

var comparisons = []comparison{
	{"filter.NonGaussianity / SymPy's 69 raw moments in C", "NonGaussianity", "SymPy/scalar", 1},
	{"generated.RawMoments / the same", "RawMoments", "SymPy/scalar", 1},
	{"batch.RawMoments / SymPy's C vectorised, both with AVX2", "Batch/RawMoments/packed/AVX2", "SymPy/AVX2", 1},
	{"the same, on separately made slices", "Batch/RawMoments/separate/AVX2", "SymPy/AVX2", 1},
	{"batch.Metrics with AVX2 / the same", "Batch/Metrics/separate/AVX2", "SymPy/AVX2", 1.1},
	{"batch.RawMoments / SymPy's C vectorised, both with AVX-512", "Batch/RawMoments/packed/AVX512", "SymPy/AVX512", 1},
	{"the same, on separately made slices", "Batch/RawMoments/separate/AVX512", "SymPy/AVX512", 1},
	{"batch.Metrics with AVX-512 / the same", "Batch/Metrics/separate/AVX512", "SymPy/AVX512", 1.1},
	{"batch.RawMoments in plain Go / generated.RawMoments", "Batch/RawMoments/packed/Go", "RawMoments", 0},
	{"radar's batch Transform / its scalar one, on 1,000 plots", "Plots/batch", "Plots/scalar", 1 / 2.5},
	{"the radar model's Transform / an unscented transform", "Transform/radar/exact", "Transform/radar/unscented", 1},
	{"the unicycle model's Transform / an unscented transform", "Transform/unicycle/exact", "Transform/unicycle/unscented", 1},
	{"the cartesian model's Transform / an unscented transform", "Transform/cartesian/exact", "Transform/cartesian/unscented", 1},
	{"the turn3d model's Transform / an unscented transform", "Transform/turn3d/exact", "Transform/turn3d/unscented", 1},
	{"CFE-UKF step / a textbook step's 17 transcendental calls", "Step", "TextbookTranscendentals", 1},
	{"CFE-UKF step / UKF on gonum/mat", "Step", "GonumStep", 0},
	{"CFE-UKF step / UKF in NumPy", "Step", "NumPyStep", 0},
	{"auto / cfe, on the paper's scenario", "Paper/auto", "Paper/cfe", 10},
	{"the same, with auto estimating both noises", "Paper/auto-estimating", "Paper/cfe", 0},
	{"a fused bearing / a single ship's", "Bearing/fused", "Bearing/single", 2},
	{"track study on two cores / on one", "Study/cores=2", "Study/cores=1", 1 / 1.8},
	{"track run on a million rows / encoding/csv and strconv", "RunMillion", "RunMillionBaseline", 1.5},
	{"track fix on 5,000 fixes / on 500", "FixScaling/5000", "FixScaling/500", 12},
}

// A suite is some of a package's benchmarks or, if it names none, a command that prints its own.
type suite struct {
	pkg, benchmarks string
	benchtime       time.Duration
}

const brief = 150 * time.Millisecond

var suites = []suite{
	{"./internal/dev/bench/moments", "", brief},
	{"./generated", "RawMoments", brief},
	{"./generated/batch", "Batch/(RawMoments|Metrics)", brief},
	{"./internal/dev/models/radar", "Plots", brief},
	{"./internal/dev/models", "Transform", brief},
	{"./filter", "(NonGaussianity|Step|TextbookTranscendentals)", brief},
	{"./internal/dev/bench/step", "(GonumStep|NumPyStep)", brief},
	{"./filter/auto", "Paper|Bearing", time.Second},
	{"./internal/simulation/study", "Study", time.Second},
	{"./cmd/track", "(RunMillion|RunMillionBaseline|FixScaling)", time.Second},
}

func (s suite) program(dir string) string {
	return filepath.Join(dir, strings.ReplaceAll(s.pkg, "/", "-")+".exe")
}

func (s suite) build(dir string) *exec.Cmd {
	if s.benchmarks == "" {
		return exec.Command("go", "build", "-o", s.program(dir), s.pkg)
	}
	return exec.Command("go", "test", "-c", "-o", s.program(dir), s.pkg)
}

func (s suite) measure(dir string) *exec.Cmd {
	if s.benchmarks == "" {
		return exec.Command(s.program(dir), "-keep", dir, "-benchtime", s.benchtime.String())
	}
	pattern := "^Benchmark" + strings.ReplaceAll(s.benchmarks, "/", "$/^") + "$"
	cmd := exec.Command(s.program(dir), "-test.run=^$", "-test.benchmem", "-test.bench", pattern, "-test.benchtime", s.benchtime.String())
	cmd.Dir = s.pkg
	return cmd
}
