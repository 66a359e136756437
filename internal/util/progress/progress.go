// Package progress draws a one-line progress bar, on terminals only.
package progress

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

const (
	barWidth = 24

	// interval is the pause between drawings, and before the first, so that a short run shows nothing.
	interval = 200 * time.Millisecond
)

// A Bar counts finished work. Its methods may be called from several goroutines.
// A nil Bar draws nothing.
type Bar struct {
	w     io.Writer
	label string
	total int
	now   func() time.Time
	start time.Time

	mu       sync.Mutex
	done     int
	lastDraw time.Time
	columns  int // taken by the line on the screen
	closed   bool
}

// New returns a bar for total units of work, or nil if w is not a terminal.
// The caller must close it.
func New(w io.Writer, label string, total int) *Bar {
	if f, ok := w.(*os.File); !ok || !term.IsTerminal(int(f.Fd())) || total <= 0 {
		return nil
	}
	return start(w, label, total)
}

func start(w io.Writer, label string, total int) *Bar {
	now := time.Now()
	b := &Bar{w: w, label: label, total: total, now: time.Now, start: now, lastDraw: now}
	b.tick()
	return b
}

// tick keeps the clock on the screen running through one long unit of work.
func (b *Bar) tick() {
	b.Add(0)
	b.mu.Lock()
	defer b.mu.Unlock()
	if !b.closed {
		time.AfterFunc(interval, b.tick)
	}
}

// Add records n more units as finished.
func (b *Bar) Add(n int) {
	if b == nil {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.done = min(max(b.done+n, 0), b.total)
	if now := b.now(); !b.closed && now.Sub(b.lastDraw) >= interval {
		b.lastDraw = now
		b.draw()
	}
}

// Close erases the bar, leaving the line free for other output.
func (b *Bar) Close() {
	if b == nil {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if !b.closed && b.columns > 0 {
		fmt.Fprintf(b.w, "\r%s\r", strings.Repeat(" ", b.columns))
	}
	b.closed = true
}

func (b *Bar) draw() {
	filled := int(barWidth * float64(b.done) / float64(b.total))
	line := fmt.Sprintf("%s [%-*s] %d/%d", b.label, barWidth, strings.Repeat("=", filled), b.done, b.total)
	if elapsed := b.lastDraw.Sub(b.start); elapsed >= time.Second {
		line += " " + elapsed.Truncate(time.Second).String()
	}
	b.columns = max(b.columns, len(line))
	fmt.Fprint(b.w, "\r", line)
}
