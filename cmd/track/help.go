package main

import (
	"flag"
	"fmt"
	"strings"
)

// overview returns the help for track as a whole.
func overview() string {
	var b strings.Builder
	b.WriteString("Track estimates a target's range, course and speed from bearings alone.\n\n")
	b.WriteString("Usage: track COMMAND [flags] [files]\n\nCommands:\n")
	for _, c := range commands() {
		fmt.Fprintf(&b, "  %-10s %s\n", c.name, c.summary)
	}
	b.WriteString("\nExamples:\n")
	for _, c := range commands() {
		if len(c.examples) > 0 {
			fmt.Fprintf(&b, "  %s\n", c.examples[0])
		}
	}
	b.WriteString("\n\"track help COMMAND\" lists a command's flags; \"track -version\" names this build.\n")
	b.WriteString("Exit status: 0 done, 1 bad data, 2 bad usage.\n")
	return b.String()
}

// help returns the help for one command, whose flags are declared in flags.
func (c command) help(flags *flag.FlagSet) string {
	var b strings.Builder
	fmt.Fprintf(&b, "track %s: %s\n\n", c.name, c.summary)
	fmt.Fprintf(&b, "Usage: %s\n\n", strings.TrimSpace("track "+c.name+" [flags] "+c.operands))
	if c.details != "" {
		fmt.Fprintf(&b, "%s\n\n", strings.TrimSpace(c.details))
	}
	b.WriteString("Examples:\n")
	for _, example := range c.examples {
		fmt.Fprintf(&b, "  %s\n", example)
	}
	b.WriteString("\nFlags:\n")
	flags.SetOutput(&b)
	flags.PrintDefaults()
	return b.String()
}
