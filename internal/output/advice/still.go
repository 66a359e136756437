package advice

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/plan"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/output/summary"
	"github.com/logpolar-go/logpolar/internal/tracking/solution"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// huntingLeg fills in the leg for a still target. Whoever hunts one often stands
// to take each bearing, so the speed may be that made good from stop to stop. The leg
// is two thirds of the range, which can change the bearing by 40°.
func huntingLeg(track *solution.Track, o *plan.Options) {
	const walking, share, fewLooks = 1.4, 2.0 / 3, 3 // m/s
	madeGood, interval := recentProgress(track.Measurements)
	o.Speed = cmp.Or(o.Speed, r2.Norm(track.Last.Ownship.Velocity), madeGood, walking)
	o.Horizon = cmp.Or(o.Horizon, min(max(math.Round(share*track.Last.Range()/o.Speed), o.Interval, 1), 1e7))
	if o.Interval == 0 {
		if o.Interval = math.Round(10*interval) / 10; o.Interval == 0 || o.Horizon < fewLooks*interval {
			o.Interval = o.Horizon
		}
	}
}

// recentProgress returns the last sensor's mean speed, and its mean time between
// bearings, of late. Both are zero if it has not moved.
func recentProgress(all []tma.Measurement) (speed, interval float64) {
	const latest, crawl = 50, 0.1 // m/s
	last := &all[len(all)-1]
	var distance, duration, steps float64
	for i := len(all) - 2; i >= 0 && steps < latest; i-- {
		if m := &all[i]; m.Sensor == last.Sensor {
			from := m.Frame
			if from.Geographic() {
				from = last.Frame.RollTo(from.Place)
			}
			distance, duration = distance+r2.Norm(r2.Sub(from.Position, last.Frame.Position)), duration+last.Time-m.Time
			last, steps = m, steps+1
		}
	}
	if duration == 0 || distance < crawl*duration {
		return 0, 0
	}
	return distance / duration, duration / steps
}

// destination returns the frame at the end of a leg.
func (a *Advice) destination(c plan.Candidate) geo.Frame {
	here := a.Track.Last.Frame
	return here.At(r2.Add(here.Position, geo.Polar(c.Course-here.North, c.Speed*a.Options.Horizon)))
}

// writeHunt says where to go next, in lengths and places instead of turns.
func (a *Advice) writeHunt(b *strings.Builder, top int) {
	best, last := a.Candidates[0], &a.Track.Last
	order := fmt.Sprintf("Go %s on %s, to %s,", a.Units.Length(best.Speed*a.Options.Horizon), units.Direction(best.Course), summary.PlaceOf(a.destination(best), a.Units))
	switch {
	case best.Speed == 0:
		order = "Stay here, and take more bearings."
	case a.Options.Interval == a.Options.Horizon:
		order += " and take a bearing there."
	default:
		order += fmt.Sprintf(" at %s with a bearing every %s.", a.Units.Speed(best.Speed), duration(a.Options.Interval))
	}
	cov := last.CartesianCov()
	promise := fmt.Sprintf("The error in the target's place is now %s, RMS; that leg promises %s.",
		a.Units.Length(math.Sqrt(cov[0][0]+cov[1][1])), a.Units.Length(best.RangeError*last.Range()))
	if a.Track.Status == filter.Unobservable {
		promise = "The range is not known, so that distance is a guess: go on until the bearing has changed by 30° or more."
	}
	fmt.Fprintf(b, "%s\n\n", strings.Join(slices.Concat([]string{order, promise}, a.warnings()), "\n"))

	const layout = "%4v  %6v  %10v  %10v  %v%v\n"
	fmt.Fprintf(b, layout, "rank", "course", "error", "closest", "to", "")
	for rank, c := range a.shown(top) {
		heading, to := units.Direction(c.Course), summary.PlaceOf(a.destination(c), a.Units)
		if c.Speed == 0 {
			heading = "stay"
		}
		fmt.Fprintf(b, layout, rank, heading, a.Units.Length(c.RangeError*last.Range()), a.Units.Length(c.ClosestApproach), to, tooClose(c))
	}
}
