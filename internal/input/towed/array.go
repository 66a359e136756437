// Package towed places a towed array in the wake of its ship.
//
// The array follows the ship's path, a fixed distance behind: Debrief's "worm in
// a hole". It comes to each turn later than the ship, so its heading lags.
package towed

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// Astern returns the pose of an array that is offset metres behind a ship, along
// its track. Before the track starts, the ship is taken to have sailed straight.
func Astern(track *tma.Platform, ownship tma.Pose, offset float64) tma.Pose {
	const (
		longestStep, shortestStep = 30, 4 // seconds
		widestArc                 = 20 * units.Degree
		mostSteps                 = 500
		closeEnough               = 0.2 // metres
	)
	first, _ := track.Span()
	array, left, limit := ownship, offset, float64(longestStep)
	for i := 0; i < mostSteps && math.Abs(left) > closeEnough && (array.Time > first || left < 0); i++ {
		step := min(limit, math.Abs(left)/r2.Norm(array.Velocity))
		next, err := track.At(max(first, array.Time-math.Copysign(step, left)))
		if err != nil {
			break
		}
		arc, sailed := math.Abs(turn(next.Velocity, array.Velocity)), r2.Norm(r2.Sub(next.Position, array.Position))
		stopped := next.Velocity == r2.Vec{} || array.Velocity == r2.Vec{} // which hides any turn
		if (arc > widestArc || stopped && sailed > closeEnough) && step > shortestStep {
			limit = step / 2
			continue
		}
		if arc > 0 && arc <= widestArc {
			sailed *= arc / 2 / math.Sin(arc/2)
		}
		if limit = max(min(2*limit, longestStep), shortestStep); sailed < closeEnough {
			limit = 2 * step // The ship lay still.
		}
		array, left = next, left-math.Copysign(sailed, left)
	}

	along := ownship.Velocity
	if array.Velocity != (r2.Vec{}) {
		along = array.Velocity
	}
	if along != (r2.Vec{}) {
		along = r2.Unit(along)
	}
	if left > closeEnough {
		back := r2.Scale(-left, along)
		array.Position, array.Frame = r2.Add(array.Position, back), array.Frame.At(r2.Add(array.Frame.Position, back))
	}
	array.Time, array.Velocity = ownship.Time, r2.Scale(r2.Norm(ownship.Velocity), along)
	return array
}

// turn returns the angle, clockwise, from one velocity to another.
func turn(from, to r2.Vec) float64 { return math.Atan2(r2.Cross(to, from), r2.Dot(from, to)) }

// A Lag finds out whose heading an array's bearings were made with. The zero
// value is ready.
//
// An array measures angles from its own axis. A log that has no compass in the
// array adds the ship's heading, and is then out by the lag in every turn.
type Lag struct {
	drift    float64 // of the axis from the course, when last both sailed straight
	evidence float64 // for the ownship's heading
	// Corrected counts the bearings that were turned by a degree or more.
	Corrected int
}

// Correction returns what to add to the next bearing, given the true direction
// of the axis that the log used for it. Either end of the axis will do, so the
// bisector of a mirror pair serves.
func (l *Lag) Correction(axis float64, ownship, array *tma.Pose) float64 {
	if ownship.Velocity == (r2.Vec{}) {
		return 0
	}
	from := func(course float64) float64 { return filter.WrapAngle(2*(axis-course)) / 2 }
	course := geo.Direction(ownship.Velocity) + ownship.Frame.North
	lag := turn(ownship.Velocity, array.Velocity)
	if math.Abs(lag) < units.Degree {
		l.drift = from(course)
	}
	l.evidence += math.Abs(from(course+lag+l.drift)) - math.Abs(from(course+l.drift))
	if l.evidence <= 0 {
		return 0
	}
	if math.Abs(lag) >= units.Degree {
		l.Corrected++
	}
	return lag
}
