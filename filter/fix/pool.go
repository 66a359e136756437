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
	biased := noise{scatter: degree, shared: cmp.Or(o.BiasError, 5*degree), steady: true}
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

// A span is the values that a standard deviation may take.
type span struct{ low, high float64 }

func exactly(value float64) span { return span{value, value} }

var anyScatter, anyShared = span{0.01 * degree, 50 * degree}, span{0.01 * degree, 30 * degree}

// The prior on a standard deviation σ is 1/(σ + knee). It favours no scale above
// the knee, and is flat below, where few instruments reach.
const knee = degree / 3

// mass returns the prior's integral over s, or 1 for a single value.
func (s span) mass() float64 { return cmp.Or(math.Log((s.high+knee)/(s.low+knee)), 1) }

// levels divides a span evenly on a logarithmic scale. It returns the middles
// of the parts, with the logs of their masses, and the ratio between neighbours.
func (s span) levels() (levels []weighted[float64], ratio float64) {
	const parts = 10
	if s.low == s.high {
		return []weighted[float64]{{value: s.low}}, 1
	}
	ratio = math.Pow(s.high/s.low, 1.0/parts)
	for i := range parts {
		value := s.low * math.Pow(ratio, float64(i)+0.5)
		levels = append(levels, weighted[float64]{value, math.Log(math.Log(ratio) * value / (value + knee))})
	}
	return levels, ratio
}

// estimate returns a few noises that stand for their posterior. The shared error
// is either local to a site, or lasts for as long as its sensor.
func (p *pool) estimate(scatter, local, lasting span) []weighted[noise] {
	const manyRepeats = 5 // at each site, which can show an error wandering
	all, best := p.grid(scatter, local, noise{}, 1)
	for wander := 0.12; wander < 4 && local.high > 0 && p.repeats >= manyRepeats*p.sites; wander *= 3 {
		more, evidence := p.grid(scatter, local, noise{wander: wander}, 1)
		if all = append(all, more...); evidence < best {
			break
		}
		best = evidence
	}
	if lasting.high > 0 && p.moves > 0 {
		// A lone sensor's steady error often leaves no trace in the bearings, and
		// then its prior widens the region. So that is held to a compass's few degrees.
		odds := 1.0
		if p.mostSensors == 1 && lasting.low < lasting.high {
			odds, lasting.high = 0.15, 5*degree
		}
		more, _ := p.grid(scatter, lasting, noise{steady: true}, odds)
		all = append(all, more...)
	}
	normalise(all)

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
			return m.value.steady == n.steady && m.value.wander == n.wander && near(m.value.scatter, n.scatter) && near(size(m.value), (size(m.value)+size(n))/2)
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

// grid returns noises of one kind, with the logs of their posterior probabilities
// and of their sum, up to a constant. It closes in on the likely ones.
func (p *pool) grid(scatter, shared span, kind noise, odds float64) (all []weighted[noise], logSum float64) {
	const passes, negligible = 4, 7
	logPrior := math.Log(odds / scatter.mass() / shared.mass())
	for range passes {
		scatters, scatterRatio := scatter.levels()
		shareds, sharedRatio := shared.levels()
		all = all[:0]
		best := math.Inf(-1)
		for _, a := range scatters {
			for _, b := range shareds {
				kind.scatter, kind.shared = a.value, b.value
				n := weighted[noise]{kind, logPrior + a.weight + b.weight}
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
	return all, normalise(slices.Clone(all))
}

// closeIn narrows s to the given noises and their neighbours. It reports whether
// that is worth another look.
func (s *span) closeIn(noises []weighted[noise], ratio float64, of func(noise) float64) bool {
	const fine, shrunk = 1.05, 0.7
	d, old := distributionOf(noises, of), *s
	*s = span{max(old.low, d[0].value/ratio), min(old.high, d[len(d)-1].value*ratio)}
	return ratio > fine && math.Log(s.high/s.low) < shrunk*math.Log(old.high/old.low)
}
