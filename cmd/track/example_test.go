package main

import "testing"

func TestExamplePrintsTheLogThatRunReads(t *testing.T) {
	if got := track(t, "example", "ship").succeeds().stdout; got != readFile(t, projectFile(t, "testdata/example.csv")) {
		t.Errorf("the example differs from testdata/example.csv:\n%.300s", got)
	}
	track(t, "example").exits(exitBadUsage, "ship or collars")
	track(t, "example", "boat").exits(exitBadUsage, "ship or collars")
}
