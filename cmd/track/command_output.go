package main

import (
	"cmp"
	"flag"
	"io"
	"path/filepath"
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
func (all formats[T]) choose(name, output string) (func(T, io.Writer) error, error) {
	var names []string
	for _, f := range all {
		if strings.EqualFold(f.name, cmp.Or(name, extension(output))) {
			return f.write, nil
		}
		names = append(names, f.name)
	}
	if name != "" {
		return nil, usageErrorf("unknown -format %q: choose from %s", name, strings.Join(names, ", "))
	}
	return all[0].write, nil
}

func extension(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}
