package main

import (
	"context"
	"flag"
	"fmt"
	"path/filepath"

	"github.com/logpolar-go/logpolar/internal/simulation/paper"
	"github.com/logpolar-go/logpolar/internal/util/progress"
)

func paperCommand() command {
	return command{
		name:    "paper",
		summary: "repeat the paper's experiments, and draw its figures",
		details: `Writes index.html, results.json and the figures as SVG files. The page shows
the paper's own values beside ours, and states what the paper leaves open.`,
		examples: []string{
			"track paper -o paper",
			"track paper -o paper -seed 7 -runs 1000",
		},
		setup: setupPaper,
	}
}

func setupPaper(flags *flag.FlagSet) action {
	var options paper.Options
	dir := flags.String("o", "paper", "the `folder` to write to")
	flags.Uint64Var(&options.Seed, "seed", 1, "seed of the random numbers")
	flags.IntVar(&options.Runs, "runs", 200, "the `number` of runs for each initial range error")

	return func(ctx context.Context, std stdio, _ []string) error {
		if options.Runs < 1 {
			return usageErrorf("-runs must be at least 1")
		}
		if *dir == "" || *dir == "-" {
			return usageErrorf("-o must name a folder")
		}
		if err := paper.Prepare(*dir); err != nil {
			return err
		}
		options.Progress = progress.New(std.err, "runs", options.Runs)
		results, err := paper.Reproduce(ctx, options)
		options.Progress.Close()
		if err != nil {
			return err
		}
		if err := results.Write(*dir); err != nil {
			return err
		}
		for _, finding := range results.Findings() {
			fmt.Fprintln(std.err, finding)
		}
		fmt.Fprintf(std.err, "Wrote %s and %s.\n", filepath.Join(*dir, paper.PageName), filepath.Join(*dir, paper.ResultsName))
		return nil
	}
}
