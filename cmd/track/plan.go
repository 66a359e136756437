package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"io"

	"github.com/logpolar-go/logpolar/internal/output/advice"
	"github.com/logpolar-go/logpolar/internal/output/summary"
	"github.com/logpolar-go/logpolar/internal/tracking/solution"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

func planCommand() command {
	return command{
		name:     "plan",
		operands: "FILE...",
		summary:  "rank the courses that the ownship could take next",
		details: `It tracks the log as track run does, and from its last bearing ranks courses by
the range accuracy that they promise and the non-Gaussianity that they cause.
Courses that may come too close to the target are ranked last. With -still it
says where to take the next bearing.

The ranking goes to standard output, and the track's summary to standard error.`,
		examples: []string{
			"track plan -example",
			"track plan -sigma 0.5 -speed 15kn -horizon 20min -closest 2nmi log.csv",
			"track plan -still -sigma 5 hunt.csv",
			"track plan -step 5 -o courses.csv ownship.rep sonar.dsf",
		},
		setup: setupPlan,
	}
}

// planFlags holds the flags of track plan.
type planFlags struct {
	flags   *flag.FlagSet
	input   *inputFlags
	tracker *trackerFlags
	request advice.Request
	top     int
	output  *outputFlags
}

func setupPlan(flags *flag.FlagSet) action {
	f := &planFlags{flags: flags, input: addInputFlags(flags), tracker: addTrackerFlags(flags), output: addOutputFlags(flags)}
	r := &f.request
	r.Step, r.Clearance = 10*units.Degree, 500
	flags.Var((*units.Speed)(&r.Speed), "speed", "the ownship's `speed` on the new leg, such as 6 or 12kn (default: its present speed)")
	timeFlag(flags, &r.Horizon, "horizon", "the length of the new leg: a `time` such as 600, 10min or 1h (default: enough to run a third of the range)")
	timeFlag(flags, &r.Interval, "interval", "the `time` between bearings on the new leg (default: as in the log)")
	flags.Var((*units.Angle)(&r.Step), "step", "the `degrees` between the courses to try")
	flags.Var((*units.Length)(&r.Clearance), "closest", "the closest approach to allow: a `length` such as 500 or 2nmi; with -still, 0 unless given")
	flags.IntVar(&f.top, "top", 10, "the `number` of courses in the table, or 0 for all")
	flags.StringVar(&f.output.format, "format", "", "the output's `format`: table, csv or json (default: by the name after -o, or table)")
	return f.run
}

// timeFlag declares a length of time, in seconds unless it has a unit.
func timeFlag(flags *flag.FlagSet, seconds *float64, name, usage string) {
	flags.Func(name, usage, func(s string) (err error) {
		if *seconds, err = units.ParseSeconds(s); err != nil || !(*seconds >= 1e-3 && *seconds <= 1e7) {
			return errors.New("want a time such as 600, 10min or 1h, from a millisecond to 1e7 s")
		}
		return nil
	})
}

func (f *planFlags) run(ctx context.Context, std stdio, operands []string) error {
	write, err := formats[func(advice.Rankings, io.Writer) error]{
		{"table", func(r advice.Rankings, w io.Writer) error { return r.WriteTable(w, f.top) }},
		{"csv", advice.Rankings.WriteCSV},
		{"json", writeJSON[advice.Rankings]},
	}.choose(std, f.output)
	if err := cmp.Or(err, f.check(), f.output.check(std, append(operands, f.tracker.thresholdsFile)...)); err != nil {
		return err
	}
	options := solution.Options{Keep: true}
	if options.Estimator, options.Settings, err = f.tracker.settings(); err != nil {
		return err
	}
	f.input.options.Still = options.Settings.Still
	log, err := f.input.load(ctx, std, operands)
	if err != nil {
		return err
	}
	tracks, err := solution.Solve(log, options, func(*solution.Row) error { return ctx.Err() })
	if err != nil {
		return err
	}

	f.request.Thresholds, f.request.Units = options.Settings.Thresholds, f.input.units
	if options.Settings.Still && !given(f.flags, "closest") {
		f.request.Clearance = 0 // A hunt ends at the target.
	}
	all := make(advice.Rankings, len(tracks))
	for i, track := range tracks {
		if all[i], err = advice.For(track, f.request); cmp.Or(err, ctx.Err()) != nil {
			return cmp.Or(err, ctx.Err())
		}
	}
	if err := summary.Write(std.err, summary.Of(tracks, f.input.units), summary.Notes(log, tracks)); err != nil {
		return err
	}
	return f.output.write(std.out, func(w io.Writer) error { return write(all, w) })
}

func (f *planFlags) check() error {
	switch r := &f.request; {
	case given(f.flags, "speed") && !(r.Speed > 0 && r.Speed <= 1e6):
		return usageErrorf("-speed must be above zero, and at most 1e6 m/s")
	case !(r.Step >= 0.0999*units.Degree && r.Step <= 180.001*units.Degree):
		return usageErrorf("-step must be from 0.1 to 180 degrees")
	case !(r.Clearance >= 0 && r.Clearance <= 1e9):
		return usageErrorf("-closest must be from 0 to 1e9 m")
	case r.Horizon > 0 && r.Interval > r.Horizon:
		return usageErrorf("-interval is longer than -horizon, so no bearing would be taken")
	case f.top < 0:
		return usageErrorf("-top must not be negative")
	}
	return nil
}
