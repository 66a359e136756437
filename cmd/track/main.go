// Track estimates a target's range, course and speed from bearings alone.
//
// Run "track help" for its commands, and "track help COMMAND" for their flags.
// The exit status is 0 when done, 1 for bad data and 2 for bad usage.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"syscall"
)

// commands lists the subcommands, in the order that help shows them.
func commands() []command {
	return []command{runCommand(), fixCommand(), planCommand(), exampleCommand(), simulateCommand(), studyCommand(), calibrateCommand(), paperCommand()}
}

const (
	exitDone        = 0
	exitBadData     = 1
	exitBadUsage    = 2
	exitInterrupted = 130 // as shells report SIGINT
)

func main() {
	// A closed pipe becomes a write error, so that unfinished files are removed.
	signal.Ignore(syscall.SIGPIPE)

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // A second interrupt kills at once.

	std := stdio{in: os.Stdin, out: os.Stdout, err: os.Stderr}
	os.Exit(exitStatus(ctx, dispatch(ctx, std, os.Args[1:]), std.err))
}

// exitStatus prints err, if the user needs to see it, and classifies it.
func exitStatus(ctx context.Context, err error, stderr io.Writer) int {
	switch {
	case err == nil, isClosedPipe(err):
		return exitDone
	case ctx.Err() != nil && (errors.Is(err, context.Canceled) || errors.Is(err, context.Cause(ctx))):
		fmt.Fprintln(stderr, "track: interrupted")
		return exitInterrupted
	}
	fmt.Fprintln(stderr, "track:", err)
	if errors.As(err, new(usageError)) {
		return exitBadUsage
	}
	return exitBadData
}

// isClosedPipe reports whether err means that the reader of the output has
// seen enough, as in "track run log.csv | head".
func isClosedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232)
	if runtime.GOOS == "windows" {
		return errors.Is(err, brokenPipe) || errors.Is(err, noData)
	}
	return errors.Is(err, syscall.EPIPE)
}
