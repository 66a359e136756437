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
	mostSquares = 256
	// Neighbouring squares share bearings, so each is worth only so much.
	freedomPerSquare = 0.5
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

// variance returns the mean of the squares that are not wild, judged by their
// median.
func (s *scatter) variance() float64 {
	const medianSquare = 0.455 // of a standard normal variable
	var buffer [mostSquares]float64
	sorted := buffer[:copy(buffer[:], s.squares)]
	slices.Sort(sorted)
	tame, _ := slices.BinarySearch(sorted, bearingTail*bearingTail/medianSquare*sorted[(len(sorted)-1)/2])
	var sum float64
	for _, square := range sorted[:tame] {
		sum += square
	}
	return sum / float64(max(tame, 1))
}

// estimate returns the bearing noise, given the review of a fit that assumed
// the current one.
//
// The fit's residuals are the better witness while every bearing is a node,
// since the scatter takes a curved track for noise; the scatter speaks for the
// bearings merged away. Noise that is not white shows only in the residuals,
// so the scatter may raise their estimate but not lower it.
func (s *scatter) estimate(current float64, r review) float64 {
	const enough = 3
	if len(s.squares) < enough {
		return current
	}
	freedom := 1 + freedomPerSquare*float64(max(min(s.seen, mostSquares)-mostNodes, 0))
	squares := r.misfit * current * current
	variance := (squares + freedom*s.variance()) / (r.freedom + freedom)
	if r.freedom > enough {
		variance = max(variance, squares/r.freedom)
	}
	// Err on the high side while the estimate rests on little, as Student's t does.
	return max(math.Sqrt(variance*(1+3/(r.freedom+freedom))), leastNoise)
}
