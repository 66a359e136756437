package main

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/internal/output/report"
	"github.com/logpolar-go/logpolar/internal/util/atomicfile"
)

// outputFlags say where a command's result goes, in which format, and where its report does.
type outputFlags struct{ path, format, report string }

// addOutputFlags declares -o. A command declares -format and -report if it has them.
func addOutputFlags(flags *flag.FlagSet) *outputFlags {
	f := new(outputFlags)
	flags.StringVar(&f.path, "o", "", "write to this `file` instead of standard output")
	return f
}

// check refuses, before any work, to write over an input or to write one file twice.
func (f *outputFlags) check(std stdio, inputs ...string) error {
	if err := refuseToReplace(std, inputs, f.path, f.report); err != nil || f.report == "" {
		return err
	}
	if filepath.Clean(f.report) == filepath.Clean(f.path) || sameFile(f.report, f.path) || sameFile(f.report, std.out) {
		return usageErrorf("the output and the report cannot both go to the same file, %s", f.report)
	}
	return report.CheckPath(f.report, inputs)
}

func (f *outputFlags) toFile() bool { return f.path != "" && f.path != "-" }

// write sends what fill writes to the file, or without one to stdout.
func (f *outputFlags) write(stdout io.Writer, fill func(io.Writer) error) error {
	if f.toFile() {
		return atomicfile.Write(f.path, fill)
	}
	return fill(stdout)
}

func (f *outputFlags) writeText(stdout io.Writer, text string) error {
	return f.write(stdout, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func writeJSON[T any](result T, w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(result)
}

// formats lists the ways to write a result, the default first.
type formats[T any] []struct {
	name  string
	value T
}

var (
	// synonyms choose a format where there is none of their own name.
	synonyms = map[string]string{"ndjson": "jsonl", "json": "jsonl", "rep": "tma", "dsf": "tma", "replay": "tma"}
	// extensions are those that a format's files go by, beside its name.
	extensions = map[string][]string{
		"table": {"txt"}, "jsonl": {"ndjson"}, "geojson": {"json"},
		"tma": {"rep", "dsf", "replay"}, "tma-rb": {"rep", "dsf", "replay", "tma"},
	}
)

// choose returns the format that -format names or, without it, that the file's
// extension does. It warns if the extension promises another.
func (all formats[T]) choose(std stdio, f *outputFlags) (value T, err error) {
	var names []string
	for _, format := range all {
		names = append(names, format.name)
	}
	e := extension(f.path)
	wanted := cmp.Or(strings.ToLower(f.format), e)
	if !slices.Contains(names, wanted) {
		wanted = synonyms[wanted]
	}
	i := slices.Index(names, wanted)
	if i < 0 && f.format != "" {
		return value, usageErrorf("unknown -format %q: choose from %s", f.format, strings.Join(names, ", "))
	}
	chosen := all[max(i, 0)]
	if e != "" && e != chosen.name && !slices.Contains(extensions[chosen.name], e) {
		fmt.Fprintf(std.err, "track: %s is written in the format %s, which its extension does not suggest; -format chooses another\n", f.path, chosen.name)
	}
	return chosen.value, nil
}

func extension(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}
