package main

import (
	"context"
	"errors"
	"flag"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/logpolar-go/logpolar/internal/simulation/calibrate"
	"github.com/logpolar-go/logpolar/internal/util/progress"
)

func calibrateCommand() command {
	return command{
		name:    "calibrate",
		summary: "find the metrics' thresholds, and the largest δr, for a wanted range error",
		details: `The CFE-UKF tracks each run with δr from 0.05 to 2. A case is bad if the mean
range error at the end of the second leg is above the wanted one. Each threshold
is fitted to tell bad cases from good by the metric of the first turn, and its
misses and false alarms are counted on as many other runs.`,
		examples: []string{
			"track calibrate -scenario paper -error 5%",
			"track calibrate -scenario random -error 10% -miss 5% -o thresholds.toml",
		},
		setup: setupCalibrate,
	}
}

func setupCalibrate(flags *flag.FlagSet) action {
	plan := calibrate.Plan{Wanted: 0.05}
	chosen := declareScenario(flags)
	flags.Var((*share)(&plan.Wanted), "error", "the wanted mean range error, as a `share` of the initial range")
	flags.Var((*share)(&plan.Miss), "miss", "the largest `share` of bad cases to miss; without it, misses and false alarms weigh the same")
	flags.IntVar(&plan.Runs, "runs", 100, "the `number` of runs to fit; as many again are held out")
	format := flags.String("format", "table", "the `format` of standard output: table or json")
	var output outputFlags
	flags.StringVar(&output.path, "o", "", "save the thresholds in this TOML `file`, for track run -thresholds")
	declareCores(flags, &plan.Cores)

	return func(ctx context.Context, std stdio, _ []string) error {
		write, err := formats[func(*calibrate.Result, io.Writer) error]{
			{"table", (*calibrate.Result).WriteTable},
			{"json", writeJSON[*calibrate.Result]},
		}.choose(std, &outputFlags{format: *format})
		switch {
		case err != nil:
			return err
		case extension(output.path) == "json", output.path == "-" && given(flags, "format"):
			return usageErrorf("-o saves the thresholds, which are always TOML; for JSON, give -format json and redirect standard output")
		case given(flags, "miss") && plan.Miss == 0:
			return usageErrorf("-miss must be above 0")
		case output.path == "-":
			write = (*calibrate.Result).WriteThresholds
		}
		if err := plan.Validate(); err != nil {
			return usageError{err}
		}
		plan.Name, plan.Seed = chosen.name, chosen.seed
		if err := output.check(std, chosen.name); err != nil {
			return err
		}
		if plan.Source, err = chosen.load(); err != nil {
			return err
		}

		// The file is opened first, so that a bad path does not cost a calibration.
		var result *calibrate.Result
		err = output.write(io.Discard, func(file io.Writer) error {
			plan.Progress = progress.New(std.err, "cases", plan.Cases())
			defer plan.Progress.Close()
			if result, err = calibrate.Run(ctx, plan); err != nil {
				return err
			}
			return result.WriteThresholds(file)
		})
		if err != nil {
			return err
		}
		return write(result, std.out)
	}
}

// A share is a flag.Value written as 0.05 or 5%.
type share float64

func (s share) String() string { return strconv.FormatFloat(100*float64(s), 'g', 6, 64) + "%" }

func (s *share) Set(text string) error {
	number, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	x, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if err != nil || math.IsInf(x, 0) || !(x >= 0) || !percent && x >= 1 {
		return errors.New("want a share such as 0.05 or 5%")
	}
	if percent {
		x /= 100
	}
	*s = share(x)
	return nil
}
