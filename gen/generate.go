// Package gen derives exact moments of a map of Gaussian variables, and prints
// them as Go, Python, C, MATLAB or LaTeX. The map is a [Model] of your own, or
// by default the change in a bearings-only target's state as the ownship turns.
//
// That state is Gaussian before the turn. Raw moments follow Proposition 4 and
// the N-th derivative lemma of Xiourouppa, Mikhin, Humphries and Maclean
// (arXiv:2406.19599). Cumulants and central moments have a derivation of their
// own, in which the cancellation is done before any number is rounded.
//
// [Generate] and [Write] do all that the momentgen command does. [Derive]
// returns one formula, for use with package symbolic.
package gen

import (
	"cmp"
	"context"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"
)

// A File is one piece of output. Its name has no folder.
type File struct {
	Name    string
	Content []byte
}

// A printer writes one language. Its function method is called concurrently.
type printer interface {
	function(f function) (string, error)
	files(moments, kernels []printed) ([]File, error)
}

func (r Request) printer() printer {
	if r.Batch {
		return batchPrinter{goPrinter{r}}
	}
	return map[Language]printer{Go: goPrinter{r}, Python: pythonPrinter{r}, C: cPrinter{r}, MATLAB: matlabPrinter{r}, LaTeX: latexPrinter{r}}[r.Language]
}

// printed is a function with its text.
type printed struct {
	function
	text string
}

func texts(functions []printed) []string {
	all := make([]string, len(functions))
	for i, f := range functions {
		all[i] = f.text
	}
	return all
}

// Generate returns the files that r asks for. Equal requests give equal bytes.
func Generate(ctx context.Context, r Request) ([]File, error) {
	r, err := r.complete()
	if err != nil {
		return nil, err
	}
	p, orders := r.printer(), r.orders()
	functions, total, err := r.subject().functions(r, orders)
	if err != nil {
		return nil, err
	}
	all, finished := make([]printed, 0, total), r.reporter(total)

	// Each order builds on those before it, so they are derived in turn, while others are being printed.
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(r.Workers, runtime.GOMAXPROCS(0)))
	for next := range functions {
		if running.Err() != nil {
			break
		}
		all = append(all, printed{function: next})
		f := &all[len(all)-1]
		group.Go(func() (err error) {
			f.text, err = p.function(f.function)
			finished(f.function)
			return err
		})
	}
	if err := cmp.Or(group.Wait(), ctx.Err()); err != nil {
		return nil, err
	}
	return p.files(all[:len(orders)], all[len(orders):])
}

// reporter reports the start, and returns the function to call as each of total functions is finished.
func (r Request) reporter(total int) func(function) {
	if r.Progress == nil {
		return func(function) {}
	}
	r.Progress(Progress{Total: total})
	var lock sync.Mutex
	done := 0
	return func(f function) {
		lock.Lock()
		defer lock.Unlock()
		done++
		r.Progress(Progress{f.snakeName(), done, total})
	}
}
