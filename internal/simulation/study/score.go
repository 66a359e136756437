package study

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

const (
	// A track is lost if it ends further from the target than this share of the range.
	lostShare = 0.25
	// worstNEES is the most that one estimate counts for, and what a failed one does.
	worstNEES = 1e6
)

// A score is one estimate set against the truth.
type score struct {
	trueRange, positionError, rangeError, nees float64
	covered                                    bool
}

// A scorer holds scratch space, so that scoring allocates nothing.
type scorer struct {
	cov  [16]float64
	miss [4]float64
}

func (s *scorer) score(e *filter.Estimate, run *scenario.Run, row int, failed bool) score {
	truth, trueRange := run.Truth[row], run.Range(row)
	result := score{
		trueRange:     trueRange,
		positionError: r2.Norm(r2.Sub(e.Target().Position, truth.Position)),
		rangeError:    e.Range() - trueRange,
		nees:          worstNEES,
	}
	if !failed {
		low, high := e.RangeInterval()
		result.covered = low <= trueRange && trueRange <= high
		result.nees = s.nees(&e.State, truth.Sub(run.Observations[row].Ownship).LPC(), run.Settings.Still)
	}
	return result
}

// nees returns the normalised estimation error squared. A still target has only
// a bearing and a range, so its error is doubled, for 4 to stay consistent.
func (s *scorer) nees(g *filter.Gaussian, truth filter.LPC, still bool) float64 {
	for i, x := range truth.Vector() {
		s.miss[i] = g.Mean[i] - x
		copy(s.cov[4*i:], g.Cov[i][:])
	}
	s.miss[0] = filter.WrapAngle(s.miss[0])
	scale := 1.0
	if still {
		c := &g.Cov
		s.cov = [16]float64{0: c[0][0], 5: 1, 10: 1, 12: c[3][0], 15: c[3][3]}
		s.miss[1], s.miss[2], scale = 0, 0, 2
	}
	root, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Lower, N: 4, Stride: 4, Data: s.cov[:]})
	if !ok {
		return worstNEES
	}
	whitened := blas64.Vector{N: 4, Inc: 1, Data: s.miss[:]}
	blas64.Trsv(blas.NoTrans, root, whitened)
	if nees := scale * blas64.Dot(whitened, whitened); nees < worstNEES {
		return nees
	}
	return worstNEES
}

func (s score) sums() sums {
	p, d, r := s.positionError*s.positionError, s.rangeError*s.rangeError, s.trueRange*s.trueRange
	return sums{p, d, p / r, d / r, indicator(s.covered), s.nees}
}

// A trial is one estimator's work on one run.
type trial struct {
	Outcome
	means  means
	final  sums
	points []sums
}

func (t *trial) finish(s score, last *filter.Estimate, failure error) {
	t.final = s.sums()
	t.Outcome = Outcome{
		TrueRange:     Figure(s.trueRange),
		PositionError: Figure(s.positionError),
		RangeError:    Figure(s.rangeError),
		NEES:          Figure(s.nees),
		Covered:       s.covered,
		Lost:          failure != nil || s.positionError > lostShare*s.trueRange,
		Status:        last.Status.String(),
		BearingNoise:  Figure(units.Degrees(last.BearingNoise)),
		ProcessNoise:  Figure(last.ProcessNoise),
	}
	if failure != nil {
		t.Status, t.Failure = "failed", failure.Error()
		t.BearingNoise, t.ProcessNoise = missing(), missing()
	}
}
