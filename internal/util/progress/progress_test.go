package progress

import (
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"
)

// ticking returns a bar whose clock advances by step at each reading.
func ticking(out *strings.Builder, total int, step time.Duration) *Bar {
	var clock time.Time
	return &Bar{w: out, label: "runs", total: total, now: func() time.Time {
		clock = clock.Add(step)
		return clock
	}}
}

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
	var out strings.Builder
	bar := ticking(&out, 4, interval/2)
	for range 3 {
		bar.Add(1)
	}
	bar.Close()
	bar.Add(1)
	const line = "runs [============            ] 2/4"
	want := "\r" + line + "\r" + strings.Repeat(" ", len(line)) + "\r"
	if diff := cmp.Diff(want, out.String()); diff != "" {
		t.Error(diff)
	}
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
	var out strings.Builder
	bar := ticking(&out, 50, interval)
	var workers sync.WaitGroup
	for range 50 {
		workers.Go(func() { bar.Add(1) })
	}
	workers.Wait()
	if !strings.HasSuffix(out.String(), "50/50 10s") {
		t.Errorf("the last drawing is not complete: %q", out.String())
	}
}
