package main

import (
	"context"
	"flag"
	"fmt"

	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

func simulateCommand() command {
	return command{
		name:    "simulate",
		summary: "write a simulated log, with the target's true track",
		details: `The log is the one that "track study" uses for the same seed and run.
In the families (all but paper, moderate and high), every run has its own
geometry. fused and coast have several observers, and still a still target.
To write a scenario of your own, start from a built-in one with -print.`,
		examples: []string{
			"track simulate -scenario moderate -seed 1 > moderate.csv",
			"track simulate -scenario harbour -run 17 -o harbour.csv",
			"track simulate -scenario moderate -print > mine.toml",
			"track simulate -scenario mine.toml",
		},
		setup: setupSimulate,
	}
}

func setupSimulate(flags *flag.FlagSet) action {
	chosen := declareScenario(flags)
	chosen.declareBias(flags)
	number := flags.Int("run", 1, "the run's `number`")
	printFile := flags.Bool("print", false, "write the built-in scenario's file instead of a log")
	output := addOutputFlags(flags)

	return func(_ context.Context, std stdio, _ []string) error {
		if err := output.check(std, chosen.name); err != nil {
			return err
		}
		source, err := chosen.load()
		if err != nil {
			return err
		}
		if *printFile {
			text, ok := scenario.Text(chosen.name)
			if !ok {
				return usageErrorf("-print needs -scenario paper, moderate or high")
			}
			return output.writeText(std.out, string(text))
		}
		if *number < 0 {
			return usageErrorf("-run must not be negative")
		}
		run := scenario.Overrides{Bias: chosen.bias}.Draw(source, chosen.seed, *number).Simulate(chosen.seed, *number)
		if err := output.write(std.out, run.WriteLog); err != nil {
			return err
		}
		fmt.Fprintf(std.err, "%d bearings. The scenario's assumptions for track run: %s\n", len(run.Observations), runFlags(run))
		return nil
	}
}

// runFlags returns the flags that give "track run" the run's settings.
func runFlags(run *scenario.Run) string {
	s := run.Settings
	text := fmt.Sprintf("-range %.6g -range-error %.6g", s.Range, s.RangeError)
	if s.Still {
		text += " -still"
	} else {
		text += fmt.Sprintf(" -vmax %.6g", s.MaxSpeed)
	}
	if !s.EstimateBearingNoise {
		text += fmt.Sprintf(" -sigma %.6g", units.Degrees(s.BearingNoise))
	}
	if !s.EstimateProcessNoise && !s.Still {
		text += fmt.Sprintf(" -q %.6g", s.ProcessNoise)
	}
	if s.BiasError > 0 {
		text += fmt.Sprintf(" -bias-error %.6g", units.Degrees(s.BiasError))
	}
	if len(run.Names) > 1 {
		text += " -fuse"
	}
	return text
}
