package study

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A mean is an average in the making. That of nothing is missing.
type mean struct{ sum, n float64 }

func (m *mean) observe(x float64) { m.sum, m.n = m.sum+x, m.n+1 }
func (m *mean) add(other mean)    { m.sum, m.n = m.sum+other.sum, m.n+other.n }
func (m *mean) value() Figure     { return Figure(m.sum / m.n) }

// indicator is what to observe for the share of some event.
func indicator(happened bool) float64 {
	if happened {
		return 1
	}
	return 0
}

// sums are those behind a Point, in the order of its figures. The first four are of squares.
type sums [6]float64

func (s *sums) add(t sums) { floats.Add(s[:], t[:]) }

func (s *sums) point(runs int) Point {
	average := func(i int) Figure { return Figure(s[i] / float64(runs)) }
	rms := func(i int) Figure { return Figure(math.Sqrt(float64(average(i)))) }
	return Point{Errors{rms(0), rms(1), rms(2), rms(3)}, average(4), average(5)}
}

// A tally adds up one estimator's trials.
type tally struct {
	means    means
	final    sums
	points   []sums
	outcomes []Outcome
}

func (t *tally) add(trial *trial) {
	for i, m := range trial.means {
		t.means[i].add(m)
	}
	t.final.add(trial.final)
	if t.points == nil {
		t.points = make([]sums, len(trial.points))
	}
	for j, point := range trial.points {
		t.points[j].add(point)
	}
	t.outcomes = append(t.outcomes, trial.Outcome)
}

func (t *tally) summary(name string) Summary {
	runs := len(t.outcomes)
	s := Summary{
		Name:               name,
		Point:              t.final.point(runs),
		BatchRatio:         missing(),
		RelativeBatchRatio: missing(),
		OKAfterTurn:        t.means[okAfterTurn].value(),
		OKBeforeTurn:       t.means[okBeforeTurn].value(),
		OKCoverage:         t.means[okCoverage].value(),
		OKWidth:            t.means[okWidth].value(),
		Outliers:           t.means[outliers].value(),
		Detected:           t.means[detected].value(),
		Delay:              t.means[delay].value(),
		FalseReports:       t.means[falseReports].value(),
		StepTime:           t.means[stepTime].value(),
		Outcomes:           t.outcomes,
	}
	for _, point := range t.points {
		s.OverTime = append(s.OverTime, point.point(runs))
	}
	s.summariseOutcomes()
	return s
}

func (s *Summary) summariseOutcomes() {
	var overBound, mre mean
	for _, o := range s.Outcomes {
		s.PositionWorst = max(s.PositionWorst, o.PositionError)
		overBound.observe(float64(o.PositionError / o.Bound * o.PositionError / o.Bound))
		mre.observe(float64(o.MeanRangeError))
		if o.Failure != "" {
			s.Failed++
		}
		if o.Failure != "" || o.PositionError > units.Kilometre {
			s.OverKilometre++
		}
		if o.Lost {
			s.Lost++
		}
	}
	s.BoundRatio, s.MeanRangeError = Figure(math.Sqrt(float64(overBound.value()))), mre.value()
	s.PositionMedian = s.median(func(o Outcome) Figure { return o.PositionError })
	s.RelativeRangeMedian = s.median(func(o Outcome) Figure { return max(o.RangeError, -o.RangeError) / o.TrueRange })
	s.NEESMedian = s.median(func(o Outcome) Figure { return o.NEES })
	s.BearingNoise = s.median(func(o Outcome) Figure { return o.BearingNoise })
	s.ProcessNoise = s.median(func(o Outcome) Figure { return o.ProcessNoise })
}

// median returns the median of one figure, over the runs in which it is not missing.
func (s *Summary) median(of func(Outcome) Figure) Figure {
	var figures []Figure
	for _, o := range s.Outcomes {
		if f := of(o); !f.Missing() {
			figures = append(figures, f)
		}
	}
	n := len(figures)
	if n == 0 {
		return missing()
	}
	slices.Sort(figures)
	return (figures[(n-1)/2] + figures[n/2]) / 2
}
