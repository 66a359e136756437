package main

import (
	"fmt"
	"io"
	"sync"

	"github.com/logpolar-go/logpolar/gen"
	"github.com/logpolar-go/logpolar/internal/util/progress"
)

// A reporter shows how far the run is: with a line for each function under
// -vv, and otherwise with a bar if w is a terminal.
type reporter struct {
	w         io.Writer
	verbosity int

	mu     sync.Mutex
	bar    *progress.Bar
	done   int
	closed bool
}

func (r *reporter) progress(p gen.Progress) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.done = p.Done
	switch {
	case r.closed:
	case p.Done == 0:
		if r.verbosity <= 1 {
			r.bar = progress.New(r.w, "momentgen", p.Total)
		}
	case r.verbosity > 1:
		fmt.Fprintf(r.w, "momentgen: %d/%d %s\n", p.Done, p.Total, p.Name)
	default:
		r.bar.Add(1)
	}
}

// close ends the reports, and returns how many functions were finished.
func (r *reporter) close() int {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.closed = true
	r.bar.Close()
	return r.done
}
