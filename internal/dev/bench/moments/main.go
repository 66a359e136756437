// Moments measures the baseline for the generated kernels: the 69 raw moments
// of orders 1 to 4 from SymPy, compiled by gcc -O3.
//
// It checks that they are the numbers that generated.RawMoments gives, and
// prints the time as BenchmarkSymPyRawMoments, in the format of go test.
// Run it from the root of the module. $PYTHON and $CC choose the tools.
package main

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/logpolar-go/logpolar/generated"
	"github.com/logpolar-go/logpolar/internal/dev/highprec"
)

var (
	//go:embed baseline.py
	script []byte
	//go:embed c/driver.c
	driver []byte
)

func main() {
	reference := flag.String("reference", "testdata/moments.json", "the `file` with the priors")
	benchtime := flag.Duration("benchtime", time.Second, "how long each measurement runs")
	count := flag.Int("count", 1, "how many measurements to take")
	flag.Parse()
	if err := run(*reference, *benchtime, *count); err != nil {
		fmt.Fprintln(os.Stderr, "moments:", err)
		os.Exit(1)
	}
}

func run(reference string, benchtime time.Duration, count int) error {
	cases, err := highprec.Load(reference)
	if err != nil {
		return err
	}
	cases = highprec.Turning(cases)
	var priors []byte
	for _, c := range cases {
		if priors, err = binary.Append(priors, binary.NativeEndian, c.Prior); err != nil {
			return err
		}
	}

	dir, err := os.MkdirTemp("", "moments")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	program, err := build(dir)
	if err != nil {
		return err
	}

	for range count {
		output, err := pipe(priors, program, fmt.Sprint(benchtime.Seconds()))
		if err != nil {
			return err
		}
		r := bytes.NewReader(output)
		if err := compare(r, cases); err != nil {
			return err
		}
		var calls, nanoseconds, operations string
		if _, err := fmt.Fscan(r, &calls, &nanoseconds, &operations); err != nil {
			return fmt.Errorf("reading the time: %w", err)
		}
		fmt.Printf("BenchmarkSymPyRawMoments\t%s\t%s ns/op\t%s operations\n", calls, nanoseconds, operations)
	}
	return nil
}

// build derives and compiles the baseline in dir, and returns the program's path.
func build(dir string) (string, error) {
	source, err := pipe(script, cmp.Or(os.Getenv("PYTHON"), "python3"), "-")
	if err != nil {
		return "", fmt.Errorf("%w\nset PYTHON to an interpreter that has SymPy", err)
	}
	kernel, main, program := filepath.Join(dir, "kernel.c"), filepath.Join(dir, "driver.c"), filepath.Join(dir, "baseline.exe")
	if err := errors.Join(os.WriteFile(kernel, source, 0o666), os.WriteFile(main, driver, 0o666)); err != nil {
		return "", err
	}
	_, err = pipe(nil, cmp.Or(os.Getenv("CC"), "gcc"), "-O3", "-o", program, kernel, main, "-lm")
	return program, err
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
			if max(c.Error("raw", q, theirs), c.Error("raw", q, ours[i])) > 1e-6 {
				return fmt.Errorf("%s, order %v: SymPy gives %g and the kernel %g, for %g", c.Name, q, theirs, ours[i], c.Raw[q])
			}
		}
	}
	return nil
}

func pipe(input []byte, name string, args ...string) ([]byte, error) {
	cmd := exec.Command(name, args...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), os.Stderr
	output, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("running %s: %w", name, err)
	}
	return output, nil
}
