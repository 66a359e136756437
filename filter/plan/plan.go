// Package plan ranks the courses that the ownship could take next.
//
// When a range cannot be trusted, the paper's advice is another manoeuvre.
// [Rank] says which: it weighs the accuracy that each course promises, over
// all the targets that the present estimate allows, against how far from
// Gaussian the turn would leave that estimate.
package plan

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// Options describe the next leg. Horizon and Interval must be set.
type Options struct {
	// Horizon is how long the leg lasts, and Interval the time between its
	// bearings.
	Horizon, Interval float64
	// Courses are those to try. If there are none, every tenth degree is.
	Courses []float64
	// Speed is the ownship's on the new course. Zero means its present speed.
	Speed float64
	// Clearance is the closest that the ownship should come to the target.
	Clearance float64
	// Thresholds give the scale of non-Gaussianity. If they are all zero,
	// courses are ranked by accuracy alone.
	Thresholds filter.Metrics
	// Still says that the target does not move. A candidate's RangeError is then
	// that of the target's place, as a share of its present range, and its
	// Metrics are zero: the still tracker assumes no Gaussian.
	Still bool
}

// A Candidate is one leg that the ownship could run, after an instant turn.
type Candidate struct {
	// Course is from 0 to 2π, and Turn is its difference from the present
	// course, positive to starboard.
	Course, Turn, Speed float64
	// Hold marks the candidate that keeps the present course and speed.
	Hold bool

	// RangeError is the standard deviation of the log-range at the horizon,
	// which is the relative error of the range while it is small. It is a
	// Cramér-Rao bound, averaged over the targets that the estimate allows.
	RangeError float64
	// Metrics are those of the turn, applied to the estimate.
	Metrics filter.Metrics
	// Score is RangeError, marked up by at most a fifth for non-Gaussianity.
	// Lower is better.
	Score float64

	// ClosestApproach is the range that 95 % of those targets stay beyond,
	// up to the horizon. TooClose means that it is less than the clearance.
	ClosestApproach float64
	TooClose        bool
}

// Rank returns a candidate for each course and one for holding on, the best
// first. Those that come too close are last, the closest last of all.
//
// It takes the two noise levels from the estimate. It returns an error that
// names the fault if an option is out of range or the estimate is not one
// that a tracker could have given.
func Rank(e filter.Estimate, o Options) ([]Candidate, error) {
	o.Speed = cmp.Or(o.Speed, r2.Norm(e.Ownship.Velocity))
	if err := cmp.Or(validateEstimate(&e), o.validate()); err != nil {
		return nil, err
	}
	f, err := newForecast(&e, o.Horizon, o.Interval)
	if err != nil {
		return nil, err
	}
	if o.Still {
		f.stop(e.Ownship.Velocity)
	}

	candidates := o.candidates(e.Ownship.Velocity)
	for i := range candidates {
		c := &candidates[i]
		var change r2.Vec
		if !c.Hold {
			change = r2.Sub(geo.Polar(c.Course, c.Speed), e.Ownship.Velocity)
		}
		c.ClosestApproach = f.closestApproach(change)
		c.TooClose = c.ClosestApproach < o.Clearance
		if o.Still {
			c.RangeError = f.placeError(change)
			continue
		}
		if c.Metrics, err = filter.NonGaussianity([2]float64{change.X, change.Y}, e.State.Mean, e.State.Cov); err != nil {
			return nil, fmt.Errorf("the estimate is no basis for a plan: %w", err)
		}
		c.RangeError = f.rangeError(change)
	}
	score(candidates, o.Thresholds)
	slices.SortStableFunc(candidates, func(a, b Candidate) int {
		return cmp.Or(cmp.Compare(a.intrusion(o.Clearance), b.intrusion(o.Clearance)), cmp.Compare(a.Score, b.Score))
	})
	return candidates, nil
}

// intrusion is how far inside the clearance c comes. It is rounded up to whole
// hundredths of the clearance, so that the score decides between near equals.
func (c *Candidate) intrusion(clearance float64) float64 {
	if !c.TooClose {
		return 0
	}
	return math.Ceil(100 * (clearance - c.ClosestApproach) / clearance)
}

// candidates lists the legs to try, with holding on first.
func (o *Options) candidates(velocity r2.Vec) []Candidate {
	courses := o.Courses
	if len(courses) == 0 {
		courses = make([]float64, 36)
		for i := range courses {
			courses[i] = 2 * math.Pi * float64(i) / float64(len(courses))
		}
	}
	hold := Candidate{Course: polar.Compass(geo.Direction(velocity)), Speed: r2.Norm(velocity), Hold: true}
	list := []Candidate{hold}
	for _, course := range courses {
		// No platform holds its course to this share of a radian, or its speed to this share.
		const same = 1e-3
		c := Candidate{Course: polar.Compass(course), Turn: filter.WrapAngle(course - hold.Course), Speed: o.Speed}
		if math.Abs(c.Turn) > same || math.Abs(c.Speed-hold.Speed) > same*hold.Speed {
			list = append(list, c)
		}
	}
	return list
}

// mostMarkup bounds what non-Gaussianity can cost a course. A turn bends the
// estimate by the same means that it reveals the range, so a heavier penalty
// would end by advising no turn at all.
const mostMarkup = 0.2

// score gives the full markup to the least Gaussian turn, if it passes the
// thresholds, and to the others their share of it.
func score(candidates []Candidate, thresholds filter.Metrics) {
	worst := 1.0
	for _, c := range candidates {
		worst = max(worst, c.Metrics.Excess(thresholds))
	}
	for i := range candidates {
		c := &candidates[i]
		c.Score = c.RangeError * (1 + mostMarkup*c.Metrics.Excess(thresholds)/worst)
	}
}
