// Momentgen derives the exact moments of a model's outputs, or of a bearings-only
// target's state after the ownship turns, and writes them as Go, Python, C, MATLAB or LaTeX.
//
// Run "momentgen -help" for its flags and examples.
// The exit status is 0 when done, 1 when the output cannot be written and 2 for bad usage.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/logpolar-go/logpolar/gen"
	"github.com/logpolar-go/logpolar/internal/util/version"
)

const (
	exitDone        = 0
	exitFailed      = 1
	exitBadUsage    = 2
	exitInterrupted = 130 // as shells report SIGINT
)

func main() {
	// A signal waits for the files to be whole. Until they are being written, it stops the run at once.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	o, err := parse(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Fprint(stdout, help())
		return exitDone
	case errors.As(err, new(modelError)): // Editors can jump to an error that starts FILE:LINE:COLUMN.
		fmt.Fprintln(stderr, err)
		return exitBadUsage
	case err != nil:
		fmt.Fprintf(stderr, "momentgen: %v\nRun \"momentgen -help\" for the flags and examples.\n", err)
		return exitBadUsage
	case o.version:
		fmt.Fprintln(stdout, "momentgen", version.String())
		return exitDone
	case o.example != "":
		fmt.Fprint(stdout, o.example)
		return exitDone
	}

	switch err := o.execute(ctx, stdout, stderr); {
	case err == nil:
		return exitDone
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "momentgen: interrupted")
		return exitInterrupted
	case errors.Is(err, gen.ErrTooLarge):
		fmt.Fprintln(stderr, "momentgen:", err)
		return exitBadUsage
	default:
		fmt.Fprintln(stderr, "momentgen:", err)
		return exitFailed
	}
}

func (o options) execute(ctx context.Context, stdout, stderr io.Writer) error {
	start := time.Now()
	report := reporter{w: stderr, verbosity: o.verbosity}
	o.Progress = report.progress
	files, err := interruptible(ctx, func() ([]gen.File, error) { return gen.Generate(ctx, o.Request) })
	functions := report.close()
	if err != nil {
		return err
	}

	if err := o.write(ctx, files, stdout, stderr); err != nil || o.verbosity == 0 {
		return err
	}
	for _, f := range files {
		fmt.Fprintf(stderr, "momentgen: %s: %d bytes\n", o.destination(f), len(f.Content))
	}
	fmt.Fprintf(stderr, "momentgen: %d generated in %v\n", functions, time.Since(start).Round(time.Millisecond))
	return nil
}

func (o options) write(ctx context.Context, files []gen.File, stdout, stderr io.Writer) error {
	if o.folder == "" {
		_, err := interruptible(ctx, func() (int, error) { return stdout.Write(files[0].Content) })
		return err
	}
	if err := gen.Write(o.folder, files); err != nil || !o.isGo() {
		return err
	}
	if err := packageClash(o.folder); err != nil {
		fmt.Fprintln(stderr, "momentgen: warning: the folder will not compile:", err)
	}
	return nil
}

// interruptible returns the results of f, or returns without them as soon as
// ctx ends. One high order, or a write to a stalled pipe, can take long.
func interruptible[T any](ctx context.Context, f func() (T, error)) (T, error) {
	var result, nothing T
	finished := make(chan error, 1)
	go func() {
		var err error
		result, err = f()
		finished <- err
	}()
	select {
	case err := <-finished:
		return result, err
	case <-ctx.Done():
		return nothing, ctx.Err()
	}
}
