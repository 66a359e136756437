package main

import (
	"context"
	"flag"
	"io"
	"strings"

	"github.com/logpolar-go/logpolar/internal/progress"
	"github.com/logpolar-go/logpolar/internal/scenario"
	"github.com/logpolar-go/logpolar/internal/study"
	"github.com/logpolar-go/logpolar/internal/thresholds"
)

func studyCommand() command {
	return command{
		name:    "study",
		summary: "compare estimators on simulated runs, beside the accuracy bound",
		details: `Every estimator sees the same runs. "batch" is a least-squares fit of a
straight-running target to the whole log, and "bound" the posterior Cramér-Rao
bound. A track is lost if its estimator fails, or it ends further from the
target than a quarter of the range. No run is dropped from any figure.`,
		examples: []string{
			"track study -scenario moderate -runs 200",
			"track study -scenario paper -range-error 1 -runs 20 -filter cfe",
			"track study -scenario random -withhold q,sigma -format json -o random.json",
			"track study -scenario high -first-run 101 -runs 100 -format runs",
		},
		setup: setupStudy,
	}
}

func setupStudy(flags *flag.FlagSet) action {
	var plan study.Plan
	chosen := declareScenario(flags)
	filters := flags.String("filter", strings.Join(study.Names(), ","), "the estimators to compare, as a `list`")
	flags.IntVar(&plan.Runs, "runs", 100, "the `number` of runs")
	flags.IntVar(&plan.FirstRun, "first-run", 1, "the `number` of the first run, to split a study")
	flags.Float64Var(&plan.Overrides.RangeError, "range-error", 0, "relative error `δr` of the first guess, in place of the scenario's")
	withhold := flags.String("withhold", "", "noise levels that the estimators are not told, as a `list`: q, sigma")
	thresholdsPath := flags.String("thresholds", "", "a `file` from track calibrate, in place of the default thresholds")
	format := flags.String("format", "table", "the output's `form`: table, csv, json, or CSV by times or by runs")
	declareCores(flags, &plan.Cores)
	output := declareOutput(flags)

	return func(ctx context.Context, std stdio, _ []string) (err error) {
		write := studyWriter(*format)
		if write == nil {
			return usageErrorf("unknown -format %q: choose from table, csv, json, times, runs", *format)
		}
		if e := plan.Overrides.RangeError; given(flags, "range-error") && !(e >= scenario.MinRangeError && e <= scenario.MaxRangeError) {
			return usageErrorf("-range-error must be from %g to %d", scenario.MinRangeError, scenario.MaxRangeError)
		}
		if err := parseWithheld(*withhold, &plan.Overrides); err != nil {
			return err
		}
		if plan.Estimators = splitList(*filters); len(plan.Estimators) == 0 {
			return usageErrorf("-filter names no estimator")
		}
		if err := plan.Validate(); err != nil {
			return usageError{err}
		}
		if *thresholdsPath != "" {
			limits, err := thresholds.Read(*thresholdsPath)
			if err != nil {
				return err
			}
			plan.Thresholds = &limits
		}
		plan.Name, plan.Seed = chosen.name, chosen.seed
		if plan.Source, err = chosen.load(*output); err != nil {
			return err
		}

		// The file is opened first, so that a bad path does not cost a study.
		return writeOutput(*output, std.out, func(w io.Writer) error {
			plan.Progress = progress.New(std.err, "runs", plan.Runs)
			result, err := study.Run(ctx, plan)
			plan.Progress.Close()
			if err != nil {
				return err
			}
			return write(result, w)
		})
	}
}

func studyWriter(format string) func(*study.Result, io.Writer) error {
	return map[string]func(*study.Result, io.Writer) error{
		"table": (*study.Result).WriteTable,
		"csv":   (*study.Result).WriteCSV,
		"json":  (*study.Result).WriteJSON,
		"times": (*study.Result).WriteTimesCSV,
		"runs":  (*study.Result).WriteRunsCSV,
	}[strings.ToLower(format)]
}

func parseWithheld(list string, overrides *scenario.Overrides) error {
	for _, name := range splitList(list) {
		switch name {
		case "q":
			overrides.WithholdProcessNoise = true
		case "sigma":
			overrides.WithholdBearingNoise = true
		default:
			return usageErrorf("cannot withhold %q: choose from q, sigma", name)
		}
	}
	return nil
}

func splitList(list string) []string {
	return strings.Fields(strings.ReplaceAll(strings.ToLower(list), ",", " "))
}

func declareCores(flags *flag.FlagSet, cores *int) {
	flags.IntVar(cores, "cores", 0, "the most cores to use, as a `number`; 0 means all")
}
