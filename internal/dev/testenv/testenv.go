// Package testenv finds what tests need from outside the module: other
// languages' tools, and other people's logs.
//
// On a developer's machine a test skips without its tool. In CI it fails, so
// that a green run means that everything ran.
package testenv

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Missing ends a test that cannot run here: as a failure if the environment
// variable CI is set, and otherwise as a skip.
func Missing(tb testing.TB, format string, args ...any) {
	tb.Helper()
	if os.Getenv("CI") != "" {
		tb.Fatalf(format, args...)
	}
	tb.Skipf(format, args...)
}

// Tool returns the path of a program.
func Tool(tb testing.TB, name string) string {
	tb.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(tb, "%s is not installed", name)
	}
	return path
}

// Python returns the path of the interpreter that PYTHON names, or of python3.
func Python(tb testing.TB) string {
	tb.Helper()
	return Tool(tb, cmp.Or(os.Getenv("PYTHON"), "python3"))
}

// Sample returns the path of a log in the folder that LOGPOLAR_SAMPLES names.
// Those logs are other people's and not part of the project, so the test skips
// if the variable is unset. If it is set, the log must be there.
func Sample(tb testing.TB, name string) string {
	tb.Helper()
	folder := os.Getenv("LOGPOLAR_SAMPLES")
	if folder == "" {
		tb.Skip("set LOGPOLAR_SAMPLES to the folder of sample logs")
	}
	path := filepath.Join(folder, filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		tb.Fatalf("LOGPOLAR_SAMPLES lacks a log: %v", err)
	}
	return path
}
