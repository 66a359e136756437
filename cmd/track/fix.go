package main

import (
	"context"
	"errors"
	"flag"
	"io"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/filter/fix"
	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/output/report"
	"github.com/logpolar-go/logpolar/internal/output/results"
	"github.com/logpolar-go/logpolar/internal/output/summary"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
	"github.com/logpolar-go/logpolar/internal/tracking/survey"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

func fixCommand() command {
	return command{
		name:     "fix",
		operands: "FILE...",
		summary:  "find where still targets are, from bearings taken at several places",
		details: `It writes one row for each group of bearings, whoever took them: the place, and
the radius that holds the target 95 times in 100. A table needs the observer's
place and the bearing; times are optional, and a bad row is left out:

  Date,Collar,Easting,Northing,Azimuth
  sensor,lat,lon,bearing

With true_x and true_y, or true_lat and true_lon, the summary measures the noise.

The fixes go to standard output, and a summary to standard error.`,
		examples: []string{
			"track fix -example",
			"track fix -group Date,Collar -sigma 15 -report season.html season.csv",
			"track fix -group station -o whales.geojson sonobuoys.csv",
		},
		setup: setupFix,
	}
}

// fixOptions holds the flags of track fix, which are mostly those of track run.
type fixOptions struct{ runOptions }

func setupFix(flags *flag.FlagSet) action {
	f := &fixOptions{runOptions{input: addInputFlags(flags), tracker: &trackerFlags{flags: flags, name: estimator.Default}, output: addOutputFlags(flags)}}
	f.input.options.Field = true
	flags.Func("group", "the `titles` of the columns that together name one fix, as in Date,Collar (default: the contact, or the whole log)", f.setGroup)
	v := &f.tracker.values
	flags.Var((*units.Angle)(&v.BearingNoise), "sigma", "the bearing noise, in `degrees`; if not given, it is estimated from all the groups")
	flags.Var((*units.Angle)(&v.BiasError), "bias-error", "the standard deviation, in `degrees`, of the error that a sensor's repeated bearings share")
	flags.Var((*units.Length)(&v.Range), "range", "a first guess at the range from the first observer, though none is needed: a `length` such as 500 or 2km")
	flags.Float64Var(&v.RangeError, "range-error", 1, "the relative `error` of that guess")
	flags.StringVar(&f.output.report, "report", "", "draw the fixes in this HTML `file`")
	flags.StringVar(&f.output.format, "format", "", "the output's `format`: csv, jsonl or geojson (default: by the name after -o, or csv)")
	return f.run
}

func (f *fixOptions) setGroup(list string) error {
	for title := range strings.SplitSeq(list, ",") {
		f.input.options.Group = append(f.input.options.Group, strings.TrimSpace(title))
	}
	if slices.Contains(f.input.options.Group, "") {
		return errors.New("want the titles of columns, with commas between them")
	}
	return nil
}

func (f *fixOptions) run(ctx context.Context, std stdio, operands []string) error {
	options, err := f.check(std, operands)
	if err != nil {
		return err
	}
	format, err := rowFormats.choose(std, f.output)
	if err != nil {
		return err
	}
	if format == results.TMA || format == results.TMABearing {
		return usageErrorf("fixes cannot be written for Debrief: choose -format csv, jsonl or geojson")
	}
	var log *contact.Log
	if f.input.example && len(operands) == 0 {
		if operands = []string{"collars.csv"}; f.input.options.Group == nil {
			f.input.options.Group = []string{"Date", "Collar"}
		}
		log, err = contact.Load([]logfile.Input{{Name: operands[0], Reader: strings.NewReader(exampleCollars)}}, f.input.options)
	} else {
		log, err = f.input.load(ctx, std, operands)
	}
	if err != nil {
		return err
	}
	fixes, err := survey.Take(ctx, log, f.input.options.Group != nil, options)
	if err != nil {
		return err
	}

	account, notes := summary.Fixes{Survey: fixes, Units: f.input.units}, log.Notes.Lines()
	// A reader that has seen enough rows still gets the summary and the report.
	written := f.output.write(std.out, func(w io.Writer) error { return results.WriteFixes(w, format, fixes) })
	if written != nil && !isClosedPipe(written) {
		return written
	}
	if err := account.Write(std.err, notes); f.output.report == "" || err != nil && !isClosedPipe(err) {
		return err
	}
	return report.WriteFixes(f.output.report, operands, account, notes)
}

// check returns the options that the flags give.
func (f *fixOptions) check(std stdio, operands []string) (fix.Options, error) {
	_, settings, err := f.tracker.settings()
	switch {
	case err != nil:
	case settings.NoFirstGuess && given(f.tracker.flags, "range-error"):
		err = usageErrorf("-range-error is the error of a first guess: give -range too")
	default:
		err = f.output.check(std, operands...)
	}
	return settings.FixOptions(), err
}
