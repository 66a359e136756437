// Package progress draws a one-line progress bar, on terminals only.
package progress

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"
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
	done    atomic.Int64
	stop    context.CancelFunc
	drawing sync.WaitGroup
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
	ctx, stop := context.WithCancel(context.Background())
	b := &Bar{stop: stop}
	b.drawing.Go(func() { b.draw(ctx, w, label, int64(total)) })
	return b
}

// Add records n more units as finished.
func (b *Bar) Add(n int) {
	if b != nil {
		b.done.Add(int64(n))
	}
}

// Close erases the bar, leaving the line free for other output.
func (b *Bar) Close() {
	if b != nil {
		b.stop()
		b.drawing.Wait()
	}
}

// draw goes by the clock, so that the time on the screen runs on through one
// long unit of work.
func (b *Bar) draw(ctx context.Context, w io.Writer, label string, total int64) {
	start, columns := time.Now(), 0
	for {
		select {
		case <-ctx.Done():
			if columns > 0 {
				fmt.Fprintf(w, "\r%s\r", strings.Repeat(" ", columns))
			}
			return
		case <-time.After(interval):
		}
		done := min(b.done.Load(), total)
		line := fmt.Sprintf("%s [%-*s] %d/%d", label, barWidth, strings.Repeat("=", int(barWidth*done/total)), done, total)
		if elapsed := time.Since(start); elapsed >= time.Second {
			line += " " + elapsed.Truncate(time.Second).String()
		}
		columns = max(columns, len(line))
		fmt.Fprint(w, "\r", line)
	}
}
