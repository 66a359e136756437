// Package parallel shares numbered jobs among the cores, with results that do
// not depend on how many there are.
package parallel

import (
	"context"
	"runtime"
	"sync"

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
	q := queue[T]{n: n, fold: fold, waiting: map[int]*T{}}
	group, ctx := errgroup.WithContext(ctx)
	for range min(cores, n) {
		group.Go(func() error {
			work := newWorker()
			for i, out := q.take(); out != nil; i, out = q.take() {
				if err := ctx.Err(); err != nil {
					return err
				}
				if err := work(i, out); err != nil {
					return err
				}
				q.finish(i, out)
			}
			return nil
		})
	}
	return group.Wait()
}

// A queue hands out jobs, and holds each result until its turn to be folded.
type queue[T any] struct {
	n    int
	fold func(*T)

	mu            sync.Mutex
	taken, folded int
	waiting       map[int]*T
	spare         []*T
}

// take returns the next job and a place for its result, or nil after the last.
func (q *queue[T]) take() (i int, out *T) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.taken == q.n {
		return 0, nil
	}
	q.taken++
	if last := len(q.spare) - 1; last >= 0 {
		out, q.spare = q.spare[last], q.spare[:last]
		return q.taken - 1, out
	}
	return q.taken - 1, new(T)
}

func (q *queue[T]) finish(i int, out *T) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.waiting[i] = out
	for ; q.waiting[q.folded] != nil; q.folded++ {
		next := q.waiting[q.folded]
		delete(q.waiting, q.folded)
		q.fold(next)
		q.spare = append(q.spare, next)
	}
}
