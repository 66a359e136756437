package summary

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// Scores sets the estimates against the truth, if the log has it.
func (c Contact) Scores() []string {
	s, r := &c.Score, &c.Score.Last
	if !r.HasTruth {
		return nil
	}
	name, side := "Truth", "outside"
	if c.Contact.Truth != "" {
		name += " (" + c.Contact.Truth + ")"
	}
	if r.Clock != c.Last.Clock {
		name += " at " + c.clock(r.Clock)
	}
	if r.IntervalHolds() {
		side = "inside"
	}
	truth := "true range " + c.Units.Length(r.TrueRange())
	if v := r.Truth.Velocity; !math.IsNaN(v.X) {
		truth += ", " + c.motion(geo.Direction(v)+r.Frame.At(r.Truth.Position).North, r2.Norm(v))
	}
	lines := []string{fmt.Sprintf("%s: %s.", name, truth)}
	if c.HasRange() || r.Status == filter.OK {
		lines = append(lines, fmt.Sprintf("Range error %+.1f %%, with the truth %s the interval; position error %s.",
			100*(r.Range()/r.TrueRange()-1), side, c.Units.Length(r.Miss())))
	}
	if s.OK > 0 {
		lines = append(lines, fmt.Sprintf("The interval held the truth in %d of %s, and the 95 %% region in %d; their RMS position error is %s.",
			s.InInterval, logfile.Count(s.OK, "ok row"), s.InRegion, c.Units.Length(math.Sqrt(s.Squares/float64(s.OK)))))
	}
	return lines
}
