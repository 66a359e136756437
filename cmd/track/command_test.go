package main

import (
	"flag"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestHelpHasExamples(t *testing.T) {
	all := track(t, "-h").succeeds().stdout
	for _, c := range commands() {
		if !strings.Contains(all, c.summary) {
			t.Errorf("the overview lacks %s:\n%s", c.name, all)
		}
		help := track(t, "help", c.name).succeeds().stdout
		if !strings.Contains(help, "Examples:\n  track ") || !strings.Contains(help, "Flags:\n  -") {
			t.Errorf("the help for %s lacks examples or flags:\n%s", c.name, help)
		}
		track(t, c.name, "-nonsense").exits(exitBadUsage, "-nonsense")
	}
}

func TestHelpOnHelpIsTheOverview(t *testing.T) {
	want := track(t, "help").succeeds().stdout
	for _, args := range []string{"help help", "help -h", "--help --help"} {
		if got := track(t, strings.Fields(args)...).succeeds().stdout; got != want {
			t.Errorf("track %s printed %q", args, got)
		}
	}
}

func TestVersion(t *testing.T) {
	if got := track(t, "-version").succeeds().stdout; len(strings.Fields(got)) != 2 || !strings.HasPrefix(got, "track ") {
		t.Errorf("got %q", got)
	}
}

func TestUnknownCommand(t *testing.T) {
	track(t).exits(exitBadUsage, "Commands:")
	track(t, "fly").exits(exitBadUsage, `unknown command "fly"`)
}

func TestFlagsStandAnywhere(t *testing.T) {
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	n := flags.Int("n", 0, "")
	flags.Bool("v", false, "")
	flags.Bool("w", false, "")
	operands, err := parseAnywhere(flags, []string{"a", "-n", "-3", "-", "-v", "b", "--", "-w", "-n"})
	if err != nil || *n != -3 || !given(flags, "v") || given(flags, "w") {
		t.Errorf("n = %d, error %v, given %v and %v", *n, err, given(flags, "v"), given(flags, "w"))
	}
	if diff := cmp.Diff([]string{"a", "-", "b", "-w", "-n"}, operands); diff != "" {
		t.Errorf("operands (-want +got):\n%s", diff)
	}
}
