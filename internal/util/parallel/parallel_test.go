package parallel

import (
	"context"
	"errors"
	"runtime"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestFoldsInOrder(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	// The first job ends only once the last has begun.
	const n = 6
	lastBegun := make(chan struct{})
	var work Worker[int] = func(i int, out *int) error {
		switch *out = i * i; i {
		case 0:
			<-lastBegun
		case n - 1:
			close(lastBegun)
		}
		return nil
	}
	var got []int
	if err := Fold(t.Context(), n, 2, func() Worker[int] { return work }, func(x *int) { got = append(got, *x) }); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]int{0, 1, 4, 9, 16, 25}, got); diff != "" {
		t.Error(diff)
	}
}

func TestStops(t *testing.T) {
	broken := errors.New("broken")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for _, c := range []struct {
		stop func() error
		want error
	}{
		{func() error { return broken }, broken},
		{func() error { cancel(); return nil }, context.Canceled},
	} {
		done := 0
		work := func(i int, _ *int) error {
			if done++; i == 3 {
				return c.stop()
			}
			return nil
		}
		err := Fold(ctx, 100, 1, func() Worker[int] { return work }, func(*int) {})
		if !errors.Is(err, c.want) || done != 4 {
			t.Errorf("got %v after %d jobs, want %v after 4", err, done, c.want)
		}
	}
}
