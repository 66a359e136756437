package main

import (
	"context"
	"errors"
	"flag"
	"io"
	"strings"

	"github.com/logpolar-go/logpolar/internal/output/report"
	"github.com/logpolar-go/logpolar/internal/simulation/calibrate"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
	"github.com/logpolar-go/logpolar/internal/simulation/study"
	"github.com/logpolar-go/logpolar/internal/util/progress"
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
			"track study -scenario moderate -runs 200 -report moderate.html",
			"track study -scenario paper -range-error 1 -runs 20 -filter cfe",
			"track study -scenario random -withhold q,sigma -o random.json",
			"track study -scenario coast -bias-error 3",
			"track study -scenario high -first-run 101 -runs 100 -format runs",
		},
		setup: func(flags *flag.FlagSet) action { return declareStudy(flags).run },
	}
}

type studyFlags struct {
	plan       study.Plan
	scenario   *scenarioFlags
	withhold   []string
	thresholds string
	output     *outputFlags
}

func declareStudy(flags *flag.FlagSet) *studyFlags {
	f := &studyFlags{scenario: declareScenario(flags), output: addOutputFlags(flags)}
	listFlag(flags, &f.plan.Estimators, "filter", "the estimators to compare, as a `list` (default: those of "+strings.Join(study.Names(), ",")+" that can follow the scenario)")
	f.scenario.declareBias(flags)
	flags.IntVar(&f.plan.Runs, "runs", 100, "the `number` of runs")
	flags.IntVar(&f.plan.FirstRun, "first-run", 1, "the `number` of the first run, to split a study")
	flags.Func("range-error", "relative error `δr` of the first guess, in place of the scenario's", func(text string) (err error) {
		f.plan.Overrides.RangeError, err = scenario.ParseRangeError(text)
		return err
	})
	listFlag(flags, &f.withhold, "withhold", "noise levels that the estimators are not told, as a `list`: q, sigma, bias")
	flags.BoolVar(&f.plan.Smooth, "smooth", false, "score each row as estimated from the whole run")
	flags.StringVar(&f.thresholds, "thresholds", "", "a `file` from track calibrate, in place of the default thresholds")
	flags.StringVar(&f.output.format, "format", "", "the output's `format`: table, csv or json; or times or runs, which are CSV with a row for each\n"+
		"(default: by the name after -o, or table)")
	flags.StringVar(&f.output.report, "report", "", "draw the study in this HTML `file`")
	declareCores(flags, &f.plan.Cores)
	return f
}

func (f *studyFlags) run(ctx context.Context, std stdio, _ []string) error {
	write, err := formats[func(*study.Result, io.Writer) error]{
		{"table", (*study.Result).WriteTable},
		{"csv", (*study.Result).WriteCSV},
		{"json", writeJSON[*study.Result]},
		{"times", (*study.Result).WriteTimesCSV},
		{"runs", (*study.Result).WriteRunsCSV},
	}.choose(std, f.output)
	if err != nil {
		return err
	}
	inputs := []string{f.scenario.name, f.thresholds}
	if err := f.output.check(std, inputs...); err != nil {
		return usageError{err}
	}
	plan, err := f.completePlan()
	if err != nil {
		return err
	}

	// The file is opened first, so that a bad path does not cost a study.
	var result *study.Result
	err = f.output.write(std.out, func(w io.Writer) error {
		plan.Progress = progress.New(std.err, "runs", plan.Runs)
		result, err = study.Run(ctx, plan)
		plan.Progress.Close()
		if err != nil {
			return err
		}
		return write(result, w)
	})
	if f.output.report == "" || err != nil && !isClosedPipe(err) {
		return err
	}
	return report.WriteStudy(f.output.report, result, inputs)
}

// completePlan checks the flags, and reads the files that they name.
func (f *studyFlags) completePlan() (plan study.Plan, err error) {
	plan = f.plan
	plan.Name, plan.Seed = f.scenario.name, f.scenario.seed
	plan.Overrides.Bias = f.scenario.bias
	for _, name := range f.withhold {
		switch name {
		case "q":
			plan.Overrides.WithholdProcessNoise = true
		case "sigma":
			plan.Overrides.WithholdBearingNoise = true
		case "bias":
			plan.Overrides.WithholdBias = true
		default:
			return plan, usageErrorf("cannot withhold %q: choose from q, sigma, bias", name)
		}
	}
	if err := plan.Validate(); err != nil {
		return plan, usageError{err}
	}
	if f.thresholds != "" {
		limits, err := calibrate.ReadThresholds(f.thresholds)
		if err != nil {
			return plan, err
		}
		plan.Thresholds = &limits
	}
	plan.Source, err = f.scenario.load()
	return plan, err
}

// listFlag declares a list of names with commas between. A repeated flag adds to it.
func listFlag(flags *flag.FlagSet, list *[]string, name, usage string) {
	flags.Func(name, usage, func(text string) error {
		names := strings.Fields(strings.ReplaceAll(strings.ToLower(text), ",", " "))
		if len(names) == 0 {
			return errors.New("the list is empty")
		}
		*list = append(*list, names...)
		return nil
	})
}
