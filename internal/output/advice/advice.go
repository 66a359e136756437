// Package advice turns the end of a track into ranked courses, as a navigator
// would want them: in true degrees, with defaults that suit the encounter.
package advice

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/plan"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/tracking/solution"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A Request describes the legs to compare. A zero Speed, Horizon or Interval
// is chosen from the track. Its Courses are ignored.
type Request struct {
	plan.Options
	// Step is the angle between courses, which start at true north.
	Step  float64
	Units units.System // of the table
}

// Advice is the ranking for one contact.
type Advice struct {
	Track *solution.Track
	// Options are those that were used.
	Options plan.Options
	// Candidates are in order, the best first. Their courses are true.
	Candidates []plan.Candidate
	Units      units.System
}

// Rankings holds the advice for each contact of a log.
type Rankings []Advice

// For ranks the courses from the end of a track, which must have kept its
// observations.
func For(track *solution.Track, r Request) (Advice, error) {
	e, north := track.Last.Estimate, track.Last.Frame.North
	o := r.Options
	if o.Still = track.Options.Settings.Still; o.Still {
		huntingLeg(track, &o)
	} else {
		o.Speed = cmp.Or(o.Speed, r2.Norm(e.Ownship.Velocity))
		o.Interval = cmp.Or(o.Interval, usualInterval(track.Measurements))
		o.Horizon = cmp.Or(o.Horizon, max(usefulHorizon(e.Range(), o.Speed), leastBearings*o.Interval))
	}
	o.Courses = nil
	for i := range int(math.Ceil(2*math.Pi/r.Step - 1e-9)) {
		o.Courses = append(o.Courses, float64(i)*r.Step-north)
	}

	candidates, err := plan.Rank(e, o)
	if err != nil {
		if name := track.Contact.Name; name != "" {
			err = fmt.Errorf("contact %s: %w", name, err)
		}
		return Advice{}, err
	}
	for i := range candidates {
		candidates[i].Course += north
	}
	return Advice{track, o, candidates, r.Units}, nil
}

const (
	minute = 60
	// leastBearings is the fewest that a leg of the default length holds.
	leastBearings = 5
)

// usefulHorizon is the time to run a third of the range, which gives a good
// baseline at any scale, in whole minutes from 2 to 120.
func usefulHorizon(distance, speed float64) float64 {
	return minute * min(max(math.Round(distance/3/speed/minute), 2), 120)
}

// usualInterval is the median time between the latest bearings, or a minute if
// they were all taken at once.
func usualInterval(observations []tma.Measurement) float64 {
	const latest = 50
	var gaps []float64
	for i := len(observations) - 1; i > 0 && len(gaps) < latest; i-- {
		if gap := observations[i].Time - observations[i-1].Time; gap > 0 {
			gaps = append(gaps, gap)
		}
	}
	if len(gaps) == 0 {
		return minute
	}
	slices.Sort(gaps)
	return gaps[len(gaps)/2]
}
