package progress

import (
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"
)

func TestSilentOffTerminal(t *testing.T) {
	var out strings.Builder
	bar := New(&out, "runs", 2)
	bar.Add(1)
	bar.Close()
	if bar != nil || out.Len() > 0 {
		t.Errorf("got bar %v and output %q, want neither", bar, out.String())
	}
}

func TestDrawsAtIntervalsThenErases(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		bar := start(&out, "runs", 4)
		bar.Add(2)
		time.Sleep(interval * 3 / 2)
		bar.Add(1)
		bar.Close()
		bar.Add(1)
		time.Sleep(interval)
		const line = "runs [============            ] 2/4"
		want := "\r" + line + "\r" + strings.Repeat(" ", len(line)) + "\r"
		if diff := cmp.Diff(want, out.String()); diff != "" {
			t.Error(diff)
		}
	})
}

func TestShowsTheTimeWhileNothingFinishes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		bar := start(&out, "runs", 1)
		time.Sleep(2*time.Second + interval/2)
		bar.Close()
		if !strings.Contains(out.String(), "0/1 2s") {
			t.Errorf("got %q, want the time so far", out.String())
		}
	})
}

func TestConcurrentUse(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		bar := start(&out, "runs", 50)
		var workers sync.WaitGroup
		for range 50 {
			workers.Go(func() { bar.Add(1) })
		}
		workers.Wait()
		time.Sleep(interval * 3 / 2)
		bar.Close()
		if !strings.Contains(out.String(), "] 50/50\r") {
			t.Errorf("the drawing is not complete: %q", out.String())
		}
	})
}
