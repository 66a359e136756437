// Package parallel shares numbered jobs among the cores, with results that do
// not depend on how many there are.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// A Worker does job i and puts its result in out, which may hold an earlier
// result whose memory it can reuse.
type Worker[T any] func(i int, out *T) error

// Fold does jobs 0 to n−1, and passes their results to fold one at a time and
// in order, so that sums round alike on any machine. It makes one worker for
// each of the cores, where 0 means all. fold must not keep its argument.
func Fold[T any](ctx context.Context, n, cores int, newWorker func() Worker[T], fold func(*T)) error {
	if all := runtime.GOMAXPROCS(0); cores <= 0 || cores > all {
		cores = all
	}
	var (
		taken atomic.Int64
		spare = sync.Pool{New: func() any { return new(T) }}

		mu      sync.Mutex
		waiting = map[int]*T{} // for their turn to be folded
		folded  int
	)
	finish := func(i int, out *T) {
		mu.Lock()
		defer mu.Unlock()
		for waiting[i] = out; waiting[folded] != nil; folded++ {
			fold(waiting[folded])
			spare.Put(waiting[folded])
			delete(waiting, folded)
		}
	}
	group, ctx := errgroup.WithContext(ctx)
	for range min(cores, n) {
		group.Go(func() error {
			work := newWorker()
			for {
				i := int(taken.Add(1) - 1)
				if i >= n || ctx.Err() != nil {
					return ctx.Err()
				}
				out := spare.Get().(*T)
				if err := work(i, out); err != nil {
					return err
				}
				finish(i, out)
			}
		})
	}
	return group.Wait()
}
