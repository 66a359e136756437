package fix

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// A pool is the groups that share one estimate of the noise.
type pool struct {
	errorModel
	members []member

	// The bearings and the sites beyond the two that each place uses up.
	spareBearings, spareSites int
	sites                     int
	repeats                   int // bearings beyond the first at each site
	moves                     int // sites beyond the first of each sensor
	mostSensors               int // in one group
}

// A member is a group, seen from the places that would suit it at several
// levels of noise. About those, any noise can be tried without trigonometry.
type member struct {
	*group
	index   int
	anchors []anchor
}

type anchor struct {
	place r2.Vec
	views []view
}

func (p *pool) add(g *group, index int, o Options) {
	if g.bearings < 2 {
		return
	}
	p.spareBearings += g.bearings - 2
	p.spareSites += max(g.sites-2, 0)
	p.sites += g.sites
	p.repeats += g.bearings - g.sites
	p.moves += g.sites - g.sensors
	p.mostSensors = max(p.mostSensors, g.sensors)

	m := member{group: g, index: index}
	scatters := []float64{0.25 * degree, 1.5 * degree, 7 * degree, 30 * degree}
	biased := noise{scatter: degree, shared: cmp.Or(o.BiasError, 5*degree), kind: kind{steady: true}}
	if o.BearingNoise > 0 {
		scatters, biased.scatter, biased.shared = []float64{o.BearingNoise, 3 * o.BearingNoise}, o.BearingNoise, o.BiasError
	}
	var noises []noise
	for _, scatter := range scatters {
		noises = append(noises, noise{scatter: scatter, shared: o.BiasError})
	}
	if biased.shared > 0 && g.sites > g.sensors {
		noises = append(noises, biased)
	}
	for _, n := range noises {
		x := g.peaks(n)[0].value.place
		m.anchors = append(m.anchors, anchor{x, g.see(x, nil)})
	}
	p.members = append(p.members, m)
}

// logEvidence returns the log-likelihood of a noise, with the place integrated
// out by Laplace's method.
func (m *member) logEvidence(n noise) float64 {
	best := math.Inf(-1)
	for _, a := range m.anchors {
		p := m.peakAt(a.place, a.views, n)
		best = max(best, m.logMass(&p))
	}
	return best
}

// weigh returns noises with their posterior probabilities. The shared error is
// either local to a site, or lasts for as long as its sensor. Each kind of error
// costs a grid, so the rarer kinds are tried only from the best so far.
func (p *pool) weigh(scatter, local, lasting span) (all []weighted[noise]) {
	type family struct {
		kind
		shared span
		odds   float64
	}
	best := weighted[family]{weight: math.Inf(-1)}
	improves := func(f family) bool {
		more := p.grid(scatter, f.shared, f.kind, f.odds)
		all = append(all, more...)
		if evidence := normalise(more); evidence > best.weight {
			best = weighted[family]{f, evidence}
		}
		return best.value == f
	}
	improves(family{shared: local, odds: 1})

	const manyRepeats, manySpare = 5, 4 // for each site, and for each group
	wander := 0.12
	for local.high > 0 && p.repeats >= manyRepeats*p.sites && wander < 4 && improves(family{kind{wander: wander}, local, 1}) {
		wander *= 3
	}
	// Along a route an error may outlast a few sites, and would pass for parallax.
	const routeMoves, routeSpare = 6, 10 // for each group
	if lasting.high > 0 && p.moves >= routeMoves*len(p.members) && p.spareBearings >= routeSpare*len(p.members) {
		improves(family{kind{steady: true, wander: 0.4}, lasting, 1})
	}
	if lasting.high > 0 && p.moves > 0 {
		// A lone sensor's steady error often leaves no trace in the bearings, and
		// then its prior widens the region. So that is held to a compass's few degrees.
		odds := 1.0
		if p.mostSensors == 1 && lasting.low < lasting.high {
			odds, lasting.high = 0.15, 5*degree
		}
		improves(family{kind{steady: true}, lasting, odds})
	}
	// In smaller groups, many outliers cannot be told from a larger noise.
	if f := best.value; p.spareBearings >= manySpare*len(p.members) {
		f.outliers, f.odds = reflectedShare, f.odds/10
		improves(f)
	}
	normalise(all)
	return all
}

// estimate returns a few noises that stand for all those of weigh.
func (p *pool) estimate(scatter, local, lasting span) []weighted[noise] {
	all := p.weigh(scatter, local, lasting)
	// The tail of large errors matters most, so the draws are even in that order.
	const draws, alike = 10, 0.15
	size := func(n noise) float64 {
		return square(n.scatter)/float64(1+p.repeats/(p.sites+1)) + square(n.shared)
	}
	slices.SortStableFunc(all, func(a, b weighted[noise]) int { return cmp.Compare(size(a.value), size(b.value)) })
	var noises []weighted[noise]
	for _, n := range resample(all, draws) {
		i := slices.IndexFunc(noises, func(m weighted[noise]) bool {
			near := func(a, b float64) bool { return math.Abs(a-b) <= alike*a }
			return m.value.kind == n.kind && near(m.value.scatter, n.scatter) && near(size(m.value), (size(m.value)+size(n))/2)
		})
		if i < 0 {
			i, noises = len(noises), append(noises, weighted[noise]{value: n})
		}
		m := &noises[i]
		m.weight += 1.0 / draws
		m.value.scatter += (n.scatter - m.value.scatter) / (draws * m.weight)
		m.value.shared += (n.shared - m.value.shared) / (draws * m.weight)
	}
	return noises
}

// grid returns noises of one kind, with the logs of their posterior probabilities,
// up to a constant. It closes in on the likely ones.
func (p *pool) grid(scatter, shared span, k kind, odds float64) (all []weighted[noise]) {
	const passes, negligible = 4, 7
	logPrior := math.Log(odds / scatter.mass() / shared.mass())
	for range passes {
		scatters, scatterRatio := scatter.levels()
		shareds, sharedRatio := shared.levels()
		all = all[:0]
		best := math.Inf(-1)
		for _, a := range scatters {
			for _, b := range shareds {
				n := weighted[noise]{noise{scatter: a.value, shared: b.value, kind: k}, logPrior + a.weight + b.weight}
				for i := range p.members {
					n.weight += p.members[i].logEvidence(n.value)
				}
				all, best = append(all, n), max(best, n.weight)
			}
		}
		all = slices.DeleteFunc(all, func(n weighted[noise]) bool { return n.weight < best-negligible })
		closer := scatter.closeIn(all, scatterRatio, func(n noise) float64 { return n.scatter })
		if !shared.closeIn(all, sharedRatio, func(n noise) float64 { return n.shared }) && !closer {
			break
		}
	}
	return all
}
