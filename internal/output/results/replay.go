package results

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/output/summary"
	"github.com/logpolar-go/logpolar/internal/tracking/solution"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// replay writes Debrief's ;TMA_POS: or ;TMA_RB: lines.
type replay struct {
	positions bool
	tracks    map[*contact.Contact]string
	taken     map[string]bool
}

func (t *replay) row(b []byte, r *record) []byte {
	kind := ";TMA_RB:"
	if t.positions {
		kind = ";TMA_POS:"
	}
	when, layout := r.Clock.UTC(), "060102 150405.000"
	// Debrief reads two digits as 1950 to 2049, and track as 1969 to 2068.
	if year := when.Year(); year < 1969 || year > 2049 {
		layout = "20" + layout
	}
	b = fmt.Appendf(b, "%s %s %s @C ", kind, when.Format(layout), hostName(r.Observer.Host))
	if t.positions {
		b = appendCoordinate(append(appendCoordinate(b, r.lat, 2, "NS"), ' '), r.lon, 3, "EW")
	} else {
		// Debrief plots these from the platform, wherever its sensor is.
		host, offset := r.Frame.At(r.Platform), r2.Sub(r.target.Position, r.Platform)
		b = appendDirection(b, units.Compass(geo.Direction(offset)+host.North), 2)
		b = appendFixed(append(b, ' '), r2.Norm(offset)/units.Yard, 0)
	}
	b = appendEllipse(fmt.Appendf(b, " %s ", t.trackName(r.Contact)), r)
	b = fmt.Appendf(appendDirection(append(b, ' '), r.course, 1), " %.2f 0 %s", r.speed/units.Knot, summary.Status(r.Status, r.Reason))
	if r.Side == tma.Unresolved {
		b = append(b, ", mirror unresolved"...)
	}
	return append(b, '\n')
}

// hostName quotes a name if it must. Replay has no way to escape a quote.
func hostName(name string) string {
	name = strings.ReplaceAll(cmp.Or(name, "OWNSHIP"), `"`, "'")
	if strings.Contains(name, " ") {
		return `"` + name + `"`
	}
	return name
}

// trackName returns a name of one word, as Debrief needs, for each contact.
func (t *replay) trackName(c *contact.Contact) string {
	name, ok := t.tracks[c]
	if !ok {
		name = "TMA"
		if rest := strings.TrimPrefix(c.Name, c.Ownship+"/"); rest != "" && c.Name != c.Ownship {
			name += "_" + strings.NewReplacer(" ", "_", "/", "_", `"`, "'").Replace(rest)
		}
		for t.taken[name] {
			name += fmt.Sprint("_", c.Index+1)
		}
		t.tracks[c], t.taken[name] = name, true
	}
	return name
}

// appendCoordinate writes DD MM SS.SSS H. It rounds first, so no field is 60.
func appendCoordinate(b []byte, degrees float64, width int, hemispheres string) []byte {
	side := hemispheres[0]
	if degrees < 0 {
		side = hemispheres[1]
	}
	n := int64(math.Round(math.Abs(degrees) * 3600e3))
	return fmt.Appendf(b, "%0*d %02d %02d.%03d %c", width, n/3600e3, n/60e3%60, n/1e3%60, n%1e3, side)
}

// appendEllipse writes the true orientation and the semi-axes, which are what
// Debrief draws, of the ellipse that holds the target with 95 % probability. One
// that would reach back past the sensor is nothing like the real region, and is NULL.
func appendEllipse(b []byte, r *record) []byte {
	const logRange = 3
	if solution.RegionRadius*math.Sqrt(r.State.Cov[logRange][logRange]) >= 1 {
		return append(b, "NULL"...)
	}
	// The centre is the reported place, so these are the exact second moments about that. First-order ones fall short.
	exact, cov := r.CartesianMoments()
	bias := r2.Sub(exact.Position, r.Estimate.Target().Position)
	east, north, both := cov[0][0]+bias.X*bias.X, cov[1][1]+bias.Y*bias.Y, cov[0][1]+bias.X*bias.Y
	mean, spread := (east+north)/2, math.Hypot((north-east)/2, both)
	orientation := math.Mod(units.Compass(math.Atan2(2*both, north-east)/2+r.target.North), 180)
	yards := func(variance float64) float64 {
		return math.Ceil(solution.RegionRadius * math.Sqrt(max(0, variance)) / units.Yard)
	}
	return fmt.Appendf(b, "%.1f %.0f %.0f", orientation, yards(mean+spread), yards(mean-spread))
}
