// Moments measures the baselines for the generated kernels: the 69 raw moments
// of orders 1 to 4 from SymPy, compiled by gcc for one prior at a time, and
// vectorised across 1,000.
//
// It checks that they are the numbers that generated.RawMoments gives, and
// prints the times for one prior as BenchmarkSymPy, in the format of go test.
// Run it from the root of the module. $PYTHON and $CC choose the tools.
package main

import (
	"bytes"
	"encoding/binary"
	"flag"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/logpolar-go/logpolar/generated"
	"github.com/logpolar-go/logpolar/internal/dev/highprec"
)

func main() {
	reference := flag.String("reference", "testdata/moments.json", "the `file` with the priors")
	benchtime := flag.Duration("benchtime", time.Second, "how long each measurement runs")
	keep := flag.String("keep", "", "a `folder` that keeps the programs from one run to the next")
	flag.Parse()
	if err := run(*reference, *keep, *benchtime); err != nil {
		fmt.Fprintln(os.Stderr, "moments:", err)
		os.Exit(1)
	}
}

func run(reference, dir string, benchtime time.Duration) error {
	cases, err := highprec.Load(reference)
	if err != nil {
		return err
	}
	if dir == "" {
		if dir, err = os.MkdirTemp("", "moments"); err != nil {
			return err
		}
		defer os.RemoveAll(dir)
	}
	for _, p := range peers() {
		if err := p.measure(dir, highprec.Turning(cases), benchtime); err != nil {
			return err
		}
	}
	return nil
}

func (p peer) measure(dir string, cases []highprec.Case, benchtime time.Duration) error {
	program, err := p.build(dir)
	if err != nil {
		return err
	}
	var priors []byte
	for _, c := range cases {
		if priors, err = binary.Append(priors, binary.NativeEndian, c.Prior); err != nil {
			return err
		}
	}
	output, err := pipe(priors, program, fmt.Sprint(benchtime.Seconds()))
	if err != nil {
		return err
	}
	r := bytes.NewReader(output)
	if err := compare(r, cases); err != nil {
		return fmt.Errorf("the %s peer: %w", p.name, err)
	}
	var count, nanoseconds string
	if _, err := fmt.Fscan(r, &count, &nanoseconds); err != nil {
		return fmt.Errorf("reading the time: %w", err)
	}
	fmt.Printf("BenchmarkSymPy/%s\t%s\t%s ns/op\n", p.name, count, nanoseconds)
	return nil
}

// compare reads the baseline's moments, and checks them against the generated kernel.
func compare(r io.Reader, cases []highprec.Case) error {
	for _, c := range cases {
		ours := generated.RawMoments(c.DV, c.Mu, c.Sigma)
		for i, q := range highprec.Orders(1, 4) {
			var theirs float64
			if _, err := fmt.Fscan(r, &theirs); err != nil {
				return fmt.Errorf("reading the moments: %w", err)
			}
			if !(max(c.Error("raw", q, theirs), c.Error("raw", q, ours[i])) <= 1e-6) {
				return fmt.Errorf("%s, order %v: SymPy gives %g and the kernel %g, for %g", c.Name, q, theirs, ours[i], c.Raw[q])
			}
		}
	}
	return nil
}
