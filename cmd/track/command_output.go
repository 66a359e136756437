package main

import (
	"cmp"
	"flag"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/internal/util/atomicfile"
)

func declareOutput(flags *flag.FlagSet, path *string) {
	flags.StringVar(path, "o", "", "write to this `file` instead of standard output")
}

// writeOutput sends what write writes to the file at path, or without one to stdout.
func writeOutput(path string, stdout io.Writer, write func(io.Writer) error) error {
	if path == "" || path == "-" {
		return write(stdout)
	}
	return atomicfile.Write(path, write)
}

// formats lists the ways to write a result, the default first.
type formats[T any] []struct {
	name  string
	write func(T, io.Writer) error
}

// choose returns the format with the given name or, without one, the format
// that the output file's extension names, if it names any.
func (all formats[T]) choose(std stdio, name, output string) (func(T, io.Writer) error, error) {
	var names []string
	for _, f := range all {
		names = append(names, f.name)
	}
	i := slices.Index(names, strings.ToLower(cmp.Or(name, extension(output))))
	if i < 0 && name != "" {
		return nil, usageErrorf("unknown -format %q: choose from %s", name, strings.Join(names, ", "))
	}
	chosen := all[max(i, 0)]
	if e := extension(output); e != "" && e != chosen.name && (e != "txt" || chosen.name != "table") {
		warnOfExtension(std, output, chosen.name)
	}
	return chosen.write, nil
}

// warnOfExtension says that a file's name promises another format than it will hold.
func warnOfExtension(std stdio, path, format string) {
	fmt.Fprintf(std.err, "track: %s is written in the format %s, which its extension does not suggest; -format chooses another\n", path, format)
}

func extension(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}
