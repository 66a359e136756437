package batch_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/logpolar-go/logpolar/generated"
	"github.com/logpolar-go/logpolar/generated/batch"
	"github.com/logpolar-go/logpolar/internal/dev/highprec"
)

// A kernel is a function of the package and its scalar twin, with their results in one list.
type kernel struct {
	name    string
	results int
	batch   func(in *batch.Priors, out [][]float64) error
	scalar  func(p highprec.Prior) []float64
}

var (
	rawMoments = kernel{"RawMoments", 69,
		func(in *batch.Priors, out [][]float64) error { return batch.RawMoments(in, (*[69][]float64)(out)) },
		func(p highprec.Prior) []float64 {
			moments := generated.RawMoments(p.DV, p.Mu, p.Sigma)
			return moments[:]
		},
	}
	metrics = kernel{"Metrics", 4,
		func(in *batch.Priors, out [][]float64) error {
			return batch.Metrics(in, out[0], out[1], out[2], out[3])
		},
		func(p highprec.Prior) []float64 {
			m3, m4, skewness, kurtosis := generated.Metrics(p.DV, p.Mu, p.Sigma)
			return []float64{m3, m4, skewness, kurtosis}
		},
	}
	meanCovariance = kernel{"MeanCovariance", 20,
		func(in *batch.Priors, out [][]float64) error {
			var cov [4][4][]float64
			for j := range cov {
				copy(cov[j][:], out[4+4*j:])
			}
			return batch.MeanCovariance(in, (*[4][]float64)(out), &cov)
		},
		func(p highprec.Prior) []float64 {
			mean, cov := generated.MeanCovariance(p.DV, p.Mu, p.Sigma)
			return slices.Concat(mean[:], cov[0][:], cov[1][:], cov[2][:], cov[3][:])
		},
	}
	kernels = []kernel{rawMoments, metrics, meanCovariance}
)

// onEveryPath runs f once for each path that the machine has.
func onEveryPath[T interface{ Run(string, func(T)) bool }](t T, f func(T)) {
	widest := *batch.Lanes
	defer func() { *batch.Lanes = widest }()
	for _, path := range []struct {
		name  string
		lanes int
	}{{"Go", 1}, {"AVX2", 4}, {"AVX512", 8}} {
		if *batch.Lanes = path.lanes; path.lanes <= widest {
			t.Run(path.name, f)
		}
	}
}

// forEveryKernel runs f for each kernel on each path.
func forEveryKernel(t *testing.T, f func(*testing.T, kernel)) {
	for _, k := range kernels {
		t.Run(k.name, func(t *testing.T) { onEveryPath(t, func(t *testing.T) { f(t, k) }) })
	}
}

// numbers lists the elements of a prior, or the slices of many, that are read.
func numbers[T any](dv *[2]T, mu *[4]T, sigma *[4][4]T) []*T {
	all := []*T{&dv[0], &dv[1]}
	for j := range mu {
		all = append(all, &mu[j])
		for k := range j + 1 {
			all = append(all, &sigma[j][k])
		}
	}
	return all
}

func plainSlice(n int) []float64 { return make([]float64, n) }

// arrange returns the arguments of k for the priors, in slices from newSlice.
func (k kernel) arrange(priors []highprec.Prior, newSlice func(int) []float64) (in *batch.Priors, out [][]float64) {
	in = new(batch.Priors)
	columns := numbers(&in.DV, &in.Mu, &in.Sigma)
	for _, column := range columns {
		*column = newSlice(len(priors))
	}
	for i, p := range priors {
		for j, x := range numbers(&p.DV, &p.Mu, &p.Sigma) {
			(*columns[j])[i] = *x
		}
	}
	for range k.results {
		out = append(out, newSlice(len(priors)))
	}
	return in, out
}

// call runs k, and returns the results of each prior.
func (k kernel) call(tb testing.TB, in *batch.Priors, out [][]float64) [][]float64 {
	tb.Helper()
	if err := k.batch(in, out); err != nil {
		tb.Fatal(err)
	}
	rows := make([][]float64, len(in.DV[0]))
	for _, column := range out {
		for i, x := range column {
			rows[i] = append(rows[i], x)
		}
	}
	return rows
}

func (k kernel) of(tb testing.TB, priors []highprec.Prior) [][]float64 {
	tb.Helper()
	in, out := k.arrange(priors, plainSlice)
	return k.call(tb, in, out)
}

func reference(tb testing.TB) []highprec.Case {
	tb.Helper()
	cases, err := highprec.Load("../../testdata/moments.json")
	if err != nil || len(cases) == 0 {
		tb.Fatalf("loading the reference: %d cases, %v", len(cases), err)
	}
	return cases
}

// assorted returns priors of all the families, some of which need scalar code.
func assorted(n int) []highprec.Prior {
	r, families := rand.New(rand.NewPCG(3, 0)), highprec.Families()
	priors := make([]highprec.Prior, n)
	for i := range priors {
		if priors[i] = families[r.IntN(len(families))].Draw(r); i%7 == 2 {
			priors[i].Mu[0] += 1e10
		}
	}
	return priors
}
