package main

import (
	"fmt"
	"strings"

	"github.com/logpolar-go/logpolar/gen"
)

func help() string {
	return fmt.Sprintf(`Momentgen derives exact moments of a map of Gaussian variables, and writes them
as Go, Python, C, MATLAB or LaTeX. The map is your own model, or by default the
change in a bearings-only target's state as the ownship turns.

Usage: momentgen [flags]

Examples:
  momentgen -latex                           the paper's equations
  momentgen -latex -standalone -N 4 -o tex   a document for pdflatex
  momentgen -N 5 -lang python -o pm          a package in place of seaweed's
  momentgen -order 0,3,0,0 -lang c           one function, on standard output
  momentgen -N 4 -kind cumulant -coords mpc -package mpc -o mpc

Your own model:
  -example NAME    print one to start from: %s
  -model FILE      its equations take the place of the turn, as in
                   momentgen -model radar.model -kernels -lang python -o radar

What to generate:
  -N n             every order of total 1 to n; the limit is %d
  -min-order n     with -N, start from this total
  -order a,b,c,d   one order: the exponents of bearing, bearing rate, scaled
                   range rate, and log-range or inverse range, or of a model's
                   outputs; may be repeated
  -kernels         functions that give many results at once: the mean and
                   covariance, cumulant tensors, raw moments and metrics; for a
                   model, the mean, covariance and cross-covariance
  -batch           Go kernels for many priors at once, with AVX2 and AVX-512
  -kind KIND       raw (default), central or cumulant
  -coords COORDS   lpc (default) or mpc

How to write it:
  -o DIR           the folder for the files; without it, standard output
  -lang LANG       go (default), python, c or matlab
  -package NAME    the Go package; by default the one in DIR, or "generated"
  -latex           equations instead of code
  -standalone      with -latex, a whole document
  -width LENGTH    the longest line of LaTeX, in pt, in, cm or mm
                   (default %dpt, one IEEE column)

How to run:
  -num-parallel n  how many functions to print at once (default 0, every core)
  -v, -vv          name each file, or each function too, on standard error
  -version         name this build

Flags take one dash or two. seaweed's spellings work: --output-folder,
--output-module, -n, --highest-order, --moment-order, --moment, --run-parallel
and --verbose. Only files that momentgen generated are ever replaced.
Exit status: 0 done, 1 the output could not be written, 2 bad usage or model.
`, strings.Join(exampleNames(), ", "), gen.OrderLimit, gen.DefaultWidth)
}
