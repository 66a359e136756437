package fix

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

// A look is a bearing, or the mean of several neighbours.
type look struct {
	Bearing
	count float64
	index int // among the caller's bearings

	site               int
	part               float64 // its share of the site's looks
	newSite, newSensor bool
}

// A group is one target's looks, in order of sensor and then of site. A site
// is a stop, or a stretch of a route, over which a shared error stays the same.
type group struct {
	looks          []look
	bearings       int
	sites, sensors int

	centre r2.Vec  // of the observers
	spread float64 // their RMS distance from it
	prior  prior
}

// siteShare is the radius of a site, as a share of the observers' spread. It is
// small enough to keep apart any two places whose bearings cross usefully.
const siteShare = 0.25

func newGroup(looks []look, o Options) *group {
	g := &group{looks: looks}
	if len(looks) == 0 {
		return g
	}
	first := looks[0].From
	var offset r2.Vec // Summing offsets keeps one repeated place exact.
	for i := range looks {
		g.bearings += int(looks[i].count)
		offset = r2.Add(offset, r2.Scale(looks[i].count, r2.Sub(looks[i].From, first)))
	}
	g.centre = r2.Add(first, r2.Scale(1/float64(g.bearings), offset))
	for i := range looks {
		g.spread += looks[i].count * r2.Norm2(r2.Sub(looks[i].From, g.centre))
	}
	g.spread = math.Sqrt(g.spread / float64(g.bearings))
	g.prior = newPrior(g.centre, g.spread, first, o)
	g.findSites()
	return g
}

func (g *group) siteRadius() float64 { return siteShare * g.spread }

// findSites gives each look to the first site of its sensor that began near it.
func (g *group) findSites() {
	slices.SortStableFunc(g.looks, func(a, b look) int { return cmp.Or(cmp.Compare(a.Sensor, b.Sensor), cmp.Compare(a.Time, b.Time)) })
	var starts []r2.Vec // of this sensor's sites
	radius2 := square(g.siteRadius())
	for i := range g.looks {
		l := &g.looks[i]
		if i == 0 || l.Sensor != g.looks[i-1].Sensor {
			starts = starts[:0]
			g.sensors++
		}
		site := slices.IndexFunc(starts, func(p r2.Vec) bool { return r2.Norm2(r2.Sub(p, l.From)) <= radius2 })
		if site < 0 {
			site, starts = len(starts), append(starts, l.From)
			g.sites++
		}
		l.site = g.sites - len(starts) + site
	}
	slices.SortStableFunc(g.looks, func(a, b look) int { return cmp.Compare(a.site, b.site) })
	for from, to := 0, 0; from < len(g.looks); from = to {
		for to < len(g.looks) && g.looks[to].site == g.looks[from].site {
			to++
		}
		for i := from; i < to; i++ {
			g.looks[i].part = 1 / float64(to-from)
		}
		leadWithMedoid(g.looks[from:to])
		g.looks[from].newSite = true
		g.looks[from].newSensor = from == 0 || g.looks[from].Sensor != g.looks[from-1].Sensor
	}
}

// leadWithMedoid moves a typical look to the front, if the first is far from
// typical. The shared error is filtered along a site's looks, and an outlier in
// front would capture it; but a needless move makes its wander look like scatter.
func leadWithMedoid(site []look) {
	const enough, far = 7, 3
	others := site[:min(len(site), enough)]
	best, least := 0, 0.0
	for i := range others {
		var sum float64
		for j := range others {
			sum += math.Abs(filter.WrapAngle(others[i].Angle - others[j].Angle))
		}
		if i == 0 {
			least = sum / far
		} else if sum < least-1e-9 {
			best, least = i, sum
		}
	}
	medoid := site[best]
	copy(site[1:], site[:best])
	site[0] = medoid
}

// distance returns the RMS distance of x from the observers.
func (g *group) distance(x r2.Vec) float64 {
	return max(math.Sqrt(r2.Norm2(r2.Sub(x, g.centre))+square(g.spread)), nearest)
}

// nearest is the least distance, in metres, that anything is divided by.
const nearest = 1e-3

// A line is a look's bearing, or its mirror.
type line struct {
	from, along r2.Vec
	look        int
	mirror      bool
}

// lines returns those of at most n looks, evenly chosen.
func (g *group) lines(n int) []line {
	n = min(n, len(g.looks))
	lines := make([]line, 0, n)
	for k := range n {
		i := k * (len(g.looks) - 1) / max(n-1, 1)
		l := &g.looks[i]
		if lines = append(lines, line{l.From, unit(l.Angle), i, false}); l.Mirrored {
			lines = append(lines, line{l.From, unit(l.Mirror), i, true})
		}
	}
	return lines
}

// crossing returns where two lines meet, if that is ahead of both observers.
func crossing(a, b line) (r2.Vec, bool) {
	const parallel = 1e-9
	baseline, sine := r2.Sub(b.from, a.from), r2.Cross(a.along, b.along)
	s, t := r2.Cross(baseline, b.along)/sine, r2.Cross(baseline, a.along)/sine
	return r2.Add(a.from, r2.Scale(s, a.along)), math.Abs(sine) > parallel && s > nearest && t > nearest
}
