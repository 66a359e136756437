package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"strings"

	"github.com/logpolar-go/logpolar/internal/util/version"
)

// A command is one of track's subcommands.
type command struct {
	name     string
	operands string   // as in "FILE..."; empty if it takes none
	summary  string   // one line, in lower case, without a full stop
	details  string   // optional paragraphs for its help
	examples []string // whole command lines

	// setup declares the flags, and returns what to do once they are parsed.
	setup func(*flag.FlagSet) action
}

// An action does a command's work. An interrupt cancels ctx.
type action func(ctx context.Context, std stdio, operands []string) error

// stdio holds the standard streams.
type stdio struct {
	in       io.Reader
	out, err io.Writer
}

// A usageError is a fault in the command line, as opposed to the data.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usageErrorf(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

// dispatch runs the command that args name.
func dispatch(ctx context.Context, std stdio, args []string) error {
	if len(args) == 0 {
		return usageErrorf("no command given\n\n%s", strings.TrimSpace(overview()))
	}
	name, rest := args[0], args[1:]
	if isHelp(name) && len(rest) > 0 {
		name, rest = rest[0], []string{"-help"}
	}
	switch {
	case isHelp(name):
		_, err := io.WriteString(std.out, overview())
		return err
	case strings.TrimLeft(name, "-") == "version":
		_, err := fmt.Fprintln(std.out, "track", version.String())
		return err
	}
	var names []string
	for _, c := range commands() {
		if c.name == name {
			return c.execute(ctx, std, rest)
		}
		names = append(names, c.name)
	}
	return usageErrorf("unknown command %q: begin with one of %s, or help", name, strings.Join(names, ", "))
}

func isHelp(word string) bool {
	word = strings.TrimLeft(word, "-")
	return word == "help" || word == "h"
}

func (c command) execute(ctx context.Context, std stdio, args []string) error {
	flags := flag.NewFlagSet(c.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	act := c.setup(flags)

	operands, err := parseAnywhere(flags, args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		_, err := io.WriteString(std.out, c.help(flags))
		return err
	case err != nil:
		return usageErrorf("%w; see \"track help %s\"", err, c.name)
	case c.operands == "" && len(operands) > 0:
		return usageErrorf("%s takes only flags, but was given %q", c.name, operands[0])
	}
	return act(ctx, std, operands)
}

// parseAnywhere parses flags that stand before, between or after the operands,
// and returns the operands. All that follows "--" is an operand.
func parseAnywhere(flags *flag.FlagSet, args []string) (operands []string, err error) {
	for {
		if err := flags.Parse(args); err != nil {
			return nil, err
		}
		rest := flags.Args()
		if parsed := len(args) - len(rest); len(rest) == 0 || parsed > 0 && args[parsed-1] == "--" {
			return append(operands, rest...), nil
		}
		operands, args = append(operands, rest[0]), rest[1:]
	}
}

// given reports whether the command line set the named flag.
func given(flags *flag.FlagSet, name string) (found bool) {
	flags.Visit(func(f *flag.Flag) { found = found || f.Name == name })
	return found
}
