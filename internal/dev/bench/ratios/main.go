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
	"text/tabwriter"
	"time"
)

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
	rounds := flag.Int("rounds", 5, "how many rounds to run; the long benchmarks sit out every second one")
	only := flag.String("only", "", "run just the packages that match this `regexp`")
	flag.Parse()
	if err := run(*rounds, *only); err != nil {
		log.Fatal(err)
	}
}

func run(rounds int, only string) error {
	wanted, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "ratios")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)

	// A suite that fails, perhaps for want of a tool, is reported and dropped.
	results := map[string]result{}
	working := slices.DeleteFunc(slices.Clone(suites), func(s suite) bool { return !wanted.MatchString(s.pkg) })
	each := func(command func(suite, string) *exec.Cmd, briefOnly bool) {
		working = slices.DeleteFunc(working, func(s suite) bool {
			if briefOnly && s.benchtime > brief {
				return false
			}
			output, err := command(s, dir).CombinedOutput()
			if collect(results, output); err != nil {
				log.Printf("%s: %v\n%s", s.pkg, err, bytes.TrimSpace(output))
			}
			return err != nil
		})
	}
	each(suite.build, false)
	for round := range rounds {
		log.Printf("round %d of %d", round+1, rounds)
		each(suite.measure, round%2 == 1)
	}
	return write(os.Stdout, results)
}
