package study

import (
	"math"
	"slices"

	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A mean is an average in the making. That of nothing is missing.
type mean struct{ sum, n float64 }

func (m *mean) observe(x float64) { m.sum, m.n = m.sum+x, m.n+1 }
func (m *mean) add(other mean)    { m.sum, m.n = m.sum+other.sum, m.n+other.n }
func (m *mean) value() Figure     { return Figure(m.sum / m.n) }

func (m *mean) count(yes bool) {
	if m.n++; yes {
		m.sum++
	}
}

// squares are the sums behind Errors.
type squares struct{ position, distance, relativePosition, relativeDistance float64 }

func newSquares(positionError, rangeError, trueRange float64) squares {
	p, d, r := positionError*positionError, rangeError*rangeError, trueRange*trueRange
	return squares{p, d, p / r, d / r}
}

func (s *squares) add(t squares) {
	s.position += t.position
	s.distance += t.distance
	s.relativePosition += t.relativePosition
	s.relativeDistance += t.relativeDistance
}

func (s *squares) errors(runs int) Errors {
	rms := func(sum float64) Figure { return Figure(math.Sqrt(sum / float64(runs))) }
	return Errors{rms(s.position), rms(s.distance), rms(s.relativePosition), rms(s.relativeDistance)}
}

// sums are those behind a Point.
type sums struct {
	squares
	covered, nees float64
}

func (s *sums) add(t sums) {
	s.squares.add(t.squares)
	s.covered += t.covered
	s.nees += t.nees
}

func (s *sums) point(runs int) Point {
	return Point{s.errors(runs), Figure(s.covered / float64(runs)), Figure(s.nees / float64(runs))}
}

// A tally adds up one estimator's trials.
type tally struct {
	counts
	final                        sums
	points                       []sums
	outcomes                     []Outcome
	bearingNoises, processNoises []Figure
}

func (t *tally) add(trial *trial) {
	t.counts.add(&trial.counts)
	t.final.add(trial.final)
	if t.points == nil {
		t.points = make([]sums, len(trial.points))
	}
	for j, point := range trial.points {
		t.points[j].add(point)
	}
	t.outcomes = append(t.outcomes, trial.Outcome)
	t.bearingNoises = append(t.bearingNoises, trial.bearingNoise)
	t.processNoises = append(t.processNoises, trial.processNoise)
}

func (t *tally) summary(name string) Summary {
	runs := len(t.outcomes)
	s := Summary{
		Name:               name,
		Point:              t.final.point(runs),
		BatchRatio:         missing(),
		RelativeBatchRatio: missing(),
		BearingNoise:       median(t.bearingNoises),
		ProcessNoise:       median(t.processNoises),
		OKAfterTurn:        t.okAfterTurn.value(),
		OKBeforeTurn:       t.okBeforeTurn.value(),
		OKCoverage:         t.okCoverage.value(),
		OKWidth:            t.okWidth.value(),
		Outliers:           t.outliers.value(),
		Detected:           Figure(t.delay.n / float64(t.turns)),
		Delay:              t.delay.value(),
		FalseReports:       Figure(t.falseReports) / Figure(runs),
		StepTime:           Figure(t.elapsed.Seconds() / float64(t.steps)),
		Outcomes:           t.outcomes,
	}
	if name == Batch {
		s.FalseReports = missing()
	}
	for _, point := range t.points {
		s.OverTime = append(s.OverTime, point.point(runs))
	}
	s.summariseOutcomes()
	return s
}

func (s *Summary) summariseOutcomes() {
	var positions, ranges, nees []Figure
	var overBound, mre mean
	for _, o := range s.Outcomes {
		positions = append(positions, o.PositionError)
		ranges = append(ranges, max(o.RangeError, -o.RangeError)/o.TrueRange)
		nees = append(nees, o.NEES)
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
	s.PositionWorst = slices.Max(positions)
	s.PositionMedian, s.RelativeRangeMedian, s.NEESMedian = median(positions), median(ranges), median(nees)
	s.BoundRatio, s.MeanRangeError = Figure(math.Sqrt(float64(overBound.value()))), mre.value()
}

// median returns the median of the figures that are not missing. It reorders them.
func median(figures []Figure) Figure {
	figures = slices.DeleteFunc(figures, Figure.Missing)
	n := len(figures)
	if n == 0 {
		return missing()
	}
	slices.Sort(figures)
	return (figures[(n-1)/2] + figures[n/2]) / 2
}
