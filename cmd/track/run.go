package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"

	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/output/report"
	"github.com/logpolar-go/logpolar/internal/output/results"
	"github.com/logpolar-go/logpolar/internal/output/summary"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
	"github.com/logpolar-go/logpolar/internal/tracking/solution"
	"github.com/logpolar-go/logpolar/internal/util/atomicfile"
)

func runCommand() command {
	return command{
		name:     "run",
		operands: "FILE...",
		summary:  "estimate a target's track from a log of bearings",
		details: `A log is a table, an .xlsx workbook or a Debrief Replay file, and may be
gzipped. The ownship's navigation may be in a separate file, also as NMEA or
GPX. With - the log is standard input, and each estimate is written as its row
arrives. The plain tables have these columns:

  time,bearing_deg,own_x_m,own_y_m,own_vx_mps,own_vy_mps
  time,bearing_deg,own_lat_deg,own_lon_deg,own_course_deg,own_speed_kn

The estimates go to standard output, and a summary to standard error.`,
		examples: []string{
			"track run -example",
			"track run -sigma 0.5 -range 20nmi -report run.html log.csv",
			"track run -smooth -o solutions.rep ownship.rep sonar.dsf",
			"track run -columns time,bearing,course,speed_kn headless.csv",
			"tail -n +1 -f log.csv | track run -format jsonl -",
		},
		setup: setupRun,
	}
}

// runOptions holds the flags of track run.
type runOptions struct {
	input   *inputFlags
	tracker *trackerFlags
	smooth  bool
	output  *outputFlags
}

var rowFormats = formats[results.Format]{
	{"csv", results.CSV}, {"jsonl", results.JSONLines}, {"geojson", results.GeoJSON}, {"tma", results.TMA}, {"tma-rb", results.TMABearing},
}

func setupRun(flags *flag.FlagSet) action {
	f := &runOptions{input: addInputFlags(flags), tracker: addTrackerFlags(flags), output: addOutputFlags(flags)}
	flags.BoolVar(&f.input.options.Fuse, "fuse", false, "the bearings of different sensors or ownships are of one target, unless a contact column or a label says otherwise")
	flags.BoolVar(&f.smooth, "smooth", false, "base each row on all the data, not only on the data up to it")
	flags.StringVar(&f.output.report, "report", "", "draw the run in this HTML `file`")
	flags.StringVar(&f.output.format, "format", "", "the output's `format`: csv, jsonl, geojson, or tma or tma-rb for Debrief (default: by the name after -o, or csv)")
	return f.run
}

func (f *runOptions) run(ctx context.Context, std stdio, operands []string) error {
	options, err := f.check(std, operands)
	if err != nil {
		return err
	}
	format, err := rowFormats.choose(std, f.output)
	if err != nil {
		return err
	}
	inputs, closeAll, err := f.input.open(ctx, std, operands)
	if err != nil {
		return err
	}
	defer closeAll()

	out, commit := std.out, func() error { return nil }
	if f.output.toFile() {
		file, err := atomicfile.Create(f.output.path)
		if err != nil {
			return err
		}
		defer file.Discard()
		out, commit = file, file.Commit
	}

	var log *contact.Log
	var writer *results.Writer
	if slices.Equal(operands, []string{"-"}) && !f.smooth && !f.input.options.Offsets.Estimated() {
		inputs[0].Reader = &flushingReader{inputs[0].Reader, func() error { return writer.Flush() }}
		log = contact.Follow(inputs[0], f.input.options, func(warning string) { fmt.Fprintln(std.err, "track:", warning) })
	} else if log, err = contact.Load(inputs, f.input.options); err != nil {
		return err
	} else if f.output.report != "" {
		out = outliving{out}
	}
	if f.smooth && log.Bearings > 100_000 && os.Getenv("GOGC") == "" {
		// Nearly all of the heap is live to the end, so doubling it would be waste.
		defer debug.SetGCPercent(debug.SetGCPercent(15))
	}
	writer = results.NewWriter(out, format, log)

	var pictures report.Run
	tracks, err := solution.Solve(log, options, func(row *solution.Row) error {
		if f.output.report != "" {
			pictures.Add(row)
		}
		if err := writer.Write(row); err != nil || log.Live {
			return err
		}
		return ctx.Err()
	})
	if err = cmp.Or(err, writer.Close()); isClosedPipe(err) && f.output.report != "" && len(tracks) > 0 {
		log.Notes.Addf("The output was closed before the live log ended, so tracking stopped there.")
	} else if err != nil {
		return err
	}
	if err := commit(); err != nil {
		return err
	}

	accounts, notes := summary.Of(tracks, f.input.units), summary.Notes(log, tracks)
	if err = summary.Write(std.err, accounts, notes); f.output.report == "" {
		return err
	}
	if f.input.example {
		operands = []string{inputs[0].Name}
	}
	return cmp.Or(pictures.Write(f.output.report, operands, accounts, notes), err)
}

// check returns the options that the flags give.
func (f *runOptions) check(std stdio, operands []string) (o solution.Options, err error) {
	if o.Estimator, o.Settings, err = f.tracker.settings(); err != nil {
		return o, err
	}
	if f.input.options.Fuse && o.Estimator != estimator.Default {
		return o, usageErrorf("the filter %s cannot fuse several sensors: use %s", o.Estimator, estimator.Default)
	}
	o.Smooth, f.input.options.Still = f.smooth, o.Settings.Still
	return o, f.output.check(std, append(operands, f.tracker.thresholdsFile)...)
}

// outliving is an output that lets the run go on once its reader has seen enough.
type outliving struct{ io.Writer }

func (w outliving) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	if isClosedPipe(err) {
		return len(p), nil
	}
	return n, err
}
