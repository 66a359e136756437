package auto

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/logpolar-go/logpolar/filter"
)

// A scatter estimates a sensor's noise with no model of the target, from how
// far each bearing lies off the line through its two neighbours.
type scatter struct {
	times, bearings [2]float64
	seen            int
	// squares is a ring of those distances, each scaled to estimate σ².
	squares []float64
}

const (
	mostSquares, leastSquares = 256, 3
	// leastNoise, 0.005°, is the finest noise that is ever estimated.
	leastNoise = 0.005 * math.Pi / 180
)

func (s *scatter) add(time, bearing float64) {
	if s.seen >= 2 {
		share := 0.5
		if length := time - s.times[0]; length > 0 {
			share = (s.times[1] - s.times[0]) / length
		}
		off := (1-share)*filter.WrapAngle(s.bearings[1]-s.bearings[0]) - share*filter.WrapAngle(bearing-s.bearings[1])
		square := off * off / (1 + share*share + (1-share)*(1-share))
		if len(s.squares) < mostSquares {
			s.squares = append(s.squares, square)
		} else {
			s.squares[s.seen%mostSquares] = square
		}
	}
	s.times, s.bearings = [2]float64{s.times[1], time}, [2]float64{s.bearings[1], bearing}
	s.seen++
}

// variance returns the noise's variance by the scatter alone, given the first
// guess at it, or zero if there are too few bearings. It also reports whether
// they have been rounded more coarsely than their noise.
func (s *scatter) variance(guess float64) (variance float64, rounded bool) {
	const (
		exactSquare, roundedShare = leastNoise * leastNoise / 100, 0.2
		fewest                    = 8 // with fewer, two outliers could spoil the quartile
	)
	var buffer [mostSquares]float64
	squares := slices.DeleteFunc(append(buffer[:0], s.squares...), func(x float64) bool { return x <= exactSquare })
	rounded = float64(len(squares)) < (1-roundedShare)*float64(len(s.squares))
	slices.Sort(squares)
	// Each outlier spoils three squares, so one in five is too many for the median.
	if len(squares) >= fewest {
		guess = max(guess, squares[len(squares)/4]/quartileSquare)
	}
	if squares = inliers(squares, guess); len(squares) < leastSquares {
		return 0, rounded
	}
	return trimmedMean(squares), rounded
}

// The lower quartile and the median of the square of a standard normal variable.
const quartileSquare, medianSquare = 0.102, 0.455

// inliers returns those of some sorted squared errors that suit the variance.
func inliers(squares []float64, variance float64) []float64 {
	n, _ := slices.BinarySearch(squares, outlierBeyond*outlierBeyond*variance)
	return squares[:max(n, min(len(squares), 1))]
}

// trimmedMean averages those of some sorted squared errors that suit their
// median. Real errors have heavy tails, which would inflate the plain mean.
func trimmedMean(squares []float64) float64 {
	return stat.Mean(inliers(squares, squares[(len(squares)-1)/2]/medianSquare), nil)
}

// A residualSum holds the squares of the residuals that a fit leaves, each from
// the fit of all the other nodes and over its assumed variance.
type residualSum struct {
	squares []float64
	freedom float64
}

// mean trims the squares once there are enough for their median to be steady.
func (r residualSum) mean() float64 {
	if len(r.squares) < mostNodes/2 {
		return stat.Mean(r.squares, nil)
	}
	slices.Sort(r.squares)
	return trimmedMean(r.squares)
}

// sumResiduals sums the last pass's by sensor, for the inliers whose variance is
// mostly the noise that is being estimated.
func (f *fitter) sumResiduals(sums []residualSum) {
	f.sweep(func(k int, precision float64, _ *sym) {
		if s, n := &f.work[k], &f.nodes[k]; n.stated < n.variance(f.noise[n.sensor])/2 && !s.outlier {
			sum := &sums[n.sensor]
			*sum = residualSum{append(sum.squares, s.influence*s.influence/precision), sum.freedom + precision*s.variance}
		}
	})
}

// estimate returns the noise, given the first guess at it, and the residuals of
// a fit that assumed the current one.
//
// The residuals are the better witness while every bearing is a node, since
// the scatter takes a curved track for noise; the scatter speaks for the
// bearings merged away. Noise that is not white shows only in the residuals,
// so the scatter may raise their estimate but not lower it.
func (s *scatter) estimate(current, guess float64, r residualSum) float64 {
	scattered, rounded := s.variance(guess * guess)
	if scattered == 0 {
		return guess
	}
	// Neighbouring squares share bearings, so each is worth only half.
	freedom := 1 + float64(max(min(s.seen, mostSquares)-mostNodes, 0))/2
	variance := scattered
	if r.freedom > 0 {
		// A fit that has followed outliers says nothing of the other bearings.
		fitted := min(r.mean()*current*current, outlierBeyond*outlierBeyond*scattered)
		variance, freedom = (r.freedom*fitted+freedom*scattered)/(r.freedom+freedom), r.freedom+freedom
		if r.freedom > leastSquares {
			variance = max(variance, fitted)
		}
	}
	if rounded {
		variance = max(variance, min(scattered, guess*guess))
	}
	// Err on the high side while the estimate rests on little, as Student's t does.
	return max(math.Sqrt(variance*(1+3/freedom)), leastNoise)
}
