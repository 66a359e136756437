// Ratios runs each benchmark beside its baseline, and prints the ratios with
// their targets. Run it from the module's root, as "make bench" does.
//
// The benchmarks take turns for several rounds, and each one's median counts,
// so that a passing load on the machine cannot favour one side.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"
)

// A comparison divides one benchmark's time by another's.
type comparison struct {
	what, benchmark, baseline string
	most                      float64 // the target; 0 if there is none
}

var comparisons = []comparison{
	{"filter.NonGaussianity / SymPy's 69 raw moments in C", "NonGaussianity", "SymPyRawMoments", 1},
	{"generated.RawMoments / the same", "RawMoments", "SymPyRawMoments", 1},
	{"CFE-UKF step / a textbook step's 17 transcendental calls", "Step", "TextbookTranscendentals", 1.5},
	{"CFE-UKF step / UKF on gonum/mat", "Step", "GonumStep", 0},
	{"CFE-UKF step / UKF in NumPy", "Step", "NumPyStep", 0},
	{"auto / cfe, on the paper's scenario", "Paper/auto", "Paper/cfe", 10},
	{"the same, with auto estimating both noises", "Paper/auto-estimating", "Paper/cfe", 0},
	{"track study on two cores / on one", "Study/cores=2", "Study/cores=1", 1 / 1.8},
	{"track run on a million rows / encoding/csv and strconv", "RunMillion", "RunMillionBaseline", 1.5},
}

// commands are the arguments to go that print those benchmarks.
var commands = [][]string{
	{"run", "./internal/dev/bench/moments"},
	goTest("./generated", "RawMoments"),
	goTest("./filter", "NonGaussianity|Step|TextbookTranscendentals"),
	goTest("./internal/dev/bench/step", "GonumStep|NumPyStep"),
	goTest("./filter/auto", "Paper"),
	goTest("./internal/simulation/study", "Study"),
	goTest("./cmd/track", "RunMillion|RunMillionBaseline"),
}

func goTest(pkg, names string) []string {
	return []string{"test", "-run", "^$", "-benchmem", "-bench", "^Benchmark(" + names + ")$", pkg}
}

// A result holds one benchmark's times, in nanoseconds, and its allocations.
type result struct {
	times       []float64
	allocations string
}

func (r result) median() float64 { return slices.Sorted(slices.Values(r.times))[len(r.times)/2] }

var resultLine = regexp.MustCompile(`(?m)^Benchmark(\S+?)(?:-\d+)?\s+\d+\s+([\d.]+) ns/op(?:.*\s(\d+) allocs/op)?`)

func collect(results map[string]result, output []byte) {
	for _, match := range resultLine.FindAllSubmatch(output, -1) {
		if ns, err := strconv.ParseFloat(string(match[2]), 64); err == nil {
			name := string(match[1])
			results[name] = result{append(results[name].times, ns), string(match[3])}
		}
	}
}

func write(out io.Writer, results map[string]result) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "Comparison\tTime\tBaseline\tRatio\tTarget\tAllocations")
	for _, c := range comparisons {
		own, base := results[c.benchmark], results[c.baseline]
		if own.times == nil || base.times == nil {
			fmt.Fprintf(table, "%s\t-\t-\tnot measured\t\t\n", c.what)
			continue
		}
		ratio, target := own.median()/base.median(), "-"
		switch {
		case ratio <= c.most:
			target = fmt.Sprintf("≤ %.3g, met", c.most)
		case c.most > 0:
			target = fmt.Sprintf("≤ %.3g, MISSED", c.most)
		}
		fmt.Fprintf(table, "%s\t%v\t%v\t%.3g\t%s\t%s\n", c.what, duration(own.median()), duration(base.median()), ratio, target, own.allocations)
	}
	return table.Flush()
}

// duration rounds a time in nanoseconds to three digits.
func duration(ns float64) time.Duration {
	unit := time.Duration(1)
	for float64(1000*unit) <= ns {
		unit *= 10
	}
	return time.Duration(ns).Round(unit)
}

func main() {
	log.SetFlags(0)
	rounds := flag.Int("rounds", 5, "how many times to run each benchmark")
	flag.Parse()

	results, broken := map[string]result{}, map[int]bool{}
	for round := range *rounds {
		log.Printf("round %d of %d", round+1, *rounds)
		for i, arguments := range commands {
			if broken[i] {
				continue
			}
			output, err := exec.Command("go", arguments...).CombinedOutput()
			if broken[i] = err != nil; broken[i] {
				log.Printf("go %s: %v\n%s", strings.Join(arguments, " "), err, bytes.TrimSpace(output))
			}
			collect(results, output)
		}
	}
	if err := write(os.Stdout, results); err != nil {
		log.Fatal(err)
	}
}
