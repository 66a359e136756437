//go:build linux || darwin

package batch_test

import (
	"os"
	"runtime/debug"
	"syscall"
	"testing"
	"unsafe"
)

// Each slice starts, or ends, beside a page that it is a fault to touch.
func TestNothingBeyondASliceIsTouched(t *testing.T) {
	const slices = 16 + 69
	page := os.Getpagesize()
	memory, err := syscall.Mmap(-1, 0, (2*slices+1)*page, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	defer syscall.Munmap(memory) //nolint:errcheck // The test is over.
	var pages [slices][]float64
	for i := range pages {
		open := memory[(2*i+1)*page:][:page]
		if err := syscall.Mprotect(open, syscall.PROT_READ|syscall.PROT_WRITE); err != nil {
			t.Fatal(err)
		}
		pages[i] = unsafe.Slice((*float64)(unsafe.Pointer(&open[0])), page/8)
	}

	forEveryKernel(t, func(t *testing.T, k kernel) {
		debug.SetPanicOnFault(true)
		for n := range 26 {
			priors := assorted(n)
			for _, start := range []int{0, page/8 - n} {
				// Slices that all lie alike are copied, so each third also takes a turn alone.
				for _, third := range []int{-1, 0, 1, 2} {
					used := 0
					in, out := k.arrange(priors, func(n int) []float64 {
						if used++; third >= 0 && used%3 != third {
							return pages[used-1][32+used%50*8:][:n]
						}
						return pages[used-1][start:][:n]
					})
					checkSame(t, k.of(t, priors), k.call(t, in, out))
				}
			}
		}
	})
}
