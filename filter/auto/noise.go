package auto

import (
	"math"
	"slices"

	"github.com/logpolar-go/logpolar/filter"
)

// A scatter estimates the bearing noise with no model of the target, from how
// far each bearing lies off the line through its two neighbours.
type scatter struct {
	times, bearings [2]float64
	seen            int
	// squares is a ring of those distances, each scaled to estimate σ².
	squares []float64
}

const (
	mostSquares, leastSquares = 256, 3
	// Neighbouring squares share bearings, so each is worth only so much.
	freedomPerSquare = 0.5
	// leastNoise, 0.005°, is the finest noise that is ever estimated.
	leastNoise = 0.005 * math.Pi / 180
	// Bearings that line up as exactly as this, in so large a share of cases,
	// have been rounded more coarsely than their noise.
	exactSquare, roundedShare = leastNoise * leastNoise / 100, 0.2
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

// estimate returns the bearing noise, given the review of a fit that assumed
// the current one, and the initial guess.
//
// The fit's residuals are the better witness while every bearing is a node,
// since the scatter takes a curved track for noise; the scatter speaks for the
// bearings merged away. Noise that is not white shows only in the residuals,
// so the scatter may raise their estimate but not lower it.
func (s *scatter) estimate(current, guess float64, r review) float64 {
	var buffer [mostSquares]float64
	squares := buffer[:0]
	for _, square := range s.squares {
		if square > exactSquare {
			squares = append(squares, square)
		}
	}
	rounded := float64(len(squares)) < (1-roundedShare)*float64(len(s.squares))
	if squares = dropSpoilt(squares, guess); len(squares) < leastSquares {
		return guess
	}
	scattered := tameMean(squares)
	// A fit that has followed wild bearings says nothing of the others.
	fitted := min(tameMean(r.squares)*current*current, bearingTail*bearingTail*scattered)
	freedom := 1 + freedomPerSquare*float64(max(min(s.seen, mostSquares)-mostNodes, 0))
	variance := (r.freedom*fitted + freedom*scattered) / (r.freedom + freedom)
	if r.freedom > leastSquares {
		variance = max(variance, fitted)
	}
	if rounded {
		variance = max(variance, min(scattered, guess*guess))
	}
	// Err on the high side while the estimate rests on little, as Student's t does.
	return max(math.Sqrt(variance*(1+3/(r.freedom+freedom))), leastNoise)
}

// dropSpoilt sorts a scatter's squares, and returns those that are not wild by
// the standard of both the guess and their lower quartile. Each wild bearing
// spoils three squares, so one in five is too many for the median.
func dropSpoilt(squares []float64, guess float64) []float64 {
	const (
		quartileSquare = 0.102 // of a standard normal variable
		fewest         = 8     // with fewer, two wild bearings could spoil the quartile too
	)
	slices.Sort(squares)
	variance := guess * guess
	if len(squares) >= fewest {
		variance = max(variance, squares[len(squares)/4]/quartileSquare)
	}
	tame, _ := slices.BinarySearch(squares, bearingTail*bearingTail*variance)
	return squares[:tame]
}

// tameMean sorts squared errors, and returns the mean of those that are not
// wild by the standard of their median.
func tameMean(squares []float64) float64 {
	if len(squares) == 0 {
		return 0
	}
	const medianSquare = 0.455 // of a standard normal variable
	slices.Sort(squares)
	tame, _ := slices.BinarySearch(squares, bearingTail*bearingTail/medianSquare*squares[(len(squares)-1)/2])
	var sum float64
	for _, square := range squares[:tame] {
		sum += square
	}
	return sum / float64(max(tame, 1))
}
