package gate

import (
	"math"
	"slices"

	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

const (
	// An opening is reviewed when it has so many bearings, of which a majority
	// must lie on a line. Only the earliest are suspects: by then a [Gate] can tell.
	openingSize, majority, suspects = 8, 5, 4
	// A suspect is an outlier if it lies so many deviations off the line, and so many
	// times as far as the majority do, which no parabola does.
	outlierDeviations, outlierRatio = 5, 8
)

// A Bearing is what a review needs to know of an observation.
type Bearing struct {
	Time, Angle, Noise float64
	// Whether the ownship turned in the step to it, and the tracker used it.
	Turned, Used bool
}

// An Opening keeps a track's first observations, to test them in hindsight. A
// [Gate] cannot: a young track expects almost any bearing, and reads an outlier
// as a fast or a close target. Its zero value suits a new track.
type Opening[Observation any] struct {
	observations [openingSize]Observation
	bearings     [openingSize]Bearing
	count        int
}

// Open reports whether the review is still to come.
func (o *Opening[Observation]) Open() bool { return o.count < openingSize }

// Add takes the next observation while o is open. If that completes it and the
// tracker has used an outlier, Add gives take the others again, as a new
// track, and reports so.
func (o *Opening[Observation]) Add(observation Observation, b Bearing, take func(_ *Observation, first bool)) (retaken bool) {
	o.observations[o.count], o.bearings[o.count] = observation, b
	if o.count++; o.Open() {
		return false
	}
	inliers := o.corrected()
	for i := range inliers {
		take(&inliers[i], i == 0)
	}
	o.count = openingSize // A new track has cleared it, but needs no second review.
	return inliers != nil
}

// corrected returns a copy of the observations without the outliers, or nil if
// the tracker was not misled.
func (o *Opening[Observation]) corrected() []Observation {
	best, scatter := o.bestLine()
	inliers := o.observations[:0]
	misled, turned := false, false
	for k, b := range o.bearings {
		turned = turned || b.Turned
		if miss, spread := best.miss(b); k < suspects && miss > outlierDeviations*spread && miss > outlierRatio*scatter {
			misled = misled || b.Used
		} else {
			inliers = append(inliers, o.observations[k])
		}
	}
	// Before a turn, several bearings off the line are just the first leg.
	if !misled || turned && len(inliers) < openingSize-1 {
		return nil
	}
	return slices.Clone(inliers)
}

// bestLine returns the line that a majority of the bearings lie closest to, and
// how close. That is infinite if they all share one time.
func (o *Opening[Observation]) bestLine() (best line, scatter float64) {
	scatter = math.Inf(1)
	for i, from := range o.bearings {
		for _, to := range o.bearings[i+1:] {
			if to.Time == from.Time {
				continue
			}
			var misses [openingSize]float64
			for k, b := range o.bearings {
				misses[k], _ = line{from, to}.miss(b)
			}
			if slices.Sort(misses[:]); misses[majority-1] < scatter {
				best, scatter = line{from, to}, misses[majority-1]
			}
		}
	}
	return best, scatter
}

// A line is a steady change of bearing, through two of them.
type line struct{ from, to Bearing }

// miss returns how far b lies off the line, and the deviation that noise gives that.
func (l line) miss(b Bearing) (size, spread float64) {
	share := (b.Time - l.from.Time) / (l.to.Time - l.from.Time)
	expected := l.from.Angle + share*polar.Wrap(l.to.Angle-l.from.Angle)
	from, to := (1-share)*l.from.Noise, share*l.to.Noise
	return math.Abs(polar.Wrap(b.Angle - expected)), math.Sqrt(b.Noise*b.Noise + from*from + to*to)
}
