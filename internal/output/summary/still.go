package summary

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/fix"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/internal/tracking/survey"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// ifStill says where the target would be if it did not move, when a run has
// ended without a range that can be believed, and a still target would fit.
func (c Contact) ifStill() []string {
	settings := c.Options.Settings
	if settings.Still || c.Last.Misread || c.Status == filter.OK || c.HasRange() && c.Statuses[filter.OK] > 0 {
		return nil
	}
	settings.NoFirstGuess = true // It was a guess for a ship.
	g, err := c.Sample.Locate(settings.FixOptions())
	fits := g.Status == filter.OK || g.Reason == fix.ReasonUnknownNoise || g.Reason == fix.ReasonMirror
	// A large steady error is how a fix accounts for a target that crosses the line of sight.
	if err != nil || !fits || !wellCrossed(g) || settings.BiasError == 0 && g.Abeam.High > 0 && g.BiasError > 2*g.BearingNoise {
		return nil
	}
	return []string{fmt.Sprintf("A target that does not move would fit: %s. If it is still, give -still.", Fixes{Units: c.Units}.Place(g))}
}

// wellCrossed reports whether the observers' places lie well apart, as seen from
// the fix. Any ship's slow drift in bearing suits some still target far away.
func wellCrossed(g *survey.Group) bool {
	const least = 20 * units.Degree
	from := func(b fix.Bearing) float64 { return geo.Direction(r2.Sub(g.Place, b.From)) }
	return slices.ContainsFunc(g.Bearings, func(b fix.Bearing) bool { return math.Abs(filter.WrapAngle(from(b)-from(g.Bearings[0]))) > least })
}
