// Package batch gives the kernels of package generated for many priors at once.
//
// On amd64 it takes eight priors at a time with AVX-512, or four with AVX2,
// whichever the processor has. Elsewhere, and with the build tag purego, it
// takes one at a time in plain Go. The results meet the same bounds as the
// scalar kernels', though their last digits may differ.
//
// A result depends only on its own prior, and may overwrite an input's slice.
// No function allocates, and only the lengths are checked: NaN in gives NaN out.
package batch

//go:generate go run ../../cmd/momentgen -batch -o .
