package fix

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

// The reasons for a fix's status, besides [filter.ReasonWeakGeometry], for
// lines that cross too finely to bound the range, and [filter.ReasonMisfit].
const (
	// ReasonNoBearing, ReasonOneBearing and ReasonOnePlace mean that there is
	// no baseline.
	ReasonNoBearing  filter.Reason = "no-bearing"
	ReasonOneBearing filter.Reason = "one-bearing"
	ReasonOnePlace   filter.Reason = "one-place"
	// ReasonParallel and ReasonDiverging mean that no two lines cross.
	ReasonParallel  filter.Reason = "parallel"
	ReasonDiverging filter.Reason = "diverging"
	// ReasonMirror means that the target may be on either side.
	ReasonMirror filter.Reason = "mirror"
	// ReasonMoving means that a target that moves would suit the bearings far better.
	ReasonMoving filter.Reason = "moving"
	// ReasonUnknownNoise means that the bearings, or their sites, are too few
	// to show how large their errors are. Stating that mends it.
	ReasonUnknownNoise filter.Reason = "unknown-noise"
)

// widest is the largest radius, as a multiple of the distance from the
// observers, that bounds the range. It asks for a parallax of about three
// deviations, which bearings of a far target seldom show by chance.
const widest = 1.5

// solve returns a group's fix, and the part of the posterior that it stands for.
func solve(g *group, e errorModel, o Options) (Fix, cloud) {
	typical := e.typical()
	f := Fix{Reason: g.uncrossed(), BearingNoise: typical.scatter, BiasError: typical.shared, group: g, noises: e.noises}
	if f.Reason != "" && g.prior.guess == nil {
		return f, nil
	}
	side, open := f.locate()
	f.Outliers = g.outliers(f.Place, typical)

	switch {
	case f.Reason != "":
	case !g.boundsRange(side, f.Place, e.noises):
		f.Reason = filter.ReasonWeakGeometry
	case g.seemsToMove(f.Place, o.BiasError > 0):
		f.Status, f.Reason = filter.Untrusted, ReasonMoving
	case e.misfit || g.contradicts(f.Outliers):
		f.Status, f.Reason = filter.Untrusted, filter.ReasonMisfit
	case open:
		f.Status, f.Reason = filter.Untrusted, ReasonMirror
	case e.unknown:
		f.Status, f.Reason = filter.Untrusted, ReasonUnknownNoise
	default:
		f.Status = filter.OK
	}
	return f, side
}

// locate sets the place and the regions about it. Its results are likelierSide's.
func (f *Fix) locate() (side cloud, open bool) {
	c, _ := f.group.posterior(f.noises)
	side, open = f.group.likelierSide(c)
	f.Located, f.Place = true, side.median()
	f.Radius = c.radius(f.Place)
	f.Ellipse, f.Abeam = c.ellipse(f.Place, f.Radius).ellipse(), f.group.abeam(c)
	return side, open
}

// uncrossed returns the reason why no two lines cross, if none do.
func (g *group) uncrossed() filter.Reason {
	const enough, parallel = 100, 1 * degree
	switch {
	case g.bearings == 0:
		return ReasonNoBearing
	case g.bearings == 1:
		return ReasonOneBearing
	case g.spread < nearest:
		return ReasonOnePlace
	}
	reason, lines := ReasonParallel, g.lines(enough)
	for i, a := range lines {
		for _, b := range lines[:i] {
			if _, ok := crossing(a, b); ok {
				return ""
			}
			if a.mirror == b.mirror && math.Abs(r2.Cross(a.along, b.along)) > parallel {
				reason = ReasonDiverging
			}
		}
	}
	return reason
}

// boundsRange reports whether the bearings do, without any first guess.
func (g *group) boundsRange(c cloud, place r2.Vec, noises []weighted[noise]) bool {
	if g.prior.guess != nil {
		unguided := *g
		unguided.prior.guess = nil
		c, _ = unguided.posterior(noises)
		c, _ = g.likelierSide(c)
		place = c.median()
	}
	var within float64
	reach2 := square(widest * g.distance(place))
	for _, p := range c {
		if r2.Norm2(r2.Sub(p.value, place)) <= reach2 {
			within += p.weight
		}
	}
	return within >= confidence
}

// outliers returns the indices of the looks that do not point at x.
func (g *group) outliers(x r2.Vec, n noise) (indices []int) {
	views := g.see(x, nil)
	g.logLikelihood(views, n, nil)
	for i, v := range views {
		if v.inlier < 0.5 {
			indices = append(indices, g.looks[i].index)
		}
	}
	slices.Sort(indices)
	return indices
}

// contradicts reports whether the outliers are too many to set aside: nearly
// half of the looks, or so many whole sites that nothing checks the rest, since
// any two lines may cross.
func (g *group) contradicts(outliers []int) bool {
	const most, checked = 0.4, 3
	agreeing, last := 0, -1
	for i := range g.looks {
		l := &g.looks[i]
		if _, out := slices.BinarySearch(outliers, l.index); !out && l.site != last {
			agreeing, last = agreeing+1, l.site
		}
	}
	return float64(len(outliers)) > most*float64(len(g.looks)) || agreeing < min(checked, g.sites)
}
