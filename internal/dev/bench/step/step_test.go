package step

import (
	"bytes"
	stdcmp "cmp"
	"encoding/json"
	"os"
	"os/exec"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/dev/testenv"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
)

// state is a Gaussian in the baselines' order.
type state struct{ Mean, Cov []float64 }

func stateOf(g filter.Gaussian) (s state) {
	order := [size]int{1, 2, 0, 3}
	for _, i := range order {
		s.Mean = append(s.Mean, g.Mean[i])
		for _, j := range order {
			s.Cov = append(s.Cov, g.Cov[i][j])
		}
	}
	return s
}

// A leg is a baseline's work.
type leg struct {
	state
	Step, ProcessNoise, Noise float64
	Bearings                  []float64
	Repeats                   int
}

// firstLeg returns the start of the paper's scenario, and the state in which
// the library ends it.
func firstLeg(tb testing.TB) (leg, state) {
	s := scenario.Paper()
	run := s.Simulate(1, 1)
	c, observations := run.Settings.Config, run.Observations[:700]
	tracker, err := filter.NewCFE(c)
	if err != nil {
		tb.Fatal(err)
	}
	l := leg{state: stateOf(c.Start(observations[0])), Step: s.Step, ProcessNoise: c.ProcessNoise, Noise: c.BearingNoise, Repeats: 1}
	var e filter.Estimate
	for i, o := range observations {
		if e, err = tracker.Update(o); err != nil {
			tb.Fatal(err)
		}
		if i > 0 {
			l.Bearings = append(l.Bearings, o.Bearing)
		}
	}
	return l, stateOf(e.State)
}

func checkSame(tb testing.TB, want, got state) {
	tb.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-7, 0)); diff != "" {
		tb.Fatalf("the baseline differs from the library:\n%s", diff)
	}
}

func runGonum(l leg) state {
	f := newGonumUKF(slices.Clone(l.Mean), slices.Clone(l.Cov))
	for _, measured := range l.Bearings {
		f.predict(l.Step, l.ProcessNoise)
		f.update(measured, l.Noise)
	}
	end := state{Mean: f.mean.RawVector().Data}
	for i := range size * size {
		end.Cov = append(end.Cov, f.cov.At(i/size, i%size))
	}
	return end
}

// runNumPy returns the final state and the seconds that a step took. The
// variable PYTHON names the interpreter.
func runNumPy(tb testing.TB, l leg) (state, float64) {
	python := stdcmp.Or(os.Getenv("PYTHON"), "python3")
	if err := exec.Command(python, "-c", "import numpy").Run(); err != nil {
		testenv.Missing(tb, "%s with NumPy is not installed: %v", python, err)
	}
	input, err := json.Marshal(l)
	if err != nil {
		tb.Fatal(err)
	}
	command := exec.Command(python, "ukf.py")
	command.Stdin, command.Stderr = bytes.NewReader(input), os.Stderr
	output, err := command.Output()
	if err != nil {
		tb.Fatal(err)
	}
	var result struct {
		state
		Seconds float64
	}
	if err := json.Unmarshal(output, &result); err != nil {
		tb.Fatal(err)
	}
	return result.state, result.Seconds
}

func TestGonumGivesTheSameNumbers(t *testing.T) {
	l, want := firstLeg(t)
	checkSame(t, want, runGonum(l))
}

func TestNumPyGivesTheSameNumbers(t *testing.T) {
	l, want := firstLeg(t)
	got, _ := runNumPy(t, l)
	checkSame(t, want, got)
}

func BenchmarkGonumStep(b *testing.B) {
	l, _ := firstLeg(b)
	for b.Loop() {
		runGonum(l)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(l.Bearings)), "ns/op")
}

// Python times itself, so that its start-up does not count.
func BenchmarkNumPyStep(b *testing.B) {
	l, want := firstLeg(b)
	l.Repeats = 20
	var fastest float64
	for b.Loop() {
		got, seconds := runNumPy(b, l)
		checkSame(b, want, got)
		fastest = min(stdcmp.Or(fastest, seconds), seconds)
	}
	b.ReportMetric(fastest*1e9, "ns/op")
}
