package main

import (
	"encoding/csv"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// trackPath is the built command, which the tests drive as a user would.
var trackPath string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "track")
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	trackPath = filepath.Join(dir, "track.exe") // Windows needs the suffix; the others do not mind.
	status := 1
	if out, err := exec.Command("go", "build", "-buildvcs=false", "-o", trackPath, ".").CombinedOutput(); err != nil {
		fmt.Fprintf(os.Stderr, "go build: %v\n%s", err, out)
	} else {
		status = m.Run()
	}
	os.RemoveAll(dir)
	os.Exit(status)
}

// A result is what one run of the command left behind.
type result struct {
	t              testing.TB
	stdout, stderr string
	status         int
}

// track runs the command in an empty folder, so paths must be absolute.
func track(t testing.TB, args ...string) result {
	t.Helper()
	return trackStdin(t, "", args...)
}

// trackStdin is track with the given standard input.
func trackStdin(t testing.TB, stdin string, args ...string) result {
	t.Helper()
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), trackPath, args...)
	cmd.Dir = t.TempDir()
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(stdin), &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	if strings.Contains(stderr.String(), "\ngoroutine ") {
		t.Fatalf("track %q panicked:\n%s", args, &stderr)
	}
	return result{t, stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// succeeds checks for exit status 0, and for each phrase on standard error.
func (r result) succeeds(phrases ...string) result {
	r.t.Helper()
	return r.exits(exitDone, phrases...)
}

// exits checks the exit status, and for each phrase on standard error.
func (r result) exits(status int, phrases ...string) result {
	r.t.Helper()
	if r.status != status {
		r.t.Fatalf("exit status %d, want %d; standard error:\n%s", r.status, status, r.stderr)
	}
	for _, phrase := range phrases {
		if !strings.Contains(r.stderr, phrase) {
			r.t.Errorf("standard error lacks %q:\n%s", phrase, r.stderr)
		}
	}
	return r
}

// A csvRow maps the names of columns to their cells.
type csvRow map[string]string

// rows parses standard output as CSV with a header and at least one row.
func (r result) rows() []csvRow {
	r.t.Helper()
	records, err := csv.NewReader(strings.NewReader(r.stdout)).ReadAll()
	if err != nil || len(records) < 2 {
		r.t.Fatalf("standard output is not a table (%v):\n%s", err, r.stdout)
	}
	rows := make([]csvRow, len(records)-1)
	for i, record := range records[1:] {
		rows[i] = csvRow{}
		for j, name := range records[0] {
			rows[i][name] = record[j]
		}
	}
	return rows
}

func (row csvRow) number(t testing.TB, column string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(row[column], 64)
	if err != nil {
		t.Fatalf("column %s: %v", column, err)
	}
	return x
}

// tempFile writes a file in a folder of its own, and returns its path.
func tempFile(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func readFile(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
