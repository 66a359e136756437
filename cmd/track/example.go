package main

import (
	"context"
	_ "embed"
	"flag"
)

var (
	// exampleLog is a copy of testdata/example.csv, which embed cannot reach.
	//
	//go:embed examples/ship.csv
	exampleLog string

	//go:embed examples/collars.csv
	exampleCollars string
)

func exampleCommand() command {
	return command{
		name:     "example",
		operands: "ship|collars",
		summary:  "print a built-in log, to look at or to edit",
		details: `Both are simulated. "ship" is a moving contact, for "track run". "collars" is
hand-held bearings on radio collars, for "track fix".`,
		examples: []string{"track example ship > ship.csv", "track example collars -o collars.csv"},
		setup:    setupExample,
	}
}

func setupExample(flags *flag.FlagSet) action {
	output := addOutputFlags(flags)
	return func(_ context.Context, std stdio, operands []string) error {
		logs := map[string]string{"ship": exampleLog, "collars": exampleCollars}
		if len(operands) != 1 || logs[operands[0]] == "" {
			return usageErrorf("name one example: ship or collars")
		}
		return output.writeText(std.out, logs[operands[0]])
	}
}
